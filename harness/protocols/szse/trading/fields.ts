/** What SZSE's trading messages are expected to hold, in Binary and STEP alike. */
import type { Schema } from "../../../wire/schema.ts";
import { commonFields } from "../../fields/common.ts";
import { ANSWERS, asked, asInOrder, each, free, judgedBy, now, REQUESTS, terms } from "../../fields/table.ts";
import type { FieldTable } from "../../fields/table.ts";
import { dictionary } from "../dictionary/fields.ts";
import { namesIn } from "./families.ts";
import { isFreshForward, PASSED_ON } from "./forwarding.ts";
import { inferredEcho, laterEchoes, laterReportFields, reportFields, unstated } from "./report-fields.ts";

const OF_PLATFORM = ["platformState", "streamInfo", "endOfStream"] as const;

const session: FieldTable = [
  { kinds: ["logon"], fields: each(["HeartBtInt", "PrtclVersion", "Password"], free("6.2")) },
  { kinds: ["logon"], from: "oms", fields: { PrtclVersion: judgedBy("logon.version-form") } },
  { kinds: ["logon"], from: "gateway", fields: { TargetCompID: judgedBy("logon.reply-values") } },
  { kinds: ["sync"], fields: each(["Groups", "ReportIndex"], judgedBy("recovery.no-gap")) },
  { kinds: ["logout"], fields: { SessionStatus: judgedBy("logout.status"), Text: free("6.2") } },
  { kinds: OF_PLATFORM, fields: { PlatformID: unstated } },
  {
    kinds: ["tradingSession"],
    fields: {
      ...each(["MarketID", "MarketSegmentID", "TradingSessionID", "TradingSessionSubID"], unstated),
      ...each(["TradSesStatus", "TradSesStartTime", "TradSesEndTime"], unstated),
    },
  },
];

const laterSession: FieldTable = [
  { kinds: OF_PLATFORM, fields: { PlatformID: judgedBy("platform.identity") } },
  { kinds: ["tradingSession"], fields: each(["MarketSegmentID", "TradingSessionSubID"], judgedBy("platform.session")) },
];

const requests: FieldTable = [
  ...terms(["MaxPriceLevels", "MinQty", "CreditTag"]),
  { kinds: REQUESTS, fields: each(["OrigClOrdID", "OrdCnfmID"], unstated) },
  { kinds: ["order"], fields: { Account: asked } },
  { kinds: ["cancel"], fields: { OrigClOrdID: judgedBy("cancel.succeeds"), Side: asInOrder("cancel.repeat") } },
  // The exchange does not check it.
  { schemas: ["OrderCancelRequest"], fields: { OrderQty: free("4.5.2") } },
];

/** These name the cancel itself, or say that it is one. */
const CANCEL_S_OWN =
  /^(BizID|BizPbu|SecurityID|ClOrdID|OrigClOrdID|UserInfo|TransactTime|OwnerType|Side|\w+TransType)$/;

/** A cancel that has its order's form may repeat the order's terms or leave them blank. */
function cancels(added: readonly string[]): FieldTable {
  const repeated = added.filter((name) => !CANCEL_S_OWN.test(name));
  return [
    { kinds: ["cancel"], fields: each(repeated, asInOrder("cancel.other-terms", { orBlank: true })) },
    { kinds: ["cancel"], fields: { Account: asInOrder("cancel.repeat", { orBlank: true }) } },
  ];
}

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

/** Under Binary's name, and under the one that `Message` has for it. */
function bothNames(name: string): string[] {
  return [name, namesIn("")[name] ?? name];
}

const GROUPS = ["Securities", "Baskets", "CounterpartyPBUs", "Counterparties", "CounterInfos", "Parties", "Sides"];

/** No table says whose ids and parties a forwarded message has: its sender's, its receiver's or the exchange's. */
const notices: FieldTable = [
  { kinds: ["notice"], fields: each([...Object.keys(dictionary).flatMap(bothNames), ...GROUPS], unstated) },
  {
    kinds: ["notice"],
    fields: { SetID: judgedBy("stream.own"), ReportIndex: judgedBy("stream.index"), TransactTime: now },
  },
];

/** The counterparty chooses the terms, so only a case that is both parties can compare them. */
const laterNotices: FieldTable = [
  { kinds: ["notice"], when: isFreshForward, fields: each(PASSED_ON, judgedBy("capture.forwarded")) },
  {
    kinds: ["notice"],
    fields: {
      ...each(["BizID", "TradeReportType", "TradeReportTransType"], judgedBy("capture.forwarded")),
      ...each(["QuoteRequestType", "QuoteRequestTransType", "QuoteRequestStatus"], judgedBy("inquiry.states")),
    },
  },
];

/** With one stream, a report that names a partition is outside it. */
export const withoutPartitions: FieldTable = [
  { from: "gateway", fields: each(["SetID", "Sets"], judgedBy("stream.index")) },
];

/**
 * Whatever a business adds to its request is a term of it, unless a later row says otherwise.
 * Only the `current` edition has tables that say what each answer holds.
 */
export function szseFields(forms: readonly Schema[], current: boolean): FieldTable {
  const requestForms = forms.filter(({ from, layout }) => from === "oms" && "ApplID" in layout);
  const added = [...new Set(requestForms.flatMap(({ layout }) => Object.keys(layout).flatMap(bothNames)))];
  return [
    ...terms(added, { ...inferredEcho, ifGiven: true }),
    ...(current ? laterEchoes(added) : []),
    ...notices,
    ...commonFields,
    ...cancels([...added, "Price", "OrderQty"]),
    ...session,
    ...requests,
    ...reportFields,
    ...(current ? [...laterSession, ...laterReportFields, ...laterNotices] : []),
    ...parties,
  ];
}
