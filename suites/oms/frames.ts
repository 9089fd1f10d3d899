import { isReport, type Message } from "../../harness/protocols/message.ts";
import { CUTS } from "../../harness/scenario/endpoint.ts";
import { must, QUIET_MS, type Topic } from "./declare.ts";
import { forTrading } from "./only.ts";

export const frames: Topic = [
  must("session.frame.batched-writes", "link.byte-stream", async ({ oms, pause }) => {
    const session = await oms.logOn();
    // More than one read of a 64K buffer can hold. A reader that has lost its place trips over what follows.
    session.inOneWrite(() => oms.sendTraffic(session, 400));
    await pause(QUIET_MS);
    oms.sendTraffic(session, 10);
    await oms.expectAllRead(session);
  }),

  must("session.extension.unknown-type", "extension.types", async ({ oms }) => {
    const session = await oms.logOn();
    session.send({ kind: "heartbeat" }, { msgType: "9876" });
    session.send({ kind: "heartbeat" }, { msgType: "9877", extend: 300 });
    oms.sendTraffic(session, 1);
    await session.expectToStay(QUIET_MS);
    await oms.expectAllRead(session);
  }),

  must("session.frame.split-writes", "link.byte-stream", async ({ oms }) => {
    const session = await oms.accept();
    session.splitWrites();
    await oms.expectReady(session.confirm());
    oms.sendTraffic(session, 1);
    await session.logOut();
  }),

  must("session.extension.longer-bodies", "extension.fields", async ({ oms }) => {
    const session = await oms.accept();
    session.damage = { extend: 13 };
    await oms.expectReady(session.confirm());
    oms.sendTraffic(session, 1);
    session.send({ kind: "heartbeat" });
    await oms.expectAllRead(session);
  }),

  // No document limits a frame of market data.
  forTrading([
    must("session.frame.split-reads", "link.byte-stream", async ({ oms, exchange }) => {
      const reports: Message[] = [];
      const session = await oms.logOn();
      session.serve({ deliver: (message) => (isReport(message) ? reports.push(message) : session.send(message)) });
      exchange.report(CUTS.length + 1);
      await session.sendInPieces(reports);
      await oms.expectAllRead(session.serve());
    }),

    must("session.extension.largest-frame", "extension.fields", async ({ oms, protocol }) => {
      const session = await oms.logOn();
      session.send({ kind: "heartbeat" }, session.stretchTo(protocol.codec.maxFrame));
      await oms.expectAllRead(session);
    }),

    must("session.extension.longer-reports", "extension.fields", async ({ oms, exchange, driver, market }) => {
      await driver.needs("place", "view");
      const session = await oms.logOn();
      session.damage = { extend: 13 };
      // Where a book is in scope, the generated days do this for each business.
      if (market.security.business.trades !== "book") {
        await oms.expectView(await oms.placeAccepted(session), { status: "open" });
        return;
      }
      const order = await oms.placeAccepted(session, market.buy(3));
      exchange.fill(order, market.lots(1));
      await oms.expectView(order, { status: "open", filled: market.lots(1) });
    }),
  ]),
];
