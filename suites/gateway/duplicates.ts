import { say } from "../../harness/base/wording.ts";
import { cites } from "../../harness/protocols/protocol.ts";
import { answerTo, must, NotRun, orderReject, should, anyReject, type Topic } from "./declare.ts";

export const duplicates: Topic = [
  must("orders.duplicate.same-order", "duplicate.refuse", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await session.expect(orderReject(session.send(order), "duplicate"));
  }),

  must("orders.duplicate.other-terms", "duplicate.refuse", async ({ gateway, market }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    const second = session.order(market.buy(2, -1), { ClOrdID: order.ClOrdID });
    await session.expect(orderReject(session.send(second), "duplicate"));
  }),

  must("orders.duplicate.of-cancelled-order", "duplicate.refuse", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order } = await session.place();
    await session.cancel(order);
    await session.expect(orderReject(session.send(order), "duplicate"));
  }),

  must("orders.duplicate.cancel-with-order-id", "duplicate.refuse", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order: first } = await session.place();
    const { order: second } = await session.place();
    await session.expect(orderReject(session.send(session.cancelOf(second, { ClOrdID: first.ClOrdID })), "duplicate"));
  }),

  must("orders.duplicate.order-with-cancel-id", "duplicate.refuse", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { cancel } = await session.cancel((await session.place()).order);
    await session.expect(orderReject(session.send(session.order(undefined, { ClOrdID: cancel.ClOrdID })), "duplicate"));
  }),

  must("orders.duplicate.after-reconnect", "duplicate.refuse", async ({ gateway }) => {
    const first = await gateway.logOnAndSync();
    const { order } = await first.place();
    first.drop();

    const second = await gateway.logOnAndSync();
    await second.expect(orderReject(second.send(order), "duplicate"));
  }),

  (protocol) =>
    cites(protocol, "duplicate.by-business")
      ? []
      : [
          must("orders.duplicate.across-businesses", "duplicate.refuse", async ({ gateway, market, profile }) => {
            const session = await gateway.logOnAndSync();
            const { order: first } = await session.place();
            const listed = profile.securities.filter(
              ({ declared, business }) => declared && business.trades !== "query",
            );
            for (const security of listed) {
              const again = session.order(market.terms(security), { ClOrdID: first.ClOrdID });
              const answer = await session.expect(anyReject(session.send(again)));
              const inScope = market.orderable.includes(security);
              if (inScope && answer.kind === "orderReject") session.judge(answer, orderReject(again, "duplicate"));
            }
            await session.expect(orderReject(session.send(first), "duplicate"));
          }),
        ],

  must("orders.duplicate.other-pbu", "duplicate.scope", async ({ gateway, profile }) => {
    const BizPbu = profile.otherPbu;
    if (!BizPbu)
      throw new NotRun(
        say(
          "It needs otherPbu in a profile: a second business PBU of the same member.",
          "需要在配置文件中设置 otherPbu：同一会员的另一个业务 PBU。",
        ),
      );
    const session = await gateway.logOnAndSync();
    await session.place(undefined, { BizPbu });
    const { order } = await session.place();
    await session.expect(answerTo(session.send({ ...order, BizPbu }), ["accepted"]));
  }),

  should("orders.duplicate.original-time", "duplicate.original-time", async ({ gateway, check, pause }) => {
    const session = await gateway.logOnAndSync();
    const { order, ack } = await session.place();
    await pause(1100);
    const refusal = await session.expect(anyReject(session.send(order)), { blame: "duplicate.refuse" });
    check(refusal, { TransactTime: ack.TransactTime });
  }),
];
