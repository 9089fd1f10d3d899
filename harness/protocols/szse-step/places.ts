/** Which of STEP's lists holds each party of a form: the notes to 4.2.1, 4.3.1, 4.4.1 and 4.6.1. */
import type { Fields, Layout } from "../../wire/schema.ts";
import type { Form } from "../szse/trading/stamps.ts";
import { HANDLING, REPORT_TYPE } from "../szse/trading/families.ts";
import type { Names } from "../translate.ts";
import { nestedParties, parties, rootParties, slots, slotsIn, type PartyList, type Slot } from "./parties.ts";

export interface Place {
  readonly list: PartyList;
  readonly slots: readonly Slot[];
  /** The entry of a group that holds the list, where the message itself does not. */
  readonly within?: readonly [group: string, entry: number];
  /** That entry's own fields, each with Binary's name for it. */
  readonly fields?: Names;
}

const account = { AccountID: 5, BranchID: 4001 };
const member = { MemberID: 7, InvestorID: 4003, TraderCode: 12 };
const otherMember = { CounterpartyMemberID: 20, CounterpartyInvestorID: 4004, CounterpartyTraderCode: 37 };
const submitter = { SubmittingMemberID: 6, SubmittingInvestorID: 4005, SubmittingTraderCode: 36 };
const otherAccount = { CounterpartyPBUID: 17, CounterpartyAccountID: 39, CounterpartyBranchID: 4002 };

const own = slots({
  SubmittingPBUID: 1,
  ...account,
  ClearingFirm: 4,
  Tenderer: 4003,
  ContractAccountCode: 38,
  FundPBUID: 38,
  TransfereePBUID: 40,
  CounterpartyPBUID: 17,
  DisposalPBU: 17,
  DisposalAccountID: 39,
  LenderPBU: 17,
  LenderAccountID: 39,
  DeductionPBU: 17,
  DeductionAccountID: 39,
  ...member,
});
const reporting = slots({ ReportingPBUID: 27 });
const counterparty = slots(otherMember);

/** Binary's groups of parties. STEP has an entry of CounterInfos for each of their entries. */
export const counterInfoGroups: Readonly<Record<string, readonly Slot[]>> = {
  Accounts: slots({ MarketID: 22, PBUID: 17, AccountID: 39 }),
  Counterparties: counterparty,
};

const captureRoot = slots({ SubmittingPBUID: 1, ClearingFirm: 4, OrigSubmittingPBUID: 13, ReportingPBUID: 27 });
const side = (entry: number, roles: Record<string, number>, fields: Names): Place => ({
  list: parties,
  slots: slots(roles),
  within: ["Sides", entry],
  fields,
});

const oneSide: readonly Place[] = [
  { list: rootParties, slots: captureRoot },
  side(0, { PBUID: 1, ...account, ...otherAccount, ...submitter, ...member, ...otherMember }, { Side: "Side" }),
];

/** One report has both parties, each on a side of its own. */
const twoSides: readonly Place[] = [
  { list: rootParties, slots: captureRoot },
  side(0, { PBUID: 1, ...account, ExecutingTrader: 12 }, { Side: "Side" }),
  side(
    1,
    { CounterpartyPBUID: 1, CounterpartyAccountID: 5, CounterpartyBranchID: 4001, CounterpartyExecutingTrader: 12 },
    { Side: "OtherSide" },
  ),
];
const TWO_SIDED: readonly unknown[] = ["080", "090", "100", "110"];

/** A third party reports a purchase and a sale. Binary has the buyer as its own side. */
const claim: readonly Place[] = [
  { list: rootParties, slots: [...captureRoot, ...slots({ ...account, ...submitter })] },
  side(
    0,
    { MemberID: 20, InvestorID: 4004, TraderCode: 37 },
    {
      Side: "Side",
      SideLastQty: "LastQty",
      SideClearingTradePrice: "LastPx",
      SideMemo: "Memo",
      SideConfirmID: "ConfirmID",
    },
  ),
  side(1, otherMember, {
    Side: "OtherSide",
    SideLastQty: "CounterpartyLastQty",
    SideClearingTradePrice: "CounterpartyLastPx",
    SideMemo: "CounterpartyMemo",
    SideConfirmID: "CounterpartyConfirmID",
  }),
];

/** `fields` may be either wire's, which name these alike. */
function capturePlaces({ family }: Form, fields: Fields): readonly Place[] {
  if (TWO_SIDED.includes(fields["ApplID"])) return twoSides;
  const sides = fields["Sides"];
  if (Array.isArray(sides)) return sides.length > 1 ? claim : oneSide;

  const opensClaim =
    fields["TradeHandlingInstr"] === HANDLING.claim && fields["TradeReportType"] === REPORT_TYPE.submit;
  const confirmsClaim = family === "TradeConfirmation" && Boolean(fields["CounterpartyLastQty"]);
  return opensClaim || confirmsClaim ? claim : oneSide;
}

function plainPlaces({ family, schema: { layout } }: Form): readonly Place[] {
  const list = family.includes("QuoteRequest") ? rootParties : parties;
  if (!family.startsWith("Forwarded")) {
    return [{ list, slots: slotsIn(layout, [...own, ...counterparty, ...reporting]) }];
  }
  return [
    { list, slots: slotsIn(layout, [...own, ...reporting]) },
    { list: nestedParties, slots: slotsIn(layout, counterparty), within: ["CounterInfos", 0] },
  ];
}

const known = new WeakMap<Layout, readonly Place[]>();

export function placesOf(form: Form, fields: Fields): readonly Place[] {
  const { layout } = form.schema;
  if ("TradeReportID" in layout) return capturePlaces(form, fields);
  let places = known.get(layout);
  if (!places) {
    places = plainPlaces(form);
    known.set(layout, places);
  }
  return places;
}
