/** Faults in what an OMS sends, which only a second order or an unusual one brings out. */
import { SELL } from "../../../protocols/message.ts";
import type { Order } from "../../../protocols/message.ts";
import { cites } from "../../../protocols/protocol.ts";
import { altersOutbound, fault, only } from "../mutations.ts";
import { overrideMethod, type Faults } from "../mutations.ts";

export const omsDaySending: Faults = [
  fault(
    "rounds-to-whole-lots",
    "order.follow",
    altersOutbound("order", ({ OrderQty }, { profile }) => {
      const lot = profile.securities[0]?.lot ?? 1n;
      return { OrderQty: lot > 1n ? OrderQty - (OrderQty % lot) : OrderQty % 2n ** 16n };
    }),
  ),
  only(
    ({ trading }) => trading.businesses[0]?.sample.lot !== "1",
    fault(
      "drops-odd-lots",
      "order.send",
      overrideMethod("Oms", "place", function (right, { OrderQty = 0n }: Partial<Order>) {
        if (OrderQty % (this.parts.profile.securities[0]?.lot ?? 1n) === 0n) right();
      }),
    ),
  ),
  fault("keeps-the-last-account", "order.follow", (parts) => {
    const accounts = new Map<string, string>();
    return altersOutbound("order", ({ SecurityID, Account, CreditTag = "" }) => {
      const key = SecurityID + CreditTag;
      accounts.set(key, accounts.get(key) ?? Account);
      return { Account: accounts.get(key) };
    })(parts);
  }),
  only(
    (protocol) => cites(protocol, "options.covered"),
    fault(
      "makes-every-sale-covered",
      "order.send",
      altersOutbound(
        "order",
        ({ Side, PositionEffect }) => Side === SELL && PositionEffect === "O" && { CoveredOrUncovered: "1" },
      ),
    ),
  ),
  fault(
    "loses-orders-while-away",
    "order.follow",
    overrideMethod("Oms", "place", function (right) {
      if (this.session?.takesOrders) right();
    }),
  ),
  fault(
    "places-again-when-the-answer-is-late",
    "order.follow",
    overrideMethod("OmsSession", "submit", function (right, request) {
      right();
      this.oms.parts.clock.after(10_000, () => {
        const ClOrdID = `R${request.ClOrdID.slice(1)}`;
        if (this.oms.find(request.ClOrdID)?.status === "pending") this.send({ ...request, ClOrdID });
      });
    }),
  ),
  fault(
    "keeps-256-orders",
    "order.follow",
    overrideMethod("OrderTable", "apply", function (right) {
      right();
      const [oldest = ""] = this.rows.keys();
      if (this.rows.size > 256) this.rows.delete(oldest);
    }),
  ),
];
