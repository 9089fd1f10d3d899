/** What SZSE's trading messages are expected to hold, in Binary and STEP alike. */
import type { Schema } from "../../../wire/schema.ts";
import { commonFields } from "../../fields/common.ts";
import {
  ANSWERS,
  asked,
  each,
  free,
  judgedBy,
  listed,
  meaningless,
  now,
  REPORTS,
  REQUESTS,
  terms,
} from "../../fields/table.ts";
import { echo, type FieldTable } from "../../fields/table.ts";
import { dictionary } from "../dictionary/fields.ts";
import { namesIn } from "./families.ts";

/** The data dictionary gives its type, and nothing says what it must be here. */
const unstated = free("6.3");
/** Only its name says that it comes back. */
const inferredEcho = { ...echo, requirement: "order.echo-inferred", ifGiven: true } as const;

const session: FieldTable = [
  { kinds: ["logon"], fields: each(["HeartBtInt", "PrtclVersion", "Password"], free("6.2")) },
  { kinds: ["logon"], from: "oms", fields: { PrtclVersion: judgedBy("logon.version-form") } },
  { kinds: ["logon"], from: "gateway", fields: { TargetCompID: judgedBy("logon.reply-values") } },
  { kinds: ["sync"], fields: each(["Groups", "ReportIndex"], judgedBy("recovery.no-gap")) },
  { kinds: ["logout"], fields: { SessionStatus: judgedBy("logout.status"), Text: free("6.2") } },
  { kinds: ["platformState", "streamInfo", "endOfStream"], fields: { PlatformID: unstated } },
  {
    kinds: ["tradingSession"],
    fields: {
      ...each(["MarketID", "MarketSegmentID", "TradingSessionID", "TradingSessionSubID"], unstated),
      ...each(["TradSesStatus", "TradSesStartTime", "TradSesEndTime"], unstated),
    },
  },
];

const REJECT_TEXTS = Object.keys(dictionary).filter((name) => name.endsWith("RejectText"));

const orders: FieldTable = [
  ...terms(["MaxPriceLevels", "MinQty", "CreditTag"]),
  { kinds: REQUESTS, fields: each(["OrigClOrdID", "OrdCnfmID"], unstated) },
  { kinds: ["cancel"], fields: { OrigClOrdID: judgedBy("cancel.succeeds") } },
  { kinds: ["order"], fields: { Account: asked } },

  { kinds: REPORTS, fields: { ReportingPBUID: unstated, ExecID: judgedBy("trade.unique-id") } },
  { kinds: REPORTS, fields: each(["LeavesQty", "CumQty"], judgedBy("order.progress")) },
  { kinds: ["accepted", "execRejected"], fields: { OrigClOrdID: unstated } },
  { kinds: ["accepted", "cancelled", "trade"], fields: { OrdRejReason: unstated } },
  { kinds: ["execRejected", "cancelled", "cancelRejected"], fields: { OrdCnfmID: unstated } },
  { kinds: ["cancelRejected"], fields: { OrdStatus: judgedBy("cancel.status") } },
  { kinds: ANSWERS, fields: each(REJECT_TEXTS, unstated) },
  { kinds: ["orderReject"], fields: { RefSeqNum: judgedBy("order.refuse-business"), RefMsgType: unstated } },
  { kinds: ["trade"], fields: { TrdCnfmID: judgedBy("trade.unique-id") } },

  { kinds: ANSWERS, when: ({ OrdType }) => OrdType === "1" || OrdType === "U", fields: { Price: meaningless("6.1") } },
  // It is always 2 in a STEP trade.
  { kinds: ["trade"], fields: { OrdType: meaningless("6.3") } },
  // A quote's trade may have either ApplID.
  { kinds: ["trade"], when: ({ BizID }) => BizID === "040" || BizID === "041", fields: { BizID: unstated } },
];

/** These say whether a message is a request or its cancel, and how it fared. */
const FLOW = [
  "IOITransType TradeReportTransType DesignationTransType TrdAckStatus",
  "QuoteStatus QuoteRequestStatus QuoteRequestType",
].flatMap((names) => names.split(" "));
const COUNTERPARTY = Object.keys(dictionary).filter((name) => name.startsWith("Counterparty"));
const QUOTES: readonly unknown[] = ["041", "056", "057", "412", "413", "415", "416"];

const businesses: FieldTable = [
  { kinds: ANSWERS, fields: { ...each(FLOW, judgedBy("order.lifecycle")), QuoteRespType: unstated } },
  { kinds: REPORTS, fields: { Securities: judgedBy("etf.components"), InsufficientSecurityID: unstated } },
  {
    kinds: REPORTS,
    fields: each(["Accounts", "Baskets", "Counterparties", "CounterpartyPBUs", "Legs", "Quotes"], unstated),
  },
  { kinds: REPORTS, fields: { MarginItems: unstated, Filler1: listed, Filler2: listed } },
  { kinds: ["trade"], fields: each(["TradeReportType", "TradeHandlingInstr", "SecondaryOrderID"], unstated) },
  { kinds: ["trade"], fields: { MaturityDate: judgedBy("repo.maturity-date"), ...each(COUNTERPARTY, unstated) } },
  // A quote is reported side by side, as orders are, and has none of an order's terms to repeat.
  {
    kinds: ["trade", "cancelled"],
    when: ({ BizID }) => QUOTES.includes(BizID),
    fields: each(["Side", "Price", "OrderQty", "OrigClOrdID", "UserInfo"], unstated),
  },
];

/** A party's role says which field of `Message` it fills, and that field is judged. */
const PARTIES = [
  "Parties",
  "Sides",
  "CounterInfos",
  ...Object.keys(dictionary).filter((name) => /^(Root|Nested)?Party|^Side./.test(name)),
];
const parties: FieldTable = [
  { kinds: ANSWERS, fields: each(PARTIES, judgedBy("order.echo")) },
  { kinds: REQUESTS, fields: each(PARTIES, judgedBy("order.send")) },
  { fields: each(["PartyIDSource", "RootParties"], unstated) },
];

/** Every name that a field may go by. */
const names = Object.keys(dictionary).flatMap((name) => [name, namesIn("")[name] ?? name]);
const GROUPS = ["Securities", "Baskets", "CounterpartyPBUs", "Counterparties", "CounterInfos", "Parties", "Sides"];

/** The counterparty chooses what is forwarded, so only a case that is both parties can compare it. */
const notices: FieldTable = [
  { kinds: ["notice"], fields: each([...names, ...GROUPS], unstated) },
  {
    kinds: ["notice"],
    fields: { SetID: judgedBy("stream.own"), ReportIndex: judgedBy("stream.index"), TransactTime: now },
  },
];

/** With one stream, a report that names a partition is outside it. */
export const withoutPartitions: FieldTable = [
  { from: "gateway", fields: each(["SetID", "Sets"], judgedBy("stream.index")) },
];

/** The exchange may work these out. */
const WORKED_OUT = /Amt$|Cash|Date$|^TrdMatchID$|^QuoteRespID$|^Securit/;

/**
 * Whatever else a business adds to its request is a term of it, unless a later row says otherwise.
 * Where the tables are `stated`, an acknowledgement that changes one is wrong.
 */
export function szseFields(forms: readonly Schema[], stated: boolean): FieldTable {
  const requests = forms.filter(({ from, layout }) => from === "oms" && "ApplID" in layout);
  const added = [...new Set(requests.flatMap(({ layout }) => Object.keys(layout))), "BidDate"];
  const acknowledged = stated ? added.filter((name) => !WORKED_OUT.test(name)) : [];
  const positions = stated ? ["PositionEffect", "CoveredOrUncovered", "ContractAccountCode"] : [];
  return [
    ...terms(added, inferredEcho),
    { kinds: ["accepted"], fields: each(acknowledged, { ...echo, ifGiven: true }) },
    { kinds: ["trade"], fields: each(positions, { ...echo, ifGiven: true }) },
    ...notices,
    ...commonFields,
    ...session,
    ...orders,
    ...businesses,
    ...parties,
  ];
}
