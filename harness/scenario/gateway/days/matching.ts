/** Steps that trade: each type of order, on each side, against each shape of book. */
import type { Order, Terms } from "../../../protocols/message.ts";
import { amountOf, isInBand } from "../../../protocols/profile.ts";
import type { OrderType } from "../../../protocols/protocol.ts";
import { asType, wireBytes } from "../../../protocols/requests.ts";
import { EncodeError } from "../../../wire/codec.ts";
import { units } from "../../../wire/decimal.ts";
import { step, type StepKind, type StepKinds } from "../../days/steps.ts";
import { callAuction } from "./call-auction.ts";
import { requote } from "./quotes.ts";
import { across, sides, type Scope, type Side, type Whose } from "./scope.ts";

/** An order in the book: its price in ticks, as the new order sees them, and its lots. */
type Resting = readonly [ticks: number, lots: number, fate?: "cancelled" | "traded"];

interface Shape {
  /** In the order of arrival. */
  readonly theirs?: readonly Resting[];
  readonly own?: readonly Resting[];
  /** Of the new order. */
  readonly lots: number;
  readonly limit?: number;
}

const levels = (...ticks: number[]): Resting[] => ticks.map((at) => [at, 1]);
const FAR = 10;

// prettier-ignore
const shapes: Readonly<Record<string, Shape>> = {
  "empty":             { lots: 2 },
  "own-side-only":     { lots: 2, own: [[-4, 1], [-2, 1], [-2, 2]] },
  "own-past-limit":    { lots: 2, limit: 1, own: levels(3, -1) },
  "both-past-limit":   { lots: 2, limit: 1, own: levels(3), theirs: levels(6) },
  "theirs-past-limit": { lots: 2, limit: 2, own: levels(-2), theirs: levels(3) },
  "out-of-reach":      { lots: 2, limit: 2, theirs: levels(3) },
  "at-limit":          { lots: 3, limit: 2, theirs: levels(2) },
  "limit-inside":      { lots: 5, limit: 2, own: levels(-1), theirs: levels(3, 1, 2) },
  "enough-past-limit": { lots: 3, limit: 2, theirs: [[1, 1], [3, 2]] },
  "part-of-first":     { lots: 1, theirs: [[1, 3], [1, 2]] },
  "equal-fills":       { lots: 2, theirs: levels(1, 1, 1, 2) },
  "past-one-level":    { lots: 6, theirs: [[1, 2], [1, 1]] },
  "into-next-level":   { lots: 4, own: levels(-1), theirs: [[2, 3], [1, 1], [1, 2]] },
  "past-all":          { lots: 6, own: levels(-1), theirs: [[1, 1], [3, 2]] },
  "five-levels":       { lots: 5, theirs: levels(1, 2, 3, 4, 5, 6) },
  "seven-levels":      { lots: 10, theirs: levels(7, 1, 5, 1, 3, 2, 2, 6, 4) },
  "best-cancelled":    { lots: 7, own: [[-1, 1, "cancelled"], [-3, 1]], theirs: [[1, 1, "cancelled"], ...levels(2, 3, 4, 5, 6, 7)] },
  "best-traded":       { lots: 3, own: [[-1, 1, "traded"], [-3, 1]], theirs: [[1, 1, "traded"], [2, 1]] },
  "first-cancelled":   { lots: 2, theirs: [[1, 1, "cancelled"], [1, 1], [1, 3], [1, 2]] },
};

export function matchingSteps(scope: Scope): StepKinds {
  const { quoted, driven } = scope;
  return {
    meet: meet(scope),
    edge: edge(scope),
    ...(quoted && { quote: requote(scope, quoted) }),
    ...(driven.has("openCallAuction") && driven.has("setState") && { "call-auction": callAuction(scope) }),
  };
}

/** Sends an order of any type. Only the profile's own account is sure to be allowed a market order. */
export function placeAs(scope: Scope, type: OrderType | undefined, order: Order): Order {
  if (!type) return scope.trader.send(order, scope.standingOf(order));
  const typed = { ...order, ...asType(scope.runtime.protocol, order, type) };
  return scope.trader.send(typed, scope.standingOf(order));
}

function meet(scope: Scope): StepKind {
  const types = [undefined, ...scope.marketTypes];
  const orders = new Map(
    types.flatMap((type) => sides.map((side) => [`${side} ${type?.name ?? "limit"}`, { side, type }] as const)),
  );
  return step({
    weight: 2,
    features: {
      order: [...orders.keys()],
      book: Object.keys(shapes),
      security: scope.securities.filter((security) => scope.crosses(security)),
      party: [...scope.parties.keys()],
    },
    allows: ({ order, security, party }) =>
      scope.fits({ security, party }) &&
      (!orders.get(order)?.type || scope.book(security).business === scope.books[0].business),
    async run({ order: named, book, ...whose }) {
      const { trader } = scope;
      const { side = "buy", type } = orders.get(named) ?? {};
      const { own = [], theirs = [], lots = 1, limit = FAR } = shapes[book] ?? {};
      const { security } = whose;
      trader.cancelAll();
      rest(scope, whose, side, own);
      rest(
        scope,
        whose,
        across(side),
        theirs.map(([ticks, ...more]) => [-ticks, ...more]),
      );

      const credit = scope.parties.get(whose.party)?.CreditTag;
      const order = placeAs(scope, type, scope.limit(type && credit ? { security } : whose, side, lots, limit));

      // One lot more than is ahead of it shows where it rests, and a further lot shows who heads the other side.
      const staying = own.filter(([, , fate]) => !fate);
      const best = Math.max(...staying.map(([ticks]) => ticks));
      const ahead = staying.reduce((sum, [ticks, size]) => sum + (ticks === best ? size : 0), 0);
      scope.place({ security }, across(side), ahead + 1, FAR);
      scope.place({ security }, side, 1, FAR);
      trader.cancel(order);
      await trader.settle();
    },
  });
}

/** Every other order is the party's, so that a report with its counterparty's terms shows. */
function rest(scope: Scope, whose: Whose, side: Side, orders: readonly Resting[]): void {
  const { security } = whose;
  const placed = orders.map(([ticks, lots, fate], at) => {
    return { order: scope.place(at % 2 === 1 ? { security } : whose, side, lots, ticks), ticks, lots, fate };
  });
  for (const { order, ticks, lots, fate } of placed) {
    if (fate === "cancelled") scope.trader.cancel(order);
    if (fate === "traded") scope.place({ security }, across(side), lots, -ticks);
  }
}

/** No amount field is shorter than this many yuan, but for one whose overflow the document describes. */
const LARGEST_AMOUNT = "999999999999";

/** Values that a narrow integer or a float gets wrong. A price band or a lot rule may stop any of them. */
export function edge(scope: Scope): StepKind {
  const { protocol, profile, setting } = scope.runtime;
  const { places, amountLimit, checks } = protocol.trading;
  const [security] = scope.books;
  const { lot, price, tick, business } = security;
  const share = units("1", places.quantity);
  const lotsPast = (quantity: bigint): bigint => (quantity / (2n * lot) + 1n) * 2n * lot;
  const quantities: Readonly<Record<string, bigint>> = {
    "two-lots": 2n * lot,
    "one-unit": share,
    "odd-lot": 2n * lot + share,
    "past-2^16": lotsPast(2n ** 16n * share),
    // As the wire counts, and then in whole units.
    "past-2^31": lotsPast(2n ** 31n),
    "past-2^32": lotsPast(2n ** 32n),
    "past-2^24-units": lotsPast(2n ** 24n * share),
    "nine-digits": lotsPast(987_654_000n * share),
  };
  const near = { plain: price, "odd-ticks": price + 7n * tick, "fine-tick": price + (tick + 9n) / 10n };
  const far = ["0.01", "1.15", "8.29", "9999.99"]
    .map((text) => [text, units(text, places.price)] as const)
    .filter(([, value]) => isInBand(security, value));
  const prices: Readonly<Record<string, bigint>> = { ...near, ...Object.fromEntries(setting.target.shared ? [] : far) };
  const termsOf = (chosen: { quantity: string; price: string }): { OrderQty: bigint; Price: bigint } => ({
    OrderQty: quantities[chosen.quantity] ?? lot,
    Price: prices[chosen.price] ?? price,
  });
  const sample = scope.limit({ security: 1 }, "buy", 1, 0);
  const fits = (terms: Terms): boolean => {
    try {
      return Boolean(wireBytes(protocol, { ...sample, ...terms }));
    } catch (error) {
      if (error instanceof EncodeError) return false;
      throw error;
    }
  };
  const sendable = new Set(Object.values(quantities).filter((OrderQty) => fits({ OrderQty })));
  const large = amountLimit !== undefined && profile.capabilities.largeOrders;
  const ceiling = large ? undefined : (amountLimit ?? units(LARGEST_AMOUNT, places.amount));

  return step({
    features: {
      side: sides,
      quantity: Object.keys(quantities),
      price: Object.keys(prices),
      traded: scope.fills(1) ? ["whole", "in-halves", "one-lot", "all-but-one-lot"] : ["not"],
    },
    allows(chosen) {
      const terms = termsOf(chosen);
      const amount = amountOf(protocol, security, terms.Price, terms.OrderQty);
      const modest = terms.OrderQty <= 3n * lot || !setting.target.shared || profile.capabilities.largeOrders === true;
      const valid = checks.every((check) => check.holds({ ...sample, ...terms }, business));
      return sendable.has(terms.OrderQty) && valid && modest && amount <= (ceiling ?? amount);
    },
    async run({ side, traded, ...chosen }) {
      const { trader } = scope;
      const { OrderQty, Price } = termsOf(chosen);
      const half = (OrderQty / (2n * lot)) * lot;
      const parts: Readonly<Record<string, bigint[]>> = {
        whole: [OrderQty],
        "in-halves": [half, half],
        "one-lot": [lot],
        "all-but-one-lot": [OrderQty - lot],
      };
      trader.cancelAll();
      const order = trader.send({ ...scope.limit({ security: 1 }, side, 1, 0), OrderQty, Price }, "doubtful");
      for (const part of (parts[traded] ?? []).filter((quantity) => quantity > 0n)) {
        if (scope.crosses(1)) {
          trader.send({ ...scope.limit({ security: 1 }, across(side), 1, 0), OrderQty: part, Price }, "doubtful");
        } else {
          await trader.settle();
          await scope.driverFill(order, part);
          await trader.settle();
        }
      }
      trader.cancel(order);
      await trader.settle();
    },
  });
}
