/** Where reports carry CumQty, each shows its order's progress as the state tables have it. */
import { say } from "../../base/wording.ts";
import type { CancelRejected, Report } from "../../protocols/message.ts";
import { businessOf, requestKey } from "../../protocols/protocol.ts";
import type { Answered, RequestRecord } from "./ledger.ts";
import type { RuleContext } from "../rule.ts";

/** Whether every report on the order has been seen. */
export function whollySeen(record: RequestRecord, seenFrom: bigint): boolean {
  return record.acceptedAt !== undefined && seenFrom <= record.acceptedAt;
}

/** `record` is the order's, with this report already counted. */
export function checkProgress({ check }: RuleContext, { entry, answer, record, seenFrom }: Answered<Report>): void {
  if (answer.CumQty === undefined) return;
  const started = answer.kind === "trade" || answer.kind === "cancelled";
  if (started && !whollySeen(record, seenFrom)) return;
  const wanted = {
    CumQty: started ? record.filled : 0n,
    LeavesQty: answer.kind === "accepted" ? answer.OrderQty : answer.kind === "trade" ? answer.LeavesQty : 0n,
  };
  const field = (["CumQty", "LeavesQty"] as const).find((name) => answer[name] !== wanted[name]);
  check("order.progress", entry, !field, () => ({ expected: entry.frame.show(field!, wanted[field!]), field }));
}

/** An order that was never seen may be from before the transcript, so only a case can judge that. */
export function checkTargetStatus(
  { check, protocol }: RuleContext,
  { entry, answer, ledger, seenFrom }: Answered<CancelRejected>,
): void {
  const target = ledger.get(requestKey(protocol, answer, answer.OrigClOrdID));
  const [order] = target?.requests ?? [];
  if (!target || order?.kind !== "order" || answer.OrdStatus === undefined) return;
  // A cancel for another security may be looked up in another book, where its order is unknown.
  if (answer.SecurityID !== order.SecurityID) return;
  // A counterparty's decline changes the status, and is no report on the order.
  if (businessOf(protocol, order)?.negotiation) return;
  if (target.outcome !== "execRejected" && !whollySeen(target, seenFrom)) return;
  const live = target.filled === 0n ? "accepted" : target.filled < order.OrderQty ? "partlyFilled" : "filled";
  const status =
    protocol.trading.ordStatus[target.cancelled ? "cancelled" : target.outcome === "execRejected" ? "rejected" : live];
  check("cancel.status", entry, answer.OrdStatus === status, () => ({
    expected: say(
      `the status of order ${order.ClOrdID}, which is OrdStatus "${status}"`,
      `订单 ${order.ClOrdID} 的状态，即 OrdStatus "${status}"`,
    ),
    field: "OrdStatus",
  }));
}
