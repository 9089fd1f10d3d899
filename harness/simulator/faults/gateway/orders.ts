/** A gateway's faults in taking orders and cancelling them. */
import { fieldsOf, SELL, type Order, type Request } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { requestKey, type CodeName, type Protocol } from "../../../protocols/protocol.ts";
import { catalogue } from "../../../catalogue/index.ts";
import { binds } from "../../../rules/requirements.ts";
import type { TradingSystem } from "../../gateway/trading-system.ts";
import { altersOutbound, overrideMethod, codesKnown, fault, ignores, only, unless, wrongCode } from "../mutations.ts";
import type { Faults, Mutation } from "../mutations.ts";

/** Passes a request that it should refuse for this reason. */
export function passes(reason: CodeName, when: (request: Request) => boolean = () => true): Mutation {
  return overrideMethod("Gateway", "preCheck", (right, request) => (when(request) ? unless(reason, right()) : right()));
}

export function rejects(when: (order: Order, system: TradingSystem, protocol: Protocol) => boolean): Mutation {
  return overrideMethod("TradingSystem", "rejectionOf", function (right, order): number | undefined {
    return when(order, this, this.parts.protocol) ? 1 : right();
  });
}

export const takesAnything = overrideMethod("TradingSystem", "rejectionOf", () => undefined);

const cancelsAnything = overrideMethod("TradingSystem", "mayCancel", () => true);

export const gatewayOrders: Faults = [
  fault(
    "never-answers-orders",
    "order.answer",
    ignores(({ message }) => message.kind === "order"),
  ),
  fault(
    "rejects-every-order",
    "order.answer",
    rejects(() => true),
  ),
  fault(
    "lacks-every-business",
    "order.business",
    rejects(() => true),
  ),
  fault(
    "rejects-credit-orders",
    "margin.tags",
    rejects(({ CreditTag }) => Boolean(CreditTag)),
  ),
  only(codesKnown, fault("wrong-business-code", "order.refuse-business", wrongCode("badBusiness"))),
  fault(
    "ignores-unknown-business",
    "order.refuse-business",
    ignores(({ message }) => fieldsOf(message).BizID === "999"),
  ),
  fault(
    "takes-any-security",
    "order.refuse-business",
    overrideMethod("TradingSystem", "securityOf", function (_, { BizID }): Security | undefined {
      return this.parts.profile.securities.find(({ business }) => business.id === BizID);
    }),
  ),
  fault("takes-any-id", "order.refuse-id", passes("badClOrdId"), takesAnything),
  fault("takes-any-pbu", "order.member", takesAnything),
  ({ trading }) =>
    [...new Set(trading.checks.map(({ requirement }) => requirement))]
      .filter((id) => binds(catalogue[id], "gateway"))
      .map((id) => fault(`no-check-of-${id.replace(/^.*\./, "")}`, id, takesAnything)),
  fault("checks-queries-for-duplicates", "query.reply", (parts) => {
    const seen = new Set<string>();
    return ignores(({ message }) => message.kind === "query" && seen.size === seen.add(message.ClOrdID).size)(parts);
  }),

  fault(
    "float-price",
    "order.echo",
    altersOutbound("accepted", ({ Price }) => ({ Price: (Price as bigint) - 1n })),
  ),
  fault(
    "loses-account",
    "order.echo",
    altersOutbound("trade", () => ({ Account: "" })),
  ),
  fault(
    "loses-user-info",
    "order.user-info",
    altersOutbound("accepted", () => ({ UserInfo: "" })),
  ),
  fault(
    "cuts-user-info",
    "order.user-info",
    altersOutbound("accepted", ({ UserInfo }) => ({ UserInfo: UserInfo?.slice(0, 7) })),
  ),
  fault(
    "wrong-order-status",
    "order.status",
    altersOutbound("accepted", (_, { protocol }) => ({ OrdStatus: protocol.trading.ordStatus.rejected })),
  ),
  fault(
    "no-reject-code",
    "order.status",
    altersOutbound(["execRejected", "cancelRejected"], () => ({ OrdRejReason: 0, CxlRejReason: 0 })),
  ),
  fault(
    "trades-before-acknowledging",
    "order.lifecycle",
    overrideMethod("TradingSystem", "enter", function (right, resting) {
      const { stream, order } = resting;
      const { answers } = this.gateway;
      if (order.Side === SELL || order.Price !== resting.security.price) return right();
      stream.append(answers.trade(resting, order.Price, order.OrderQty));
      stream.append(answers.accepted(resting));
    }),
  ),
  fault(
    "acknowledges-twice",
    "order.lifecycle",
    overrideMethod("TradingSystem", "enter", function (right, resting) {
      resting.stream.append(this.gateway.answers.accepted(resting));
      right();
    }),
  ),

  fault(
    "ignores-cancels",
    "cancel.succeeds",
    ignores(({ message }) => message.kind === "cancel"),
  ),
  fault(
    "refuses-every-cancel",
    "cancel.succeeds",
    overrideMethod("TradingSystem", "mayCancel", () => false),
  ),
  fault(
    "cancelled-order-stays-in-book",
    "cancel.succeeds",
    overrideMethod("TradingSystem", "retire", (right, resting, status) => {
      const probing = resting.price !== resting.security.price;
      if (probing || status === "filled") right();
    }),
  ),
  fault(
    "never-rejects-a-cancel",
    "cancel.fails",
    overrideMethod("TradingSystem", "cancel", function (right, cancel) {
      if (this.live.has(requestKey(this.parts.protocol, cancel, cancel.OrigClOrdID))) right();
    }),
  ),
  fault("cancel-ignores-security", "cancel.repeat", cancelsAnything, (parts) => ({
    ...parts,
    profile: {
      ...parts.profile,
      securities: parts.profile.securities.map((security) => ({ ...security, declared: false })),
    },
  })),
  fault(
    "cancels-whole-quantity",
    "cancel.quantity",
    altersOutbound("cancelled", ({ OrderQty }) => ({ CxlQty: OrderQty, CumQty: 0n })),
  ),
  fault("cancels-any-business", "cancel.unsupported", cancelsAnything),

  fault("takes-duplicates", "duplicate.refuse", passes("duplicate")),
  fault(
    "takes-duplicate-cancels",
    "duplicate.refuse",
    passes("duplicate", ({ kind }) => kind === "cancel"),
  ),
  fault(
    "forgets-ids-on-reconnect",
    "duplicate.refuse",
    overrideMethod("Gateway", "accept", function (right) {
      this.used.clear();
      return right();
    }),
  ),
  fault("ids-shared-by-all-pbus", "duplicate.scope", (parts) => {
    const ids = new Set<string>();
    return overrideMethod("Gateway", "preCheck", (right, { ClOrdID }) => {
      const fresh = ids.size < ids.add(ClOrdID).size;
      return right() ?? (fresh ? undefined : "duplicate");
    })(parts);
  }),
  fault(
    "restamps-duplicates",
    "duplicate.original-time",
    altersOutbound("orderReject", (_, { clock }) => ({ time: clock.wall() })),
  ),
];
