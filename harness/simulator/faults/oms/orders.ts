/** An OMS's faults in sending orders and reading their reports. */
import type { Answer } from "../../../protocols/message.ts";
import { termsFor } from "../../../protocols/requests.ts";
import type { Fields } from "../../../wire/schema.ts";
import {
  altersOutbound,
  overrideMethod,
  fault,
  ignores,
  altersInbound,
  omits,
  type Faults,
  type Mutation,
} from "../mutations.ts";

function disregards(kind: Answer["kind"]): Mutation {
  return overrideMethod("OrderTable", "update", (right, answer) => {
    if (answer.kind !== kind) right();
  });
}

export const omsOrders: Faults = [
  fault(
    "float-price",
    "order.send",
    altersOutbound("order", ({ Price }) => ({ Price: Price - 1n })),
  ),
  fault(
    "quantity-off-by-ten",
    "order.send",
    altersOutbound("order", ({ OrderQty }) => ({ OrderQty: OrderQty * 10n })),
  ),
  fault(
    "wrong-account",
    "order.business",
    altersOutbound(["order", "query"], () => ({ Account: "A999999999", MarginAccount: "9" })),
  ),
  fault(
    "loses-credit-tag",
    "margin.tags",
    altersOutbound("order", () => ({ CreditTag: "" })),
  ),
  ({ trading }) =>
    trading.checks.map(({ name, requirement, counterexample, business, credit }) =>
      fault(
        `sends-${name}`,
        requirement,
        altersOutbound("order", (_, { protocol, profile }): Fields => {
          const security = profile.securities.find((candidate) => candidate.business.name === business);
          return {
            ...(security && termsFor(protocol, profile, security)),
            ...(credit && { Account: profile.creditAccount }),
            ...counterexample,
          };
        }),
      ),
    ),
  fault("ids-restart-from-one", "duplicate.avoid", (parts) => {
    let count = 0;
    return altersOutbound("order", () => ({ ClOrdID: String(++count).padStart(10, "0") }))(parts);
  }),

  fault("never-cancels", "cancel.succeeds", omits("cancel")),
  fault("ignores-cancellation", "cancel.succeeds", disregards("cancelled")),
  fault(
    "cancel-names-other-security",
    "cancel.repeat",
    altersOutbound("cancel", () => ({ SecurityID: "000001" })),
  ),
  fault(
    "cancel-names-other-account",
    "cancel.account",
    altersOutbound("cancel", () => ({ Account: "A999999999" })),
  ),
  fault(
    "takes-cancel-reject-for-success",
    "cancel.fails",
    altersInbound("cancelRejected", () => ({ kind: "cancelled" })),
  ),

  fault("ignores-acknowledgement", "order.outcome", disregards("accepted")),
  fault("ignores-rejecting-report", "order.outcome", disregards("execRejected")),
  fault(
    "ignores-order-reject",
    "order.outcome",
    ignores(({ message }) => message.kind === "orderReject"),
  ),
  fault(
    "misreads-amount",
    "trade.read",
    altersInbound("trade", ({ GrossTradeAmt = 0n }) => ({ GrossTradeAmt: GrossTradeAmt + 1n })),
  ),
  fault("ignores-trades", "trade.read", disregards("trade")),
  fault(
    "books-minus-one",
    "trade.overflow",
    overrideMethod("OrderTable", "worth", (_, { GrossTradeAmt = 0n }) => GrossTradeAmt),
  ),
  fault(
    "orders-during-break",
    "platform.obey",
    altersInbound("platformState", () => ({ State: "Open" })),
  ),
];
