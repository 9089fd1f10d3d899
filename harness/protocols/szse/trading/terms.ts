/** SZSE trading, which is the same in Binary and STEP. */
import type { Layout, Schema } from "../../../wire/schema.ts";
import type { Terms } from "../../message.ts";
import type { Business, MessageCheck, Protocol, SessionTerms } from "../../protocol.ts";
import type { RejectCodes } from "../../reject-codes.ts";

import { dictionary } from "../dictionary/fields.ts";
import { logoutCodes } from "../session-terms.ts";
import { FIXED_INCOME, places, quantity, sample } from "./business.ts";
import { businesses } from "./businesses.ts";
import { contractNumbers } from "./contracts.ts";
import type { TradingDialect } from "./dialect.ts";
import type { Form } from "./stamps.ts";
import { flows } from "./families.ts";
import { szseFields, withoutPartitions } from "./fields.ts";
import {
  distinctPartitions,
  fixedBlanks,
  listedValues,
  marginItems,
  refusalNamesRequest,
  reportingPbu,
} from "./message-checks.ts";
import { laterOrderChecks, orderChecks } from "./order-checks.ts";
import { orderTypes } from "./order-types.ts";

/** `1.00` has the businesses of the guide of 2014. `unpartitioned` has them as they were sent until July 2018. */
export type TradingEdition = "unpartitioned" | "1.00" | "1.32";

const IN_THE_GUIDE = [
  "010 020 040 041 120 130 140 150 151 230 170 180 181 190 191 200 210 240 241",
  "050 051 052 053 060 061 070 080 090 100 110",
].flatMap((ids) => ids.split(" "));

/** The terms that every order begins with. A business whose form lacks one has none. */
const USUAL: readonly (keyof Terms)[] = [
  "Account",
  "Side",
  "Price",
  "OrderQty",
  "OrdType",
  "TimeInForce",
  "MaxPriceLevels",
  "MinQty",
];

/** A form that has one of these may leave it blank. */
const OPTIONAL: Terms = {
  OrderRestrictions: "1E",
  Memo: "备注 memo",
  MemoEx: "扩展备注 ".repeat(30).trim(),
  SupplementaryAgreement: "补充约定 terms",
  Contactor: "联系人",
  ContactInfo: "0755 12345678",
};

const BLANK_UNLESS_ASKED: readonly (keyof Terms)[] = [
  ...(["StopPx", "MinQty", "MaxFloor", "BidSize", "OfferSize", "CashOrderQty", "SecondaryOrderID"] as const),
  ...(["TrdType", "TrdSubType", "TrdMatchID", "TradeReportRefID", "SecondaryExecID", "LastParPx"] as const),
  ...(["OrigTradeID", "OrigSubmittingPBUID", "OrigTradeReportID", "OrigTradeDate"] as const),
  ...(["SubstCash", "AllocSettlCurrAmt", "AccruedInterestAmt", "SettlCurrAmt"] as const),
  ...(["CounterpartyAccountID", "CounterpartyBranchID", "CounterpartyLastPx", "CounterpartyLastQty"] as const),
  ...(["QuoteRequestTransType", "VotingSubProposal"] as const),
];

function withItsForm(business: Business, { family, schema, names }: Form): Business {
  const has = new Set(Object.keys(schema.layout).map((name) => names[name] ?? name));
  const lacking = Object.fromEntries(USUAL.filter((name) => !has.has(name)).map((name) => [name, undefined]));
  const ownCancel = flows.some(({ request, transType }) => request === family && transType);
  const own = Object.keys({ ...business.terms, ...business.extension }) as (keyof Terms)[];
  return {
    ...business,
    terms: { ...lacking, ...business.terms },
    optional: Object.fromEntries(Object.entries(OPTIONAL).filter(([name]) => has.has(name))),
    grouped: !IN_THE_GUIDE.includes(business.id),
    refusesCancels: !business.cancellable && (ownCancel || family.endsWith("Order")),
    cancelCopies: ownCancel ? [...own, "Account", "BranchID", "Price", "CounterpartyPBUID"] : undefined,
  };
}

function businessesOf(edition: TradingEdition, dialect: TradingDialect): Business[] {
  const all = businesses.map((business) => withItsForm(business, dialect.requestForm(business.id)));
  const rank = ({ id, grouped }: Business): number => (grouped ? IN_THE_GUIDE.length : IN_THE_GUIDE.indexOf(id));
  all.sort((a, b) => rank(a) - rank(b));
  if (edition === "1.32") return all;

  // A driver for these editions is not asked for what the guide does not show.
  const earlier = all
    .filter(({ grouped }) => !grouped)
    .map((each) => ({ ...each, extension: undefined, fills: each.extension }));
  return edition === "1.00" ? earlier : earlier.map((business) => ({ ...business, partitions: [""] }));
}

export function versionTerms(
  edition: TradingEdition,
  current: string,
  unpartitioned: string,
): Pick<SessionTerms, "gatewayId" | "version" | "minimumVersion" | "takesOlderVersions"> {
  if (edition === "unpartitioned") return { gatewayId: "TGW", version: unpartitioned };
  const minimumVersion = { least: current, below: current.replace(/\d\.\d\d$/, "1.09") };
  return { gatewayId: "TGW", version: current, minimumVersion, takesOlderVersions: true };
}

const rejectCodes: RejectCodes = {
  causes: {
    invalid: 20106,
    duplicate: 20099,
    foreignPbu: 20105,
    outOfHours: 20006,
    notInCallAuction: 20006,
    cannotCancel: 20096,
    lapsed: 20046,
  },
  invalid: {
    Price: 20009,
    OrderQty: 20011,
    OrdType: 20076,
    TradeHandlingInstr: 20115,
    CashOrderQty: 20034,
    "no-such-order": 20097,
    "nothing-to-answer": 20130,
    "id-in-use": 20147,
    "terms-differ": 20031,
    "quote-withdrawn": 20075,
  },
};

const platforms = {
  1: "cash-auction",
  2: "general",
  3: "non-trading",
  4: "derivatives",
  5: "connect",
  6: "fixed-income",
};

/** A repo's maturity is reported on a later day, under the first day's ClOrdID (Binary 4.5.5.2). */
const MATURITY = "029";

/** Binary's fields, which STEP may have only as parties. */
function fieldsIn(forms: readonly Schema[]): Layout {
  const layouts = forms.map(({ layout }) => layout);
  const entries = layouts.flatMap((layout) =>
    Object.values(layout).flatMap((field) => ("layout" in field ? [field.layout] : [])),
  );
  return Object.assign({ BidDate: dictionary.TradeDate.binary }, ...entries, ...layouts) as Layout;
}

type Shared = Pick<
  Protocol,
  "codes" | "codesUnconfirmed" | "rejectCodes" | "furtherFields" | "streams" | "timetable" | "trading"
> & { readonly messageChecks: readonly MessageCheck[] };

export function tradingTerms(edition: TradingEdition, dialect: TradingDialect, forms: readonly Schema[]): Shared {
  const current = edition === "1.32";
  return {
    codes: {
      ...logoutCodes,
      badBusiness: 20101,
      notOpen: 20104,
      duplicate: 20099,
      badClOrdId: 20106,
      badPartition: 20106,
    },
    // Most refusals fit more than one code, so only the cases that are about a code demand it.
    codesUnconfirmed: true,
    rejectCodes,
    furtherFields: fieldsIn(forms),
    messageChecks: [
      distinctPartitions,
      ...(current ? [listedValues, fixedBlanks, reportingPbu, marginItems, refusalNamesRequest, contractNumbers] : []),
    ],
    streams: {
      byPbu: false,
      success: 0,
      indexLimit: 10n ** 18n,
      groupsPerSync: 1000,
      endTakesIndex: edition === "unpartitioned" ? undefined : true,
      largestPartition: 9999,
    },
    // Table 3-1, and the guide's 4.3.
    timetable: {
      callAuctions: [["09:15", "09:25"]],
      continuous: [
        ["09:30", "11:30"],
        ["13:00", "15:00"],
      ],
      preOpenSeconds: 3,
      sessions: current ? { platform: FIXED_INCOME, open: "200", closed: "600" } : undefined,
    },
    trading: {
      places,
      businesses: businessesOf(edition, dialect),
      platforms: current ? platforms : undefined,
      orderTypes,
      checks: current ? [...orderChecks, ...laterOrderChecks] : orderChecks,
      orderDefaults: { OwnerType: 1, ClearingFirm: "01" },
      blankUnlessAsked: current ? BLANK_UNLESS_ASKED : undefined,
      cancelRepeats: ["BizID", "BizPbu", "SecurityID"],
      cancelCopies: ["Side", "OrderQty", "OwnerType", "ClearingFirm"],
      // Binary 4.5.2, STEP 4.2.2.
      cancelUnchecked: current ? { OrderQty: quantity("7"), OrdCnfmID: "9999999999999999" } : undefined,
      fields: [...szseFields(forms, current), ...(edition === "unpartitioned" ? withoutPartitions : [])],
      userInfoWidth: 8,
      ordStatus: { accepted: "0", partlyFilled: "1", filled: "2", cancelled: "4", rejected: "8" },
      creditTags: { open: "2", close: "3" },
      reportsAutoCancel: true,
      refusesInReports: true,
      sample,
      // The guide 1.00, 4.2.4.
      idSpace: ({ BizID }) => (BizID === MATURITY ? MATURITY : BizID.slice(0, 2)),
    },
  };
}
