/** SSE TDGW (options) 1.0: the tables of 2.2 and 3.2.1, with a valid request of each business. */
import { units } from "../../wire/decimal.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Business, Hours } from "../protocol.ts";
import { NO_CONTRACT } from "./envelope.ts";

export const places = { price: 4, quantity: 0, amount: 2 } as const;

const [CALL, PUT, UNDERLYING] = ["10000001", "10000002", "510050"];
const contract = { id: CALL, price: "0.25", tick: "0.0001", lot: "1", multiplier: 10_000 };
const shares = { ...contract, id: UNDERLYING, lot: "10000" };
const until = (close: string): Hours[] => [
  ["09:15", "09:25"],
  ["09:30", "11:30"],
  ["13:00", close],
];

/** Only an option order has these. */
const noTerms: Fields = { Side: undefined, Price: undefined, OrdType: undefined, TimeInForce: undefined };
const combinationLegs = [
  { LegSecurityID: CALL, LegSide: "L", CoveredOrUncovered: "", LegOrderQty: 1n },
  { LegSecurityID: "10000003", LegSide: "S", CoveredOrUncovered: "", LegOrderQty: 1n },
];
const exerciseLegs = [CALL, PUT].map((LegSecurityID) => ({ LegSecurityID, LegOrderQty: 1n }));

export const businesses: readonly Business[] = [
  {
    id: "OTO",
    name: "order",
    trades: "book",
    cancellable: true,
    partitions: ["300"],
    hours: until("15:00"),
    terms: { PositionEffect: "O", CoveredOrUncovered: "" },
    // 4.3.1.1, note 3.
    forms: {
      close: { PositionEffect: "C" },
      "covered-open": { Side: "2", CoveredOrUncovered: "1" },
      "covered-close": { Side: "1", PositionEffect: "C", CoveredOrUncovered: "1" },
    },
    sample: contract,
  },
  {
    id: "OQO",
    name: "quote",
    trades: "quote",
    cancellable: true,
    partitions: ["300"],
    hours: until("15:00"),
    terms: { ...noTerms, OrderQty: undefined, OwnerType: 105, BidPositionEffect: "O", OfferPositionEffect: "O" },
    forms: {
      "bid-closes": { BidPositionEffect: "C" },
      "offer-closes": { OfferPositionEffect: "C" },
      "bid-only": { OfferPx: 0n, OfferSize: 0n },
      "offer-only": { BidPx: 0n, BidSize: 0n },
      "bid-only-closes": { OfferPx: 0n, OfferSize: 0n, BidPositionEffect: "C" },
      "offer-only-closes": { BidPx: 0n, BidSize: 0n, OfferPositionEffect: "C" },
    },
    // 4.4.1.10: a response always has both sides, if only to say that nothing was withdrawn, and no price without a size.
    adds: ({ BidSize, BidPx, OfferSize, OfferPx }) => ({
      Orders: [{ Side: "1" }, { Side: "2" }],
      BidPx: BidSize ? BidPx : 0n,
      OfferPx: OfferSize ? OfferPx : 0n,
    }),
    sample: contract,
  },
  {
    id: "OTU",
    name: "lock",
    trades: "never",
    cancellable: false,
    partitions: ["300"],
    hours: until("15:00"),
    terms: { ...noTerms, Side: "Z" },
    forms: { unlock: { Side: "Y" } },
    sample: shares,
  },
  {
    id: "OTE",
    name: "exercise",
    trades: "never",
    cancellable: true,
    partitions: ["301"],
    terms: noTerms,
    sample: contract,
  },
  {
    id: "OCE",
    name: "combined-exercise",
    securityOptional: true,
    trades: "never",
    cancellable: true,
    partitions: ["301"],
    terms: { ...noTerms, Legs: exerciseLegs },
    sample: contract,
  },
  {
    id: "OTT",
    name: "transfer",
    trades: "never",
    cancellable: true,
    partitions: ["301"],
    terms: { ...noTerms, ExerciseMethod: "Z" },
    forms: { return: { ExerciseMethod: "R" } },
    sample: shares,
  },
  {
    id: "OML",
    name: "combination",
    trades: "confirmed",
    cancellable: false,
    partitions: ["302"],
    hours: until("15:15").slice(1),
    terms: { ...noTerms, Side: "B", SecondaryOrderID: "", Legs: combinationLegs },
    forms: { split: { Side: "C", SecondaryOrderID: "2015040300000001" } },
    // 4.4.1.9: the trade's id begins with 9, and a new combination is given a code of the date and a serial number.
    adds: ({ kind, Side, TradeDate, SecurityID }, serial) =>
      kind === "trade"
        ? {
            TrdCnfmID: `9${String(serial).padStart(15, "0")}`,
            ...(Side === "B" &&
              SecurityID !== "ZBD" && { SecondaryOrderID: `${TradeDate as number}${String(serial).padStart(8, "0")}` }),
          }
        : undefined,
    sample: { ...contract, id: "CNSJC" },
  },
  {
    id: "OMR",
    name: "margin-inquiry",
    trades: "query",
    cancellable: false,
    partitions: [],
    terms: { ...noTerms, OrderQty: undefined, Account: undefined, MarginAccount: "040000000000123450".padEnd(25, "0") },
    adds: () => ({
      MarginAmts: [22, 101].map((MarginAmtType) => ({ MarginAmt: units("1000000", places.amount), MarginAmtType })),
    }),
    sample: { ...contract, id: NO_CONTRACT },
  },
];
