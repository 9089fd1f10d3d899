/** The gateway's answers agree with their requests, and tell one story about each order. */
import { phrase, say, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import {
  fieldsOf,
  type Answer,
  type Cancelled,
  type CancelRejected,
  type Order,
  type Report,
  type Trade,
} from "../../protocols/message.ts";
import { businessOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { RESENDS_KEPT, type RequestRecord, type Answered } from "./ledger.ts";
import { checkPartition } from "./partition.ts";
import { checkProgress, checkTargetStatus, whollySeen } from "./progress.ts";
import { checkCancel, checkOrder } from "./requests.ts";
import type { RuleContext } from "../rule.ts";
import { checkTrade } from "./trades.ts";

type Outcome = Exclude<Report, Trade>;

/** What holds of any answer, even one to a request that we never saw. */
export function checkStatus({ check, protocol }: RuleContext, entry: FrameEntry, answer: Answer): void {
  const { kind } = answer;
  if (kind === "accepted" || kind === "execRejected" || kind === "cancelled") {
    const status = protocol.trading.ordStatus[kind === "execRejected" ? "rejected" : kind];
    check("order.status", entry, (answer.OrdStatus ?? status) === status, () => ({
      expected: phrase("{0} with this ExecType", "与该 ExecType 对应的 {0}", entry.frame.show("OrdStatus", status)),
      field: "OrdStatus",
    }));
  }
  if (kind === "accepted") {
    check("order.status", entry, answer.OrdCnfmID !== "", () => ({
      expected: say("an order id", "非空的订单编号"),
      field: "OrdCnfmID",
    }));
  } else if (kind === "execRejected" || kind === "orderReject" || kind === "cancelRejected") {
    const field = kind === "cancelRejected" ? "CxlRejReason" : "OrdRejReason";
    check("order.status", entry, fieldsOf(answer)[field] !== 0, () => ({
      expected: say("a reject code other than 0", "非 0 的拒绝码"),
      field,
    }));
  }
}

export function checkAnswer(context: RuleContext, answered: Answered): void {
  const { entry, answer, record, request } = answered;
  if (answer.kind === "trade" || answer.kind === "cancelled" || answer.kind === "cancelRejected")
    checkPartition(context, entry, answer, cancelledRecord(context.protocol, answered));
  if (answer.kind === "cancelled") return checkCancellation(context, answered as Answered<Cancelled>);
  const [first] = record.requests;
  if (answer.kind === "orderReject") {
    record.refusals++;
    checkRefusals(context, answered);
  }
  if (answer.kind === "orderReject" || answer.kind === "queryReply") return;
  const fitting = answer.kind === "cancelRejected" ? "cancel" : "order";
  // The flows give a cancel no rejecting response, but nor do they forbid one.
  const fitsKind = answer.kind === "execRejected" || record.requests.some(({ kind }) => kind === fitting);
  context.check("order.lifecycle", entry, fitsKind, () => ({
    expected: say(
      `an answer that befits a ${request.kind}`,
      `与${request.kind === "cancel" ? "撤单" : "该申报"}相符的回报`,
    ),
  }));
  if (answer.kind === "trade")
    return first.kind === "order" ? checkTrade(context, answered as Answered<Trade>, first) : undefined;

  settle(context, answered as Answered<Outcome>);
  if (answer.kind === "cancelRejected") checkTargetStatus(context, answered as Answered<CancelRejected>);
  else checkProgress(context, answered as Answered<Report>);
  if (answer.kind !== "accepted" || request.kind !== "order") return;
  checkOrder(context, entry, request);
  context.check("order.lifecycle", entry, record.tradedAt === undefined, () => ({
    expected: say("the acknowledgement before the order's trades", "申报确认先于该订单的成交回报"),
  }));
  record.acceptedAt ??= answer.ReportIndex;
  record.SetID ??= answer.SetID;
  record.OrdCnfmID ??= answer.OrdCnfmID;
}

/** A request that was refused never reaches the trading system, so one of those under an id must have got through. */
function checkRefusals({ check }: RuleContext, { entry, answer, record, missed }: Answered): void {
  const { outcome, refusals, requests } = record;
  if (missed !== "nothing" || requests.length === RESENDS_KEPT) return;
  if (outcome !== "accepted" && outcome !== "cancelled") return;
  check("order.lifecycle", entry, refusals < requests.length, () => ({
    expected: oneOutcome(answer.kind === "orderReject" ? outcome : "refused"),
  }));
}

/** Whether a report may turn down the resend of a request that was not seen, and so say nothing of the original. */
function mayRefuseResend({ trading, codes }: Protocol, { answer, missed }: Answered): boolean {
  if (!trading.refusesInReports || missed === "nothing") return false;
  if (answer.kind !== "execRejected" && answer.kind !== "cancelRejected") return false;
  return (
    missed === "hole" ||
    (answer.kind === "execRejected" ? answer.OrdRejReason : answer.CxlRejReason) === codes.duplicate
  );
}

function settle(context: RuleContext, answered: Answered<Outcome>): void {
  const { check, protocol } = context;
  const { entry, answer, record } = answered;
  if (mayRefuseResend(protocol, answered)) return;
  const earlier = record.outcome;
  record.outcome ??= answer.kind;
  if (!earlier) checkRefusals(context, answered);
  if (record.requests.length === 1) {
    check("order.lifecycle", entry, !earlier, () => ({
      expected: oneOutcome(earlier ?? answer.kind),
    }));
  } else if (answer.kind === "accepted" || answer.kind === "cancelled") {
    check("duplicate.refuse", entry, !earlier, () => ({
      expected: say(`a refusal, since ${answer.ClOrdID} was used before`, `拒绝，因为 ${answer.ClOrdID} 已被使用`),
    }));
  }
}

/** That of the order which a cancellation ends. Without a cancel, the exchange has ended the one that it names. */
export function cancelledRecord(protocol: Protocol, { request, record, ledger }: Answered): RequestRecord | undefined {
  return request.kind === "cancel" ? ledger.get(requestKey(protocol, request, request.OrigClOrdID)) : record;
}

function checkCancellation(context: RuleContext, answered: Answered<Cancelled>): void {
  const { check, protocol } = context;
  const { entry, ledger, request } = answered;
  if (request.kind === "cancel") {
    settle(context, answered);
    checkCancel(context, entry, request, ledger);
  }
  const record = cancelledRecord(protocol, answered);
  const order = record?.requests[0];
  if (!record || order?.kind !== "order") return;
  // Each side of a quote is reported apart, and a negotiated trade may be taken back.
  const { trades } = businessOf(protocol, order) ?? {};
  if (trades === "negotiated" || (trades === "quote" && answered.answer.CumQty !== undefined)) return;

  const done =
    record.cancelled || record.outcome === "execRejected" || (record.filled > 0n && record.filled >= order.OrderQty);
  check("order.lifecycle", entry, !done, () => ({
    expected: say(
      `no cancellation of ${order.ClOrdID}, which was done`,
      `订单 ${order.ClOrdID} 已终结，不应再撤单成功`,
    ),
  }));
  record.cancelled = true;
  checkCancelledQuantity(context, { ...answered, record }, order);
  checkProgress(context, { ...answered, record });
}

function checkCancelledQuantity(
  context: RuleContext,
  { entry, answer, record, seenFrom }: Answered<Cancelled>,
  order: Order,
): void {
  const { check, protocol } = context;
  if (!whollySeen(record, seenFrom) || answer.CxlQty === undefined || businessOf(protocol, order)?.trades !== "book")
    return;
  const left = order.OrderQty - record.filled;
  const { frame } = entry;
  check("cancel.quantity", entry, answer.CxlQty === left, () => {
    // Where the wire has no CxlQty, it is what CumQty leaves of the order.
    if (frame.pathOf("CxlQty") === frame.pathOf("CumQty")) {
      const traded = frame.show("CumQty", record.filled);
      return { expected: phrase("{0}, which had traded", "{0}，即已成交的数量", traded), field: "CumQty" };
    }
    const untraded = frame.show("CxlQty", left);
    return { expected: phrase("{0}, which had not traded", "{0}，即未成交的数量", untraded), field: "CxlQty" };
  });
}

const outcomesInChinese = {
  accepted: "被接受",
  cancelled: "撤单成功",
  execRejected: "被拒绝",
  cancelRejected: "撤单失败",
  refused: "被拒绝",
};

function oneOutcome(earlier: keyof typeof outcomesInChinese): Wording {
  return say(
    `one outcome, and the request was already ${earlier}`,
    `每笔申报只有一个结果，而该申报已${outcomesInChinese[earlier]}`,
  );
}
