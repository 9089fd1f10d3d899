/** What the notes to the tables of chapter 4 say of a request's values. */
import { say } from "../../../base/wording.ts";
import type { Fields } from "../../../wire/schema.ts";
import { BUY, SELL, type Order, type Terms } from "../../message.ts";
import { isOfType, type Business, type OrderCheck } from "../../protocol.ts";
import { amount } from "./business.ts";
import { isWholeStep } from "./contracts.ts";
import { HANDLING, REPORT_TYPE, TRANS_TYPE } from "./families.ts";
import { combination, limit, orderTypes } from "./order-types.ts";

function hasListedType(order: Order, { id, orderTypes: own = [] }: Business): boolean {
  if (id === "010" || id === "040") return [...orderTypes, ...own].some((type) => isOfType(order, type));
  if (id === "020") return isOfType(order, limit);
  return (order.OrdType ?? "2") === "2";
}

function unlisted(name: string, counterexample: Terms): OrderCheck {
  return {
    requirement: "order.type",
    name,
    field: "OrdType",
    wanted: say(
      "with TimeInForce, MaxPriceLevels and MinQty, an order type that the business has",
      "与 TimeInForce、MaxPriceLevels、MinQty 构成该业务支持的委托类型",
    ),
    counterexample,
    holds: hasListedType,
  };
}

/** A business that has no Side has no term for it. */
function hasItsSide({ Side }: Order, { sides = [BUY, SELL], terms = {} }: Business): boolean {
  return sides.includes(Side) || ("Side" in terms && terms.Side === undefined);
}

export const orderChecks: readonly OrderCheck[] = [
  {
    requirement: "order.values",
    name: "side",
    field: "Side",
    wanted: say("1 or 2", "1 或 2"),
    counterexample: { Side: "9" },
    holds: (order, business) => business.trades !== "book" || hasItsSide(order, business),
  },
  {
    requirement: "order.values",
    name: "zero-quantity",
    field: "OrderQty",
    wanted: say("more than 0", "大于 0"),
    counterexample: { OrderQty: 0n },
    holds: ({ OrderQty }, { trades }) => OrderQty > 0n || (trades !== "book" && trades !== "paired"),
  },
  unlisted("market-for-the-day", combination("0", "1", 0)),
  unlisted("three-price-levels", combination("3", "1", 3)),
  unlisted("own-best-immediate-or-cancel", combination("3", "U", 0)),
  unlisted("part-minimum", { ...combination("3", "1", 0), MinQty: 1n }),
  unlisted("limit-immediate-or-cancel", combination("3", "2", 0)),
  {
    requirement: "order.fixed-values",
    name: "fixed-side",
    field: "Side",
    wanted: say("one that the business has, which is 1 for an instruction", "该业务支持的方向，指令类申报为 1"),
    business: "conversion",
    counterexample: { Side: SELL },
    holds: (order, business) => business.trades === "book" || hasItsSide(order, business),
  },
];

const isBlank = (value: Fields[string]): boolean => value === undefined || value === "";

function carriesItsFields(order: Fields, { extension = {} }: Business): boolean {
  const own: Fields = extension;
  return ALWAYS.every((name) => isBlank(own[name]) || !isBlank(order[name]));
}

/** Every request of a business that has one of these must carry it. */
const ALWAYS: readonly (keyof Terms)[] = [
  "ContractAccountCode",
  "Tenderer",
  "DisposalPBU",
  "DisposalAccountID",
  "LenderPBU",
  "LenderAccountID",
  "DeductionPBU",
  "DeductionAccountID",
  "FundPBUID",
  "SecondaryOrderID",
  "SecondaryExecID",
  "MemberID",
  "InvestorID",
  "TraderCode",
];

/** TradeReportType and TradeReportTransType of a new report, then of an answer to a forwarded one (7.2). */
function isListedCapture({ TradeHandlingInstr, TradeReportType, TradeReportTransType }: Order, row: Business): boolean {
  const modes = [row.terms, row.extension, row.further].map((terms) => terms?.TradeHandlingInstr).filter(Boolean);
  if (modes.length === 0) return true;
  // STEP lets it be left out.
  if (TradeHandlingInstr !== undefined && !modes.includes(TradeHandlingInstr)) return false;
  if (TradeReportType === REPORT_TYPE.submit) return TradeReportTransType === TRANS_TYPE.fresh;
  const answers = TradeReportType === REPORT_TYPE.accept || TradeReportType === REPORT_TYPE.decline;
  return answers && TradeReportTransType === TRANS_TYPE.replace && row.negotiation === "capture";
}

/** The businesses for which both documents demand a ConfirmID, whoever the investor is. */
const CONFIRMED = ["052", "053", "071", "320", "430"];
/** A BidTransType. */
const BOOKING = 1;

const ONE_YUAN = amount("1");

function namesNoMember(order: Fields): boolean {
  return Object.keys(order).every((name) => !/MemberID$|Investor|TraderCode$/.test(name) || isBlank(order[name]));
}

function isHongKongOrder({ TimeInForce, LotType, StopPx, MaxPriceLevels, MinQty }: Order): boolean {
  const timed = TimeInForce === "0" || (TimeInForce === "9" && LotType !== "1");
  return timed && !StopPx && !MaxPriceLevels && !MinQty;
}

/** These are of fields or businesses that the guide of 2014 lacks. */
export const laterOrderChecks: readonly OrderCheck[] = [
  {
    requirement: "order.extension",
    name: "contract-account",
    field: "ApplID",
    wanted: say(
      "a request with every account, PBU and party that its business adds",
      "该业务要求的账户、交易单元和参与方均已填写的申报",
    ),
    business: "option",
    counterexample: { ContractAccountCode: "" },
    holds: carriesItsFields,
  },
  {
    requirement: "order.extension",
    name: "position-effect",
    field: "PositionEffect",
    wanted: say(
      "O or C, on an option order and on each side of a quote that has a size",
      "期权订单以及报价中有数量的每一方均填 O 或 C",
    ),
    business: "quote",
    counterexample: { BidPositionEffect: "" },
    holds: (order, { id }) => {
      if (id === "040") return Boolean(order.PositionEffect) && order.CoveredOrUncovered !== undefined;
      const bid = !order.BidSize || Boolean(order.BidPositionEffect);
      const offer = !order.OfferSize || Boolean(order.OfferPositionEffect);
      return id !== "041" || (bid && offer);
    },
  },
  {
    requirement: "order.extension",
    name: "confirm-id",
    field: "ConfirmID",
    wanted: say("the number that the two sides agreed", "双方约定的约定号"),
    business: "negotiated-pair",
    counterexample: { ConfirmID: "" },
    holds: ({ ConfirmID }, { id }) => !CONFIRMED.includes(id) || Boolean(ConfirmID),
  },
  {
    requirement: "order.extension",
    name: "bidding-number",
    field: "SecondaryOrderID",
    wanted: say("the number of the bidding, to open it or to bid", "竞买发起和应价申报填写竞买场次编号"),
    business: "bond-bidding",
    counterexample: { BidTransType: 3 },
    holds: ({ BidTransType = BOOKING, SecondaryOrderID }) => BidTransType === BOOKING || Boolean(SecondaryOrderID),
  },
  {
    requirement: "order.extension",
    name: "contract-step",
    field: "TrdType",
    wanted: say(
      "a step of the business's contract, with the fields that this step must have",
      "该业务的成交申报业务类别，且该类别要求的字段均已填写",
    ),
    business: "stock-pledge",
    counterexample: { TrdType: 1002 },
    holds: isWholeStep,
  },
  {
    requirement: "order.fixed-values",
    name: "own-pbu",
    field: "PBUID",
    wanted: say("the submitting PBU, in a report for one party", "单方成交申报中填写申报交易单元"),
    business: "negotiated-pair",
    counterexample: { PBUID: "000999" },
    holds: ({ PBUID, BizPbu }, { id, trades, negotiation }) =>
      (trades !== "paired" && negotiation !== "capture") || id === "41A" || (PBUID ?? BizPbu) === BizPbu,
  },
  {
    requirement: "order.fixed-values",
    name: "capture-mode",
    field: "TradeHandlingInstr",
    wanted: say(
      "with TradeReportType and TradeReportTransType, a step of the business's mode",
      "与 TradeReportType、TradeReportTransType 构成该业务申报模式中的一个步骤",
    ),
    business: "negotiated-pair",
    counterexample: { TradeHandlingInstr: HANDLING.passThrough },
    holds: isListedCapture,
  },
  {
    requirement: "order.fixed-values",
    name: "resale-members",
    field: "MemberID",
    wanted: say(
      "blank in a resale, as every member, investor and trader is",
      "回售转售申报的交易商、交易主体和交易员均填全空格",
    ),
    business: "bond-resale",
    counterexample: { MemberID: "000001" },
    holds: (order, { id }) => id !== "430" || namesNoMember(order),
  },
  {
    requirement: "order.fixed-values",
    name: "fund-amount",
    field: "CashOrderQty",
    wanted: say("whole yuan with OrderQty 0, to subscribe", "申购时为整数元，且 OrderQty 为 0"),
    business: "fund",
    counterexample: { Side: "D", CashOrderQty: amount("1000.5"), OrderQty: 0n },
    holds: ({ Side, CashOrderQty = 0n, OrderQty }, { id }) =>
      id !== "170" || Side !== "D" || (CashOrderQty > 0n && CashOrderQty % ONE_YUAN === 0n && OrderQty === 0n),
  },
  {
    requirement: "order.fixed-values",
    name: "odd-lot-at-crossing",
    field: "TimeInForce",
    wanted: say(
      "0, or 9 for a round lot, with StopPx, MaxPriceLevels and MinQty 0",
      "0，整手订单也可为 9，且 StopPx、MaxPriceLevels 和 MinQty 为 0",
    ),
    business: "hong-kong",
    counterexample: { LotType: "1", TimeInForce: "9" },
    holds: (order, { id }) => id !== "630" || isHongKongOrder(order),
  },
  {
    requirement: "order.fixed-values",
    name: "voting-proposal",
    field: "VotingProposal",
    wanted: say("from 1 to 99, or 100 for all proposals", "1 至 99，总议案为 100"),
    business: "vote",
    counterexample: { VotingProposal: 101 },
    holds: ({ VotingProposal = 1 }) => VotingProposal >= 1 && VotingProposal <= 100,
  },
  {
    requirement: "order.fixed-values",
    name: "password-security",
    field: "SecurityID",
    wanted: say("369991 or 369999", "369991 或 369999"),
    business: "password",
    counterexample: { SecurityID: "369990" },
    holds: ({ SecurityID }, { id }) => !id.startsWith("24") || SecurityID === "369991" || SecurityID === "369999",
  },
];
