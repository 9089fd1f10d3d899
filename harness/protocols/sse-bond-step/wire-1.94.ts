/** SSE TDGW STEP (bond) 1.94: the rows of chapter 4 and appendix 5 that changed after 1.80. */
import { message } from "../../wire/schema.ts";
import { C, N, optional, required } from "../../wire/tag-value/fields.ts";
import { commonFields, ExecTypeFields } from "../sse/step-exec-types.ts";
import { platformMessages, rejectCode } from "../sse/step-messages.ts";
import { stepWire } from "../sse/step-wire.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import * as old from "./messages.ts";
import { wire as previous } from "./wire.ts";

const ApplID = required(1180, { ...old.applId, width: 6 });
const ReportIndex = required(10179, N(16));
const OrdRejReason = required(103, rejectCode);
const { TradeDate, TransactTime, Text, Parties, ...upToOrderId } = old.ExecutionReport.layout;

export const NewOrderSingle = message(old.NewOrderSingle, { ...old.NewOrderSingle.layout, ApplID });
export const OrderCancel = message(old.OrderCancel, { ...old.OrderCancel.layout, ApplID });
export const ExecutionReport = message(old.ExecutionReport, {
  ...upToOrderId,
  ReportIndex,
  ApplID,
  OrdRejReason: optional(103, rejectCode),
  RefOrderID: optional(1080, C(16)),
  TradeDate,
  TransactTime,
  Text,
  Parties,
});
export const CancelReject = message(old.CancelReject, {
  ...old.CancelReject.layout,
  ReportIndex,
  ApplID,
  OrdRejReason,
});
export const OrderReject = message(
  { ...old.OrderReject, msgType: "j" },
  { ...old.OrderReject.layout, ApplID, OrdRejReason },
);

export const execTypeFields = new ExecTypeFields(
  { ...commonFields, 4: [...commonFields[4], "RefOrderID"] },
  old.dispensable,
);

// Appendix 5 gives Text one type in every application message.
const platform = platformMessages({ ...old.platform, rejectCode, textWidth: 32 });

export const wire: WireProtocol = {
  name: previous.name,
  edition: "1.94",
  document: {
    title: { ...previous.document.title, zh: "上海证券交易所交易网关 STEP 接口规格说明书（债券平台）" },
    version: "1.94",
  },
  ...stepWire([NewOrderSingle, OrderCancel, ExecutionReport, CancelReject, OrderReject, ...platform], execTypeFields),
};
