/** Faults in one field's value, which only the table of expectations shows. */
import type { Protocol } from "../../protocols/protocol.ts";
import { altersOutbound, damages, fault, only, type Faults } from "./mutations.ts";

const HOUR_MS = 3_600_000;
const TIMED = ["order", "accepted"] as const;

const isTagValue = ({ codec }: Protocol): boolean => codec.syntax === "tag=value";
const has =
  (name: string) =>
  ({ codec }: Protocol): boolean =>
    codec.schemas.some(({ from, layout }) => from === "gateway" && name in layout);
const datesItsSessions = ({ codec }: Protocol): boolean =>
  codec.schemas.some(({ name, layout }) => ["Logon", "ExecutionReport"].includes(name) && "TradeDate" in layout);
const hasStepText = has("ExecRptStepText");

const either: Faults = [
  fault(
    "clock-an-hour-slow",
    "field.clock",
    altersOutbound(TIMED, (_, { clock }) => ({ time: clock.wall() - HOUR_MS })),
  ),
  only(isTagValue, fault("blank-sending-time", "step.required-time", damages(TIMED, { raw: { SendingTime: " " } }))),
  fault(
    "unasked-test-request-id",
    "step.heartbeat-id",
    altersOutbound("heartbeat", () => ({ TestReqID: "1" })),
  ),
];

export const gatewayFields: Faults = [
  ...either,
  only(
    hasStepText,
    fault(
      "blank-time",
      "step.required-time",
      damages("accepted", { raw: { "ExecRptStepText.TransactTimeOnly": " " } }),
    ),
  ),
  fault("time-runs-backwards", "field.clock", (parts) => {
    let time = parts.clock.wall();
    return altersOutbound("accepted", () => ({ time: time-- }))(parts);
  }),
  only(
    datesItsSessions,
    fault(
      "trade-date-long-past",
      "field.clock",
      altersOutbound(["logon", "accepted"], () => ({ TradeDate: 19990101 })),
    ),
  ),
  fault(
    "one-order-number",
    "field.unique",
    altersOutbound(["accepted", "trade"], () => ({ OrdCnfmID: "0000000000000007" })),
  ),
  only(
    ({ citations }) => !citations["trade.unique-id"],
    fault(
      "one-trade-number-for-an-order",
      "trade.order-id",
      altersOutbound("trade", ({ OrdCnfmID }) => ({ TrdCnfmID: OrdCnfmID })),
    ),
  ),
  only(
    ({ citations }) => !citations["order.progress"],
    fault(
      "wrong-rest-in-acknowledgement",
      "order.answer-values",
      altersOutbound("accepted", () => ({ LeavesQty: 1n, CxlQty: 1n })),
    ),
  ),
  fault(
    "changes-further-terms",
    "order.echo-inferred",
    altersOutbound(["accepted", "cancelled", "execRejected"], () => ({ OwnerType: 103, StopPx: 10_000n })),
  ),
  fault(
    "replies-under-another-name",
    "logon.reply-values",
    altersOutbound("logon", () => ({ SenderCompID: "OTHER" })),
  ),
  fault(
    "margin-reply-to-other-inquiry",
    "options.envelope",
    damages("queryReply", { raw: { "RespStepText.MarginReqmtInqID": "OTHER" } }),
  ),
];

export const omsFields: Faults = [
  ...either,
  fault(
    "blank-business-pbu",
    "field.required",
    altersOutbound("order", () => ({ BizPbu: "" })),
  ),
];
