/** The test securities that the day's files give: those that the user names, or else ones that suit the cases. */
import { SetupError } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import { TICKS_USED } from "../protocols/profile.ts";
import type { Business, Protocol } from "../protocols/protocol.ts";
import { DailyFolder } from "./folder.ts";
import { quoted, unusable } from "./problems.ts";
import { decimal, toTick, type Listing, type Product } from "./product.ts";
import { productsOf } from "./products.ts";

/** As a profile lists it. */
export interface ListedSecurity {
  business: string;
  id: string;
  price: string;
  tick?: string;
  lot: string;
  lowerLimit?: string;
  upperLimit?: string;
  multiplier?: number;
  cancellable?: boolean;
}

interface Candidate extends Listing {
  readonly id: string;
}

/** Continuous trading takes no price more than 2% through the market, which twelve ticks are not from this many up. */
const ROOMY_TICKS = TICKS_USED * 50n;

export class DailySecurities {
  private readonly products: readonly Product[];
  private readonly folder: DailyFolder;
  private readonly known = new Map<Product, ReadonlyMap<string, Candidate>>();

  constructor(
    private readonly protocol: Protocol,
    path: string,
    day: string,
  ) {
    this.products = productsOf(protocol);
    this.folder = new DailyFolder(path, day, this.products);
  }

  /** The first with an order book whose own file is there, if only for another day; or else that these files are for. */
  get mainBusiness(): Business | undefined {
    const books = this.protocol.trading.businesses.flatMap((business) => {
      const product = this.productOf(business);
      return business.trades === "book" && product && this.folder.involves(product) ? { business, product } : [];
    });
    const main = books.find(({ product }) => this.folder.hasAnyDay(product.files[0]));
    return (main ?? books[0])?.business;
  }

  /** With no business given, it is the first that has the code. */
  find(id: string, business?: Business): ListedSecurity | undefined {
    for (const one of business ? [business] : this.protocol.trading.businesses) {
      const candidate = this.candidates(one).get(id);
      if (!candidate) continue;
      const flaw = flawOf(candidate, one);
      if (!flaw) return entryOf(candidate, one);
      throw new SetupError(
        say(
          `The security ${quoted(id)} cannot be used for ${one.name} on ${this.folder.day}: ${flaw.en}.`,
          `证券 ${quoted(id)} 在 ${this.folder.day} 不能用于 ${one.name}：${flaw.zh}。`,
        ),
      );
    }
    return undefined;
  }

  /** One; or one of each sort, where only some can be cancelled. */
  pick(business: Business): ListedSecurity[] {
    const usable = [...this.candidates(business).values()].filter((candidate) => !flawOf(candidate, business));
    const ranked = usable.sort((one, other) => drawbacks(one) - drawbacks(other));
    const sorts = business.cancellable === "some" ? [false, true] : [undefined];
    return sorts
      .flatMap((sort) => ranked.find(({ cancellable }) => sort === undefined || cancellable === sort) ?? [])
      .map((candidate) => entryOf(candidate, business));
  }

  /**
   * Throws if the files are meant to give this business a security and cannot.
   * A day may have no new issue or rights, but never lacks something for an order book.
   */
  checkServes(business: Business): void {
    const product = this.productOf(business);
    if (!product || business.trades !== "book" || !this.folder.involves(product)) return;
    if (!this.folder.offers(product)) throw this.folder.lacking(product.files[0]);
    if (this.pick(business).length > 0) return;
    const [{ name }, { path, day }] = [business, this.folder];
    throw unusable(
      path,
      say(
        `it lists no security that can be ordered for ${name} on ${day}, with room for ${TICKS_USED} ticks either side`,
        `其中没有在 ${day} 可用于 ${name}、且价格上下各留有 ${TICKS_USED} 个价位的证券`,
      ),
    );
  }

  private productOf({ name }: Business): Product | undefined {
    return this.products.find(({ read, businesses }) => read && businesses.includes(name));
  }

  private candidates(business: Business): ReadonlyMap<string, Candidate> {
    const product = this.productOf(business);
    if (!product || !this.folder.offers(product)) return new Map();
    const known = this.known.get(product) ?? this.readAll(product);
    this.known.set(product, known);
    return known;
  }

  private readAll(product: Product): Map<string, Candidate> {
    const candidates = new Map<string, Candidate>();
    for (const { id, row } of this.folder.recordsOf(product)) {
      const listing = product.read?.(row, this.folder.day);
      if (listing) candidates.set(id, { ...listing, id, price: priceWithRoom(listing) });
    }
    return candidates;
  }
}

/** The previous close, on a tick, and moved as little as is needed to leave the cases room in the band. */
function priceWithRoom({ price, tick, band }: Listing): bigint | undefined {
  if (!price || !tick) return price;
  const close = toTick(price, tick);
  if (!band) return close;
  const lowest = (band.lower > tick ? band.lower : tick) + TICKS_USED * tick;
  const highest = band.upper - TICKS_USED * tick;
  if (close < lowest) return lowest;
  return close > highest ? highest : close;
}

function flawOf({ closed, price, tick, band }: Listing, { trades }: Business): Wording | undefined {
  if (closed)
    return say("the files show it as suspended, or not open to this business", "文件显示其已停牌或未开放该业务");
  if (price === undefined) return undefined;
  if (price <= 0n || (trades === "book" && !tick))
    return say("the files give it no price or no tick", "文件中没有其价格或价位");
  const room = TICKS_USED * (tick ?? 0n);
  if (price > room && (!band || (price - room >= band.lower && price + room <= band.upper))) return undefined;
  return say(
    `its band has no room for ${TICKS_USED} ticks either side of a price`,
    `其涨跌停区间容不下上下各 ${TICKS_USED} 个价位`,
  );
}

function drawbacks({ special, price = 0n, tick = 0n, band }: Listing): number {
  return (special ? 4 : 0) + (band ? 0 : 2) + (price < ROOMY_TICKS * tick ? 1 : 0);
}

function entryOf(
  { id, price, tick, lot, band, multiplier, cancellable }: Candidate,
  business: Business,
): ListedSecurity {
  return {
    business: business.name,
    id,
    price: price === undefined ? business.sample.price : decimal(price),
    tick: tick ? decimal(tick) : undefined,
    lot: decimal(lot),
    lowerLimit: band && decimal(band.lower),
    upperLimit: band && decimal(band.upper),
    multiplier: multiplier ? Number(multiplier) : undefined,
    cancellable,
  };
}
