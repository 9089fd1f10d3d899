/** What changes with SSE's new options system. */
import { must, type Topic } from "./declare.ts";

/** The difference between two hosts' ids, in the guide's example. */
const HOST_STEP = 100_000_000_000n;

export const newOptions: Topic = [
  must("orders.quote.one-sided", "quote.idle-side", async ({ oms, exchange, driver, market }) => {
    const terms = { ...market.terms(market.named("quote")), OfferSize: 0n };
    await driver.needs("place", "view");
    const quote = await oms.place(await oms.logOn(), terms);
    // The rule on idle flags judges what it sent, and the response repeats that.
    exchange.accept(quote);
    await oms.expectView(quote, { status: "open" });
  }),

  must("orders.ids.two-hosts", "options.host-ids", async ({ oms, exchange, driver, market }) => {
    await driver.needs("place", "view");
    const otherHost = exchange.newStream();
    const session = await oms.logOn({ info: exchange.info([otherHost.id.SetID]) });
    const first = await oms.placeAccepted(session, market.buy(2));
    exchange.fill(first, first.OrderQty);
    await oms.expectView(first, { status: "filled", filled: first.OrderQty });

    // The other host's trade comes later, and has a lower id.
    const second = await oms.place(session, market.buy(3));
    exchange.accept(second, otherHost);
    const fill = exchange.tradeOf(second, second.OrderQty);
    otherHost.append({ ...fill, TrdCnfmID: String(BigInt(fill.TrdCnfmID) - HOST_STEP).padStart(16, "0") });
    await oms.expectView(second, { status: "filled", filled: second.OrderQty });
  }),

  must("orders.outcome.business-closed", "order.business-closed", async ({ oms, exchange, driver, protocol }) => {
    await driver.needs("place", "view");
    const session = await oms.logOn();
    const order = await oms.place(session);
    session.send(exchange.answers.orderReject(order, protocol.codes.businessClosed ?? 0));
    await oms.expectView(order, { status: "rejected" });
    await session.logOut({ blame: "logout.answer" });
  }),
];
