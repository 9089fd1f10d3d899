/** The businesses of the guide's tables 4.2.1 and 4.2.2 whose layout is known, each with a valid request. */
import { units } from "../../wire/decimal.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Business } from "../protocol.ts";

export const places = { price: 4, quantity: 2, amount: 4 } as const;

const [CASH_AUCTION, GENERAL, NON_TRADING, DERIVATIVES] = [1, 2, 3, 4];
const share = { id: "000001", price: "17.48", tick: "0.01", lot: "100" };
const option = { id: "90000001", price: "0.25", tick: "0.0001", lot: "1" };
/** Only the order books have these. */
const noType: Fields = { TimeInForce: undefined, MaxPriceLevels: undefined, MinQty: undefined };
const noOrder: Fields = { ...noType, OrdType: undefined };

function business(
  id: string,
  name: string,
  platform: number,
  trades: Business["trades"],
  rest: Partial<Business> = {},
): Business {
  const terms = { ...(trades === "book" ? {} : noType), ...rest.terms };
  return {
    id,
    name,
    platform,
    trades,
    cancellable: true,
    partitions: platform === CASH_AUCTION ? ["1", "2"] : ["3"],
    sample: share,
    ...rest,
    terms,
  };
}

function instruction(id: string, name: string, security: string, terms: Fields, cancellable = true): Business {
  return business(id, name, NON_TRADING, "never", {
    sample: { ...share, id: security, price: "1" },
    terms,
    cancellable,
  });
}

/** A message other than an order, that has none of an order's terms. */
function service(id: string, name: string, security: string, terms: Fields, cancellable: boolean): Business {
  return instruction(id, name, security, { ...noOrder, Side: undefined, Price: undefined, ...terms }, cancellable);
}

function capture(id: string, name: string, trades: "paired" | "later", terms: Fields = {}): Business {
  // 4.2.2 has a cancel for the first alone.
  const common = { ...noOrder, TradeReportType: 0, TradeHandlingInstr: "2", ConfirmID: "B0000001" };
  return business(id, name, GENERAL, trades, { terms: { ...common, ...terms }, cancellable: trades === "paired" });
}

/** 4.2.7's example: one component delivered, one in part for cash, and one wholly for cash. */
const basket = [
  ["000001", "1500", "0"],
  ["000002", "700", "6037.5"],
  ["000004", "0", "51357.136"],
].map(([UnderlyingSecurityID, delivered, cash]) => ({
  UnderlyingSecurityID,
  UnderlyingSecurityIDSource: "102",
  DeliveryQty: units(delivered!, places.quantity),
  SubstCash: units(cash!, places.amount),
}));

function dayAfter(date: number): number {
  const next = new Date(Date.UTC(Math.floor(date / 10_000), (Math.floor(date / 100) % 100) - 1, (date % 100) + 1));
  return Number(next.toISOString().slice(0, 10).replaceAll("-", ""));
}

/** The password service has moved: `activation` and the next ApplID are its two. */
export function tradingBusinesses(activation: string): Business[] {
  return [
    business("010", "cash-auction", CASH_AUCTION, "book"),
    business("020", "repo", CASH_AUCTION, "book", {
      sample: { id: "131810", price: "2", tick: "0.005", lot: "10" },
      adds: ({ kind, TradeDate }) => (kind === "trade" ? { MaturityDate: dayAfter(TradeDate as number) } : undefined),
    }),
    business("040", "option", DERIVATIVES, "book", {
      sample: option,
      terms: { PositionEffect: "O", CoveredOrUncovered: 1 },
    }),
    business("041", "quote", DERIVATIVES, "quote", {
      // A quote is withdrawn by another, of size 0.
      sample: option,
      cancellable: false,
      terms: {
        ...noOrder,
        Side: undefined,
        Price: undefined,
        OrderQty: undefined,
        OwnerType: 105,
        QuoteType: 1,
        BidPositionEffect: "O",
        OfferPositionEffect: "O",
      },
    }),

    {
      ...instruction("120", "etf-creation", "159901", { Side: "D" }, false),
      adds: ({ kind }) => (kind === "accepted" ? { Securities: basket } : undefined),
    },
    instruction("130", "issue", "001301", {}),
    instruction("140", "rights", "080001", {}),
    instruction("150", "conversion", "127001", { Side: "2", ShareProperty: "00" }),
    instruction("151", "put-back", "127001", { Side: "2", ShareProperty: "00" }),
    instruction("160", "warrant-exercise", "031001", {}),
    instruction("170", "fund", "160105", { Side: "E" }),
    instruction("180", "tender", "000001", { Side: "2" }),
    instruction("181", "tender-withdrawal", "000001", { Side: "2" }),
    instruction("190", "pledge", "101901", { Side: "2" }, false),
    instruction("191", "pledge-release", "101901", {}, false),
    service("200", "custody-transfer", "000001", { DesignationInstruction: "3", TransfereePBUID: "000200" }, true),
    service("210", "vote", "369501", { VotingProposal: 1, VotingPreference: "1" }, false),
    service(activation, "password", "369999", { OrderQty: undefined, ValidationCode: "123456" }, false),
    service(
      `${Number(activation) + 1}`,
      "password-reset",
      "369999",
      { OrderQty: undefined, ValidationCode: "123456" },
      false,
    ),

    business("050", "interest", GENERAL, "never", { terms: noOrder }),
    business("051", "negotiated-offer", GENERAL, "later"),
    business("052", "negotiated-hit", GENERAL, "later", { terms: { ConfirmID: "B0000002" }, cancellable: false }),
    capture("053", "negotiated-pair", "paired"),
    business("060", "block-at-close", GENERAL, "later"),
    business("061", "block-at-average", GENERAL, "later"),
    business("070", "lending", GENERAL, "later", {
      terms: { Side: "F", ExpirationDays: 7, ExpirationType: 1, ShareProperty: "00" },
    }),
    capture("080", "asset-management", "later"),
    capture("090", "stock-pledge", "later"),
    capture("100", "agreed-repurchase", "later"),
    capture("110", "quoted-repo", "later"),
  ];
}
