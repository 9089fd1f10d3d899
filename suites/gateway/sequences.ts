import type { Placed } from "../../harness/scenario/gateway/trading-session.ts";
import { a, must, orderReject, reportOn, anyReject, type Topic } from "./declare.ts";

export const sequences: Topic = [
  must("recovery.random-sequences", "recovery.keep", async ({ gateway, explore }) => {
    await explore({
      steps: { order: 4, cancel: 3, duplicate: 2, drop: 1, replay: 1, "order-and-drop": 1 },
      length: 12,
      runs: 3,
      async run(steps) {
        let session = await gateway.logOnAfresh();
        const placed = [await session.place()];
        const cancelled = new Set<Placed>();

        for (const { name, pick } of steps) {
          const earlier = placed[pick % placed.length]!;
          const { order, ack } = earlier;
          if (name === "order") placed.push(await session.place());
          if (name === "duplicate")
            await session.expect(orderReject(session.send(order), "duplicate"), { blame: "duplicate.refuse" });
          if (name === "cancel" && cancelled.has(earlier)) {
            await session.expect(anyReject(session.send(session.cancelOf(order))), { blame: "cancel.fails" });
          } else if (name === "cancel") {
            await session.cancel(order);
            cancelled.add(earlier);
          }
          if (name === "replay") {
            session.drop();
            session = await gateway.logOn();
            await session.syncFrom(ack, ack.ReportIndex);
            await session.expect(reportOn(ack, { ReportIndex: ack.ReportIndex, ClOrdID: ack.ClOrdID }));
          }
          if (name === "drop" || name === "replay") session = await gateway.logOnAfresh();
          if (name === "order-and-drop") {
            // Whether or not it arrived, sending it again leaves one order, acknowledged once.
            const unsure = session.send(session.order());
            session = await gateway.logOnAfresh();
            session.send(unsure);
            await session.expect(a("accepted", undefined, ({ ClOrdID }) => ClOrdID === unsure.ClOrdID));
          }
        }
      },
    });
  }),
];
