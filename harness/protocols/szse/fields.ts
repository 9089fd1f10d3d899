/** What SZSE's trading messages are expected to hold, in Binary and STEP alike. */
import { commonFields } from "../fields/common.ts";
import { ANSWERS, asked, each, free, judgedBy, meaningless, REPORTS, REQUESTS, terms } from "../fields/table.ts";
import { echo, type FieldTable } from "../fields/table.ts";
import { ELSEWHERE } from "./guide.ts";
import type { Schema } from "../../wire/schema.ts";

/** The guide leaves these to the interface specifications, so nothing is known that they could be held to. */
const unstated = free(ELSEWHERE);
/** Only the guide's examples, or a field's name, say that it comes back. */
const inferredEcho = { ...echo, requirement: "order.echo-inferred", ifGiven: true } as const;

const session: FieldTable = [
  { kinds: ["logon"], fields: each(["HeartBtInt", "PrtclVersion", "Password"], free("8.1")) },
  { kinds: ["logon"], from: "gateway", fields: { TargetCompID: judgedBy("logon.reply-values") } },
  { kinds: ["sync"], fields: { Groups: judgedBy("recovery.no-gap") } },
  { kinds: ["logout"], fields: { SessionStatus: judgedBy("logout.status"), Text: free("8.3") } },
  { kinds: ["platformState", "streamInfo", "endOfStream"], fields: { PlatformID: unstated } },
];

const orders: FieldTable = [
  ...terms(["MaxPriceLevels", "MinQty", "CreditTag"]),
  { kinds: REQUESTS, fields: each(["OrigClOrdID", "OrdCnfmID"], unstated) },
  { kinds: ["cancel"], fields: { OrigClOrdID: judgedBy("cancel.succeeds") } },
  { kinds: ["order"], fields: { Account: asked } },

  { kinds: REPORTS, fields: { ReportingPBUID: unstated, ExecID: judgedBy("trade.unique-id") } },
  { kinds: REPORTS, fields: each(["LeavesQty", "CumQty"], judgedBy("order.progress")) },
  { kinds: ["accepted", "execRejected"], fields: { OrigClOrdID: unstated } },
  { kinds: ["accepted", "cancelled"], fields: { OrdRejReason: unstated } },
  { kinds: ["execRejected", "cancelled", "cancelRejected"], fields: { OrdCnfmID: unstated } },
  { kinds: ["cancelRejected"], fields: { OrdStatus: judgedBy("cancel.status") } },
  { kinds: ANSWERS, fields: each(["RejectText", "IMCRejectText", "BusinessRejectText"], unstated) },
  { kinds: ["orderReject"], fields: { RefSeqNum: judgedBy("order.refuse-business"), RefMsgType: unstated } },
  { kinds: ["trade"], fields: { TrdCnfmID: judgedBy("trade.unique-id") } },

  {
    kinds: ANSWERS,
    when: ({ OrdType }) => OrdType === "1" || OrdType === "U",
    fields: { Price: meaningless("4.2.3") },
  },
  // It is always 2 in a STEP trade.
  { kinds: ["trade"], fields: { OrdType: meaningless("6.1.1.3") } },
  // A quote's trade may have either ApplID.
  { kinds: ["trade"], when: ({ BizID }) => BizID === "040" || BizID === "041", fields: { BizID: free("6.1.2.3") } },
];

/** These say whether a message is a request or its cancel, and how it fared. */
const FLOW = ["IOITransType", "TradeReportTransType", "DesignationTransType", "QuoteStatus", "TrdAckStatus"];

const businesses: FieldTable = [
  { kinds: ANSWERS, fields: { ...each(FLOW, judgedBy("order.lifecycle")), QuoteRespType: unstated } },
  { kinds: REPORTS, fields: { Securities: judgedBy("etf.components"), InsufficientSecurityID: unstated } },
  { kinds: ["trade"], fields: each(["TradeReportType", "TradeHandlingInstr", "SecondaryOrderID"], unstated) },
  { kinds: ["trade"], fields: { MaturityDate: judgedBy("repo.maturity-date") } },
  {
    kinds: ["trade"],
    fields: each(
      ["MemberID", "InvestorType", "InvestorID", "InvestorName", "TraderCode"].map((name) => `Counterparty${name}`),
      unstated,
    ),
  },
  {
    schemas: ["TradingSessionStatus"],
    fields: {
      ...each(["MarketID", "MarketSegmentID", "TradingSessionID", "TradingSessionSubID"], unstated),
      ...each(["TradSesStatus", "TradSesStartTime", "TradSesEndTime"], unstated),
    },
  },
];

/** A party's role says which field of `Message` it fills, and that field is judged. */
const PARTIES = ["Parties", "PartyID", "PartyRole", "Sides"];
const parties: FieldTable = [
  ...terms(["CounterpartyPBUID", "TransfereePBUID"], inferredEcho),
  { kinds: ANSWERS, fields: each(PARTIES, judgedBy("order.echo")) },
  { kinds: REQUESTS, fields: each(PARTIES, judgedBy("order.send")) },
  { fields: each(["PartyIDSource", "RootParties"], unstated) },
];

/** Whatever else a business adds to its request is a term of it, unless a later row says otherwise. */
export function szseFields(schemas: readonly Schema[]): FieldTable {
  const requests = schemas.filter(({ from, layout }) => from === "oms" && "ApplID" in layout);
  const added = new Set(requests.flatMap(({ layout }) => Object.keys(layout)));
  return [...terms([...added], inferredEcho), ...commonFields, ...session, ...orders, ...businesses, ...parties];
}
