/** A gateway's faults in matching orders and reporting their trades. */
import { cites, type Business, type OrderType } from "../../../protocols/protocol.ts";
import type { RequirementId } from "../../../catalogue/index.ts";
import {
  altersOutbound,
  withProtocolData,
  fault,
  only,
  overrideMethod,
  type Faults,
  type Mutation,
} from "../mutations.ts";

function changesBusinesses(change: (business: Business) => Partial<Business>): Mutation {
  return (parts) => {
    const securities = parts.profile.securities.map((security) => ({
      ...security,
      business: { ...security.business, ...change(security.business) },
    }));
    return { ...parts, profile: { ...parts.profile, securities } };
  };
}

export function matchesAs(name: string, change: Partial<OrderType>): Mutation {
  return (parts) => ({
    ...parts,
    match: (book, order, type) => parts.match(book, order, type.name === name ? { ...type, ...change } : type),
  });
}

/** A market order that should lapse rests at its protection price. */
function restsInEmptyBook(name: string): Mutation {
  return (parts) => ({
    ...parts,
    match(book, order, type) {
      const right = parts.match(book, order, type);
      return type.name === name ? { ...right, restsAt: right.restsAt ?? order.Price } : right;
    },
  });
}

const MARKET_TYPES = ["best-five-cancel", "best-five-limit", "own-best", "counterparty-best"];

export const gatewayTrades: Faults = [
  fault(
    "leaves-qty-stuck",
    "trade.quantity",
    altersOutbound("trade", ({ OrderQty }) => ({ LeavesQty: OrderQty })),
  ),
  fault(
    "always-filled",
    "trade.quantity",
    altersOutbound("trade", (_, { protocol }) => ({ OrdStatus: protocol.trading.ordStatus.filled })),
  ),
  fault("trades-through-the-limit", "trade.price", (parts) => ({
    ...parts,
    match: (book, order, type) => ({ ...parts.match(book, { ...order, Price: 0n }, type), restsAt: order.Price }),
  })),
  fault(
    "amount-off-by-ten",
    "trade.amount",
    altersOutbound("trade", ({ GrossTradeAmt = 0n }) => ({ GrossTradeAmt: GrossTradeAmt / 10n })),
  ),
  fault(
    "amount-never-overflows",
    "trade.overflow",
    withProtocolData("trading", () => ({ amountLimit: undefined })),
  ),
  fault(
    "amount-overflows-early",
    "trade.overflow",
    withProtocolData("trading", ({ amountLimit = 0n }) => ({ amountLimit: amountLimit / 2n })),
  ),
  only(
    (protocol) => !cites(protocol, "step.order-id-once"),
    fault(
      "new-order-id-in-trade",
      "trade.order-id",
      altersOutbound("trade", () => ({ OrdCnfmID: "42" })),
    ),
  ),
  fault(
    "confirms-every-business",
    "trade.none",
    changesBusinesses(({ trades }) => (trades === "never" ? { trades: "confirmed" } : {})),
  ),
  fault(
    "never-confirms-rights",
    "trade.confirmed",
    changesBusinesses(({ trades }) => (trades === "confirmed" ? { trades: "never" } : {})),
  ),
  fault("confirms-only-the-first", "trade.confirmed-all", (parts) => {
    const confirmed = new Set<string>();
    return overrideMethod("TradingSystem", "trade", (right, [party]) => {
      const business = party?.security.business;
      if (business?.trades !== "confirmed") return right();
      if (!confirmed.has(business.id)) right();
      confirmed.add(business.id);
    })(parts);
  }),

  fault("six-levels-then-cancel", "market.best-five-cancel", matchesAs("best-five-cancel", { levels: 6 })),
  fault("six-levels-then-limit", "market.best-five-limit", matchesAs("best-five-limit", { levels: 6 })),
  fault("rests-at-protection-price", "market.best-five-limit", matchesAs("best-five-limit", { price: "limit" })),
  fault("own-best-crosses", "market.own-best", matchesAs("own-best", { price: "counterparty-best" })),
  fault("counterparty-best-sweeps", "market.counterparty-best", matchesAs("counterparty-best", { price: "market" })),
  ...MARKET_TYPES.map((name) =>
    fault(`${name}-never-lapses`, `market.${name}` as RequirementId, restsInEmptyBook(name)),
  ),
  fault("ignores-protection-price", "market.protection", (parts) => ({
    ...parts,
    match: (book, order, type) => parts.match(book, type.price === "limit" ? order : { ...order, Price: 0n }, type),
  })),
  fault(
    "price-in-market-cancellation",
    "market.cancel-price",
    altersOutbound("cancelled", ({ Price }) => Price === 0n && { Price: 100_000n }),
  ),
];
