/** The orders that an OMS is asked for through a day, from the protocol's rows and the profile's scope. */
import { BUY, SELL, type Order, type Terms } from "../../../protocols/message.ts";
import { amountOf, TICKS_USED, type Profile, type Security } from "../../../protocols/profile.ts";
import type { Business, OrderType, Protocol, Trading } from "../../../protocols/protocol.ts";
import { asType, orderWith, quoteAround, termsFor } from "../../../protocols/requests.ts";
import { least, units } from "../../../wire/decimal.ts";

/** A business, in one of its forms or with one type of order. */
export interface OrderKind {
  /** `spot`, `spot/own-best`, `order/covered-call` */
  readonly name: string;
  readonly business: Business;
  readonly securities: readonly Security[];
  /** For any but the limit order. */
  readonly type?: OrderType;
  readonly form?: Terms;
}

export const SIDES = ["buy", "sell"] as const;
/** `large` is past 2^32 on the wire, and `huge` is worth more than the amount field holds. */
export const SIZES = ["lots", "odd", "large", "huge"] as const;
/**
 * `fine` is a security with a finer tick. `far` is one a digit away, at a price that a float or a careless format gets wrong;
 * or, where the band is known, the same security near one of its limits.
 */
export const PRICES = ["near", "fine", "far"] as const;
/** `next` is a digit away from the profile's. */
export const ACCOUNTS = ["cash", "next", "credit"] as const;

export interface OrderChoice {
  readonly side: (typeof SIDES)[number];
  readonly size: (typeof SIZES)[number];
  readonly price: (typeof PRICES)[number];
  readonly account: (typeof ACCOUNTS)[number];
  /** Settles whatever else can vary. */
  readonly pick: number;
}

export interface PlannedOrder {
  readonly terms: Terms;
  readonly security: Security;
  /** The quantity of each trade that is not its last. */
  readonly part: bigint;
  /** It goes beyond the profile's test data, so the OMS's own checks may stop it. */
  readonly tentative: boolean;
}

const FAR_PRICES = ["4.35", "0.29", "8.2", "19.99", "1.13", "0.07", "2.05", "1234.56", "9999.99"];
const MOST_SECURITIES = 8;
/** No order is for more than this. */
const MOST_UNITS = 999_990_000n;

export function orderKinds(protocol: Protocol, profile: Profile): OrderKind[] {
  const { businesses: inScope, marketOrders } = profile.capabilities;
  const [first] = protocol.trading.businesses;
  return protocol.trading.businesses
    .filter(({ name, unconfirmed }) => !unconfirmed && (inScope?.includes(name) ?? true))
    .flatMap((business) => {
      const listed = profile.securities.filter((security) => security.business === business);
      const cancellable = listed.filter((security) => security.cancellable);
      const securities = (cancellable.length > 0 ? cancellable : listed).slice(0, MOST_SECURITIES);
      const plain = { name: business.name, business, securities };
      const types = business === first && marketOrders !== false ? protocol.trading.orderTypes.slice(1) : [];
      return [
        plain,
        ...types.map((type) => ({ ...plain, name: `${business.name}/${type.name}`, type })),
        ...Object.entries(business.forms ?? {}).map(([name, form]) => ({
          ...plain,
          name: `${business.name}/${name}`,
          form,
        })),
      ];
    });
}

/** Whether an order for a book can be so. */
export function suits(
  { trading }: Protocol,
  { capabilities }: Profile,
  { business, form }: OrderKind,
  { side, size, price, account }: Omit<OrderChoice, "pick">,
): boolean {
  const first = business === trading.businesses[0];
  const large = capabilities.largeOrders !== false;
  const credit = first && capabilities.margin !== false && Object.keys(trading.creditTags).length > 0;
  if (side === "sell" && form?.Side !== undefined) return false;
  if (size === "large" && !large) return false;
  if (size === "huge" && !(large && first && amountLimit(trading) !== undefined)) return false;
  if (price === "fine" && !business.fineSample) return false;
  return account !== "credit" || credit;
}

export function planOrder(protocol: Protocol, profile: Profile, kind: OrderKind, choice: OrderChoice): PlannedOrder {
  const { business, type, form } = kind;
  const security = securityFor(protocol, kind, choice);
  const usual = termsFor(protocol, profile, security);
  const tentative =
    form !== undefined || choice.size !== "lots" || choice.price !== "near" || choice.account !== "cash";
  if (business.trades === "quote") {
    const terms = { ...usual, ...quoteAround(security, 6n, BigInt(1 + (choice.pick % 9))), ...form };
    return { terms, security, part: security.lot, tentative };
  }
  if (business.trades !== "book") return { terms: { ...usual, ...form }, security, part: security.lot, tentative };

  const Side = form?.Side ?? (choice.side === "buy" ? BUY : SELL);
  // Buys lie below the price and sells above it, so that no check against trading with oneself is met.
  const ticks = choice.price === "near" ? BigInt(1 + (choice.pick % 9)) : 0n;
  const Price = security.price + (Side === BUY ? -ticks : ticks) * security.tick;
  const { OrderQty, part } = quantities(protocol, security, Side, choice);
  const limit = { ...usual, Side, Price, OrderQty, ...form };
  const typed = type ? asType(protocol, limit, type) : limit;
  const terms = { ...typed, ...accountFor(protocol, profile, business, typed, choice) };
  return { terms, security, part, tentative };
}

/** The same text but for its last digit. */
export function digitAway(text: string, by = 1): string {
  return text.replace(/\d(?=\D*$)/, (digit) => String((Number(digit) + by) % 10));
}

export function wholeUnit({ trading }: Protocol): bigint {
  return units("1", trading.places.quantity);
}

/** An edition that lifts the limit is tried past it too. */
function amountLimit({ amountLimit: limit, liftedLimits }: Trading): bigint | undefined {
  return limit ?? liftedLimits?.amount;
}

function securityFor({ trading }: Protocol, { business, securities }: OrderKind, choice: OrderChoice): Security {
  const listed = pickOf(securities, choice.pick);
  const price = (text: string): bigint => units(text, trading.places.price);
  const fine = business.fineSample;
  if (choice.price === "fine" && fine) {
    const sample = { ...listed, id: fine.id, price: price(fine.price), tick: price(fine.tick), band: undefined };
    return securities.find(({ id, band }) => band && id === fine.id) ?? sample;
  }
  if (choice.price !== "far") return listed;
  const room = TICKS_USED * listed.tick;
  if (listed.band)
    return { ...listed, price: pickOf([listed.band.lower + room, listed.band.upper - room], choice.pick) };
  const far = price(pickOf(FAR_PRICES, choice.pick));
  return { ...listed, id: digitAway(listed.id), price: far - (far % listed.tick) || listed.price };
}

function quantities(
  protocol: Protocol,
  security: Security,
  Side: string,
  { size, pick }: OrderChoice,
): { OrderQty: bigint; part: bigint } {
  const { lot } = security;
  const unit = wholeUnit(protocol);
  const lots = BigInt(5 + (pick % 5)) * lot;
  if (size === "lots") return { OrderQty: lots, part: lot };
  // Only a sale may be of an odd lot, but any order may trade in them.
  const odd = (37n * unit) % lot;
  if (size === "odd") return { OrderQty: Side === SELL ? lots + odd : lots, part: odd || lot };

  const most = (MOST_UNITS * unit) / 5n / lot;
  const past32Bits = 2n ** 32n / lot + 1n;
  const large = past32Bits <= most ? past32Bits : (2n ** 16n * unit) / lot + 1n;
  const overflowing = (amountLimit(protocol.trading) ?? 0n) / amountOf(protocol, security, security.price, lot) + 1n;
  const part = least(size === "large" ? large : overflowing, most) * lot;
  return { OrderQty: 5n * part, part };
}

function accountFor(
  protocol: Protocol,
  profile: Profile,
  business: Business,
  terms: Terms,
  choice: OrderChoice,
): Terms {
  if (choice.account === "cash") return {};
  if (choice.account === "next") return { Account: digitAway(profile.account) };
  const valid = (order: Order): boolean => protocol.trading.checks.every((check) => check.holds(order, business));
  const credits = Object.values(protocol.trading.creditTags)
    .map((CreditTag) => ({ Account: profile.creditAccount, CreditTag }))
    .filter((credit) => valid(orderWith(protocol, profile, { ...terms, ...credit })));
  return pickOf(credits, choice.pick);
}

export function pickOf<T>(items: readonly T[], pick: number): T {
  const item = items[pick % items.length];
  if (item === undefined) throw new Error("There is nothing to pick from");
  return item;
}
