/** SZSE trading, which is the same in Binary and STEP. */
import type { Fields } from "../../wire/schema.ts";
import { UNPARTITIONED } from "../profile.ts";
import { hasValues, type Business, type OrderCheck, type OrderType, type Protocol } from "../protocol.ts";
import { TRADING_RULES } from "../trading-rules.ts";
import { isWeak } from "../wire-protocol.ts";
import { byFaq, byOne, byTwo, logoutCodes, unconfirmed } from "./session-terms.ts";
import { places } from "./trading-businesses.ts";
import type { TradingDialect } from "./trading-dialect.ts";
import { szseFields } from "./fields.ts";
import type { Schema } from "../../wire/schema.ts";

const combination = (TimeInForce: string, OrdType: string, MaxPriceLevels: number): Fields => ({
  TimeInForce,
  OrdType,
  MaxPriceLevels,
  MinQty: 0n,
});

/** The table of 4.2.3. */
const orderTypes: readonly OrderType[] = [
  { name: "limit", terms: combination("0", "2", 0), price: "limit", remainder: "rests" },
  { name: "immediate-or-cancel", terms: combination("3", "1", 0), price: "market", remainder: "cancelled" },
  { name: "best-five-cancel", terms: combination("3", "1", 5), price: "market", levels: 5, remainder: "cancelled" },
  {
    name: "fill-or-kill",
    terms: { TimeInForce: "3", OrdType: "1", MaxPriceLevels: 0 },
    price: "market",
    remainder: "cancelled",
    whole: "MinQty",
  },
  { name: "own-best", terms: combination("0", "U", 0), price: "own-best", remainder: "rests" },
  { name: "counterparty-best", terms: combination("0", "1", 1), price: "counterparty-best", remainder: "rests" },
];

const unlisted = (name: string, counterexample: Fields): OrderCheck => ({
  requirement: "order.type",
  name,
  field: "OrdType",
  counterexample,
  wanted: "2, or with TimeInForce, MaxPriceLevels and MinQty one of the five combinations",
  holds: (order, { id }) =>
    id !== "010" ||
    order.OrdType === "2" ||
    orderTypes.some(({ terms, whole }) => hasValues(order, terms) && (!whole || order["MinQty"] === order.OrderQty)),
});

const checks: readonly OrderCheck[] = [
  {
    requirement: "order.values",
    name: "side",
    field: "Side",
    wanted: "1 or 2",
    counterexample: { Side: "9" },
    holds: ({ Side }, { trades }) => trades !== "book" || Side === "1" || Side === "2",
  },
  {
    requirement: "order.values",
    name: "zero-quantity",
    field: "OrderQty",
    wanted: "more than 0",
    counterexample: { OrderQty: 0n },
    holds: ({ OrderQty }, { trades }) => (trades !== "book" && trades !== "paired") || OrderQty > 0n,
  },
  unlisted("market-for-the-day", combination("0", "1", 0)),
  unlisted("three-price-levels", combination("3", "1", 3)),
  unlisted("own-best-immediate-or-cancel", combination("3", "U", 0)),
  unlisted("part-minimum", { ...combination("3", "1", 0), MinQty: 1n }),
];

/** A repo's maturity is reported on a later day, under the first day's ClOrdID (4.2.6). */
const MATURITY = "029";

type Shared = Pick<
  Protocol,
  "codes" | "codesUnconfirmed" | "editions" | "streams" | "timetable" | "trading" | "citations"
>;

export function tradingTerms(listed: readonly Business[], dialect: TradingDialect, schemas: readonly Schema[]): Shared {
  const businesses = listed.map((business) => ({
    ...business,
    unconfirmed: isWeak(dialect.requestSchema(business.id)!.basis),
  }));
  return {
    codes: { ...logoutCodes, badBusiness: 20101, notOpen: 20104, duplicate: 20099, badClOrdId: 20106 },
    codesUnconfirmed: true,
    editions: [UNPARTITIONED],
    streams: {
      byPbu: false,
      success: 0,
      indexLimit: 10n ** 18n,
      groupsPerSync: 1000,
      endTakesIndex: undefined,
      largestPartition: 9999,
    },
    // 5.3
    timetable: {
      callAuctions: [["09:15", "09:25"]],
      continuous: [
        ["09:30", "11:30"],
        ["13:00", "15:00"],
      ],
      preOpenSeconds: 3,
    },
    trading: {
      places,
      businesses,
      orderTypes,
      checks,
      orderDefaults: { OwnerType: 1, ClearingFirm: "01" },
      cancelRepeats: ["BizID", "BizPbu", "SecurityID"],
      cancelCopies: [
        "Side",
        "OrderQty",
        "Price",
        "OwnerType",
        "ClearingFirm",
        "Account",
        "BranchID",
        "DesignationInstruction",
        "TransfereePBUID",
        "TradeReportType",
        "TradeHandlingInstr",
        "ConfirmID",
      ],
      fields: szseFields(schemas),
      userInfoWidth: 8,
      ordStatus: { accepted: "0", partlyFilled: "1", filled: "2", cancelled: "4", rejected: "8" },
      creditTags: { open: "2", close: "3" },
      reportsAutoCancel: true,
      refusesInReports: true,
      sample: { pbu: "000100", account: "0100004698", creditAccount: "0600004698", branch: "AA" },
      // 4.2.4
      idSpace: ({ BizID }) => (BizID === MATURITY ? MATURITY : BizID.slice(0, 2)),
    },
    citations: {
      "field.required": "4.2.4, 6.1.1.1",
      "field.clock": "6.1, 7.1",
      "field.unique": "4.1.2",
      "logon.reply-values": "8.1",
      "order.echo-inferred": unconfirmed("6.1, 7.1"),
      "order.send": "4.2.1, 6.1.1.1",
      "order.outcome": "4.2.5, 5.4.1",
      "order.follow": "4.2.4, 4.2.5, 5.4",
      "order.answer": "4.2.5, 5.4.1",
      "order.business": "4.2.1, 4.2.2",
      "order.refuse-business": byFaq(),
      "order.values": "4.2.1, 4.2.3",
      "order.type": "4.2.3",
      "order.echo": "6.1.1, 7.1.1",
      "order.user-info": byFaq(),
      "order.status": "5.4, 5.5",
      "order.lifecycle": "5.4",
      "order.progress": "5.4",
      "order.rejected": "5.4.1",
      "margin.tags": "4.2.8",
      "market.immediate-or-cancel": "4.2.3",
      "market.best-five-cancel": "4.2.3",
      "market.fill-or-kill": "4.2.3",
      "market.own-best": "4.2.3",
      "market.counterparty-best": "4.2.3",
      "trade.quantity": "5.4.1",
      "trade.price": "5.4.1, 6.1.1.3",
      "trade.order-id": "4.1.2, 6.1.1.3",
      "trade.unique-id": "4.2.5",
      "trade.read": "5.4.1",
      "cancel.succeeds": "5.4.2",
      "cancel.fails": "5.4.3 to 5.4.5",
      "cancel.status": "5.4.3 to 5.4.5",
      "cancel.quantity": "5.4.3",
      "cancel.repeat": byOne(),
      "duplicate.refuse": "4.2.4",
      "duplicate.scope": "4.2.4",
      "duplicate.by-business": "4.2.4",
      "duplicate.avoid": "4.2.4",
      "quote.trade": "6.1.2",
      "quote.replace": byFaq(),
      "capture.states": "5.5",
      "repo.maturity-date": "4.2.6",
      "repo.maturity-report": "4.2.6",
      "repo.maturity-sent": "4.2.6",
      "etf.components": "4.2.7",

      "platform.announce": byFaq("5.3"),
      "platform.notify": "5.3",
      "platform.refuse": "5.3",
      "platform.id-stays-free": byFaq("5.3"),
      "platform.timetable": "5.3",
      "platform.obey": "5.3",
      "stream.announce": byOne(),
      "stream.long": byTwo(),
      "stream.own": byTwo(),
      "stream.index": byTwo(),
      "stream.replay": byTwo(),
      "sync.first": byFaq(),
      "sync.from-index": byFaq(),
      "sync.all": byFaq(),
      "sync.index-limit": byFaq(undefined, "oms"),
      "end.send": byFaq(),
      "end.index": unconfirmed(),
      "end.final": byFaq(),
      "end.read": unconfirmed(),
      "day.complete": "4.2.4, 5.4",
      "day.volume": byFaq("4.2.4"),
      "trade.priority": { section: "4.2.3", basis: TRADING_RULES },
      "recovery.keep": byFaq(),
      "recovery.no-gap": byFaq(),
      "recovery.orders": byFaq("4.2.4"),
      "recovery.same-id": "4.2.4",
      "recovery.repeats": unconfirmed(),
      "recovery.persist": unconfirmed(),
    },
  };
}
