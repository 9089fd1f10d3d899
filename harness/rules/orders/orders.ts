/** Follows every request and its answers, across reconnects, and hands each to the rules on it. */
import { getOrMake } from "../../base/maps.ts";
import { say } from "../../base/wording.ts";
import { isAnswer, isReport, isRequest, streamKey } from "../../protocols/message.ts";
import { cites, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { cancelledRecord, checkAnswer, checkStatus } from "./answers.ts";
import { newLedger, RESENDS_KEPT, type Answered } from "./ledger.ts";
import { checkRequest } from "./requests.ts";
import type { Rule } from "../rule.ts";
import { requestAnswered } from "../fields/echo.ts";
import { FieldRule, type History } from "../fields/fields.ts";
import { IdSet } from "../fields/id-set.ts";

export const orderRules: Rule = (context) => {
  let ledger = newLedger(context.protocol);
  /** For each stream: the highest index seen, and the last one that came after reports that we did not see. */
  const streams = new Map<string, { highest: bigint; resumedAt: bigint }>();
  const execIds = cites(context.protocol, "trade.unique-id") ? new IdSet() : undefined;
  const fields = new FieldRule(context);
  let logonPbu: string | undefined;
  let missed: Answered["missed"] = context.late ? "start" : "nothing";

  return (entry) => {
    // A request may have gone unseen, so an answer can no longer be laid at the door of one that was seen.
    if (entry.event === "hole" && entry.from === "oms") [ledger, missed] = [newLedger(context.protocol), "hole"];
    if (entry.event !== "frame") return;
    const { message } = entry.frame;
    if (entry.from === "oms") {
      const record = isRequest(message) ? checkRequest(context, entry, message, ledger) : undefined;
      return fields.judge(entry, record && { record, request: record.requests[0] });
    }
    if (message.kind === "streamInfo") logonPbu = message.Pbus[0]?.Pbu;
    if (message.kind === "notice") {
      const stream = streams.get(streamKey(message));
      if (stream && message.ReportIndex === stream.highest + 1n) stream.highest = message.ReportIndex;
    }
    if (!isAnswer(message)) return fields.judge(entry);

    let seenFrom = 0n;
    if (isReport(message)) {
      const key = streamKey(message);
      const stream = getOrMake(streams, key, () => ({ highest: 0n, resumedAt: 0n }));
      // A replayed report is for the stream rules alone.
      if (message.ReportIndex <= stream.highest) return fields.judgeHeader(entry);
      if (message.ReportIndex > stream.highest + 1n) stream.resumedAt = message.ReportIndex;
      stream.highest = message.ReportIndex;
      seenFrom = stream.resumedAt;
    }
    checkStatus(context, entry, message);
    const execId = execIds && isReport(message) && (message.ExecID ?? message.TrdCnfmID);
    if (execId) {
      context.check("trade.unique-id", entry, execIds.add(execId), () => ({
        expected: say("an ExecID that no other report of the day has", "当日各回报中唯一的 ExecID"),
        field: "ExecID",
      }));
    }
    // Others' orders, and those from before the transcript, have no ticket.
    const record = ledger.get(requestKey(context.protocol, message));
    if (!record) return fields.judge(entry);
    if (isReport(message) && logonPbu !== undefined) {
      context.check("stream.own", entry, message.Pbu === logonPbu, () => ({
        expected: say(`Pbu "${logonPbu}", which was announced first`, `Pbu "${logonPbu}"，即列表中的首个 PBU`),
        field: "Pbu",
      }));
    }
    const request = requestAnswered(entry, record.requests);
    const answered = { entry, answer: message, record, request, ledger, seenFrom, missed };
    const history = historyOf(context.protocol, answered);
    // Past the limit, a reject may answer a request that was not kept.
    const unsure = record.requests.length === RESENDS_KEPT && message.kind !== "cancelled";
    fields.judge(entry, unsure ? undefined : history);
    checkAnswer(context, answered);
  };
};

function historyOf(protocol: Protocol, answered: Answered): History {
  const { answer, record, request } = answered;
  if (answer.kind !== "cancelled" && answer.kind !== "cancelRejected") return answered;
  const orderRecord = cancelledRecord(protocol, answered);
  if (answer.kind === "cancelRejected") return { record, request, orderRecord };
  const order = orderRecord?.requests[0];
  return order?.kind === "order" ? { record, request, order, orderRecord } : { record, request };
}
