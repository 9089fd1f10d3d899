/** SZSE faults that show only the second time, or for one form of a message. */
import { isAnswer } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { FIXED_INCOME } from "../../protocols/szse/trading/business.ts";
import { altersInbound, altersOutbound, fault, ignores, omits, only, overrideMethod, overrides } from "./mutations.ts";
import { sends, withProtocolData, type Faults, type Mutation } from "./mutations.ts";

const isShenzhen = ({ trading }: Protocol): boolean => trading.businesses[0]?.platform !== undefined;
const hasSixPlatforms = ({ trading }: Protocol): boolean => trading.platforms !== undefined;

const sendsEachEndOnce: Mutation = (parts) => {
  const sent = new Set<string>();
  return sends("endOfStream", (end, link) => {
    if (!sent.has(end.SetID)) link.send(end);
    sent.add(end.SetID);
  })(parts);
};

const onFixedIncome = withProtocolData("trading", ({ businesses }) => ({
  businesses: businesses.map((business) => ({ ...business, platform: FIXED_INCOME })),
}));

const announcesOneSession: Mutation = (parts) => {
  let announced = 0;
  return omits("tradingSession", () => announced++ > 0)(parts);
};

/** The last state that it told an OMS of, as a change, stands for what every OMS knows. */
const comparesWithLastChange: Mutation = (parts) => {
  let told = "Open";
  return overrideMethod("Gateway", "enter", function (right, phase) {
    const { session } = this;
    if (phase.state === told) this.session = undefined;
    if (session) told = phase.state;
    right();
    this.session = session;
  })(parts);
};

export const gatewaySubtle: Faults = [
  only(
    isShenzhen,
    fault(
      "compares-all-but-the-end-of-a-password",
      "logon.keep-out",
      altersInbound("logon", ({ Password = "" }, { profile: { password = "" } }) => {
        return Password.slice(0, -1) !== password.slice(0, -1) && { TargetCompID: "" };
      }),
    ),
  ),
  only(isShenzhen, fault("replays-without-the-end", "end.replay", sendsEachEndOnce)),
  fault("announces-only-a-change-from-the-last-heard", "platform.notify", comparesWithLastChange),
  fault("announces-one-trading-session", "platform.session", onFixedIncome, announcesOneSession),
  only(
    hasSixPlatforms,
    fault(
      "checks-the-quantity-of-a-cancel",
      "cancel.succeeds",
      overrideMethod("TradingSystem", "mayCancel", (right, cancel, { order }) => {
        return right() && (!cancel.OrderQty || cancel.OrderQty === order.OrderQty);
      }),
    ),
  ),
  only(
    hasSixPlatforms,
    fault(
      "refuses-a-capture-without-its-id",
      "order.answer-values",
      altersOutbound("orderReject", ({ TradeHandlingInstr }) => TradeHandlingInstr !== undefined && { ClOrdID: "" }),
    ),
  ),
  only(
    isShenzhen,
    fault(
      "sold-half-stays-unmatched",
      "capture.states",
      altersOutbound(
        "cancelRejected",
        ({ OrdStatus, Side }) => OrdStatus === "2" && Side === "2" && { OrdStatus: "0" },
      ),
    ),
  ),
];

/** After a restart it has its trades, and asks for their reports again. */
const storesTradesAheadOfIndex = overrides(
  "OrderTable",
  (Base) =>
    class extends Base {
      constructor(...call: ConstructorParameters<typeof Base>) {
        super(...call);
        for (const [stream, next] of this.next) this.next.set(stream, next - 1n);
      }
    },
);

export const omsSubtle: Faults = [
  only(isShenzhen, fault("stores-trades-ahead-of-the-index", "trade.read", storesTradesAheadOfIndex)),
  fault(
    "books-a-maturity-as-a-trade",
    "repo.maturity-report",
    altersInbound("trade", ({ BizID }) => BizID === "029" && { BizID: "020" }),
  ),
  only(
    (protocol) => isShenzhen(protocol) && protocol.codec.syntax !== "tag=value",
    fault(
      "drops-a-refusal-in-chinese",
      "order.outcome",
      ignores(({ message }) => isAnswer(message) && /\p{Script=Han}/u.test(message.BusinessRejectText ?? "")),
    ),
  ),
];
