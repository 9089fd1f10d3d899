/** The fields that messages have in some protocol. A schema that is named here lends `Message` its fields. */
import type { Carried, ValuesOf } from "./carried.ts";
import type { SessionValues } from "./lfixt/messages.ts";
import type * as auction055 from "./sse-auction/messages-0.55.ts";
import type * as auction from "./sse-auction/messages.ts";
import type * as bond from "./sse-bond/messages.ts";
import type * as optionsRequests from "./sse-options/messages/requests.ts";
import type * as optionsResponses from "./sse-options/messages/responses.ts";
import type * as sse from "./sse/binary-messages.ts";
import type { ShenzhenReportValues, ShenzhenRequestValues } from "./szse/vocabulary.ts";

/** The dialects write these from other fields of a message, so a value given for one would be lost. */
type WireOnly =
  | ("MsgType" | "Parties" | "ExecType" | "TransactTimeOnly" | "OrigTime" | "DefaultCstmApplVerID")
  | ("ReqID" | "Reff" | "Remark" | "QuoteMsgID" | "MarginReqmtInqID" | "UnderlyingSecurityID")
  | ("OrderID" | "TotalValueTraded" | "QuoteRejectReason");

/** What the party groups of STEP hold, besides the PBUs, the account and the branch. */
type PartyValues = { SubAccount: string; MarginAccount: string };

type Every<Module> = ValuesOf<Module[keyof Module]>;

export type RequestFields = Carried<
  | ValuesOf<typeof auction.NewOrderSingle | typeof auction.OrderCancel | typeof bond.NewOrderSingle>
  | auction055.RemovedValues
  | Every<typeof optionsRequests>
  | PartyValues
  | ShenzhenRequestValues,
  WireOnly | "OrigClOrdID" | "TransactTime"
>;

export type AnswerFields = Carried<
  Every<typeof auction> | Every<typeof bond> | Every<typeof optionsResponses> | ShenzhenReportValues,
  WireOnly | "OrdRejReason" | "CxlRejReason" | "SetID"
>;

export type SessionFields<Name extends keyof SessionValues> = Carried<SessionValues[Name], WireOnly>;
export type LogonFields = Carried<ValuesOf<typeof sse.Logon> | SessionValues["Logon"], WireOnly>;
