/** What the days can use of a gateway: the profile's word, and what a few orders at the start show. */
import { say } from "../../../base/wording.ts";
import type { OrderTicket, Standing } from "../../../model/gateway/ticket.ts";
import { BUY, SELL, type Order, type Terms } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { cites, type OrderType } from "../../../protocols/protocol.ts";
import { termsFor } from "../../../protocols/requests.ts";
import type { Operation } from "../../../sut/operations.ts";
import { DriverDeclined } from "../../../sut/system.ts";
import { Market } from "../../market.ts";
import { NotApplicable, NotRun } from "../../outcomes.ts";
import type { CaseRuntime } from "../../runtime.ts";
import { Trader } from "./trader.ts";

export const sides = ["buy", "sell"] as const;
export type Side = (typeof sides)[number];

export function across(side: Side): Side {
  return side === "buy" ? "sell" : "buy";
}

/** Whose order it is, and for what. `security` counts `Scope.books` from 1. */
export interface Whose {
  readonly security: number;
  readonly party?: string;
}

const MOST_BOOKS = 3;
/** The profile keeps a security's price this many ticks inside the day's limits. */
export const REACH = 12;
const DRIVEN: readonly Operation[] = [
  "setState",
  "setBackEnd",
  "fill",
  "placeElsewhere",
  "openCallAuction",
  "closeDay",
  "restartGateway",
  "nextDay",
];

/** The same but for its last digit. */
function neighbourOf(code: string): string {
  return code.replace(/\d$/, (digit) => `${(Number(digit) + 1) % 10}`);
}

export class Scope {
  /** Securities with an order book, the profile's first at the head. */
  readonly books: [Security, ...Security[]];
  /** One security of each other business that takes plain orders. */
  readonly others: readonly Security[];
  /** The first book's security as it is quoted, if quotes are in scope and the model can follow them. */
  readonly quoted: Security | undefined;
  readonly queries: readonly Security[];
  /** The terms that make an order somebody's. `own` is the profile's account and PBU. */
  readonly parties = new Map<string, Terms>([["own", {}]]);
  /** What the driver can do. A person is not asked. */
  readonly driven = new Set<Operation>();
  readonly trader: Trader;
  private readonly candidates: readonly Security[];

  private constructor(readonly runtime: CaseRuntime) {
    const { protocol, profile, setting } = runtime;
    const first = new Market(runtime).security;
    if (first.business.trades !== "book")
      throw new NotApplicable(
        say("The profile has no business with an order book in scope.", "配置文件中没有集中撮合的业务。"),
      );
    const inScope = profile.securities.filter(
      ({ business, declared }) =>
        !business.unconfirmed && (profile.capabilities.businesses?.includes(business.name) ?? declared),
    );
    const leading = inScope.filter((one, at) => inScope[at - 1]?.business !== one.business);
    const listed = [first, ...leading, ...inScope].filter(({ business }) => business.trades === "book");
    // A code that we guess is sent only to a gateway that we started.
    const guessed = setting.target.shared ? [] : [{ ...first, id: neighbourOf(first.id), declared: false }];
    const wanted = [...listed.slice(0, 4 * MOST_BOOKS), ...guessed];
    const distinct = wanted.filter((one, at) => wanted.findIndex(({ id }) => id === one.id) === at);
    this.candidates = distinct.slice(1, MOST_BOOKS + 1);
    this.books = [first];
    this.others = leading.filter(({ business }) => ["never", "confirmed", "later"].includes(business.trades));
    const quotable = cites(protocol, "quote.cancel-side") ? inScope : [];
    const quoted = quotable.filter(({ id, business }) => business.trades === "quote" && id === first.id);
    this.quoted = quoted[0];
    this.queries = cites(protocol, "query.reply") ? leading.filter(({ business }) => business.trades === "query") : [];
    this.trader = new Trader(runtime, [first, ...this.candidates, ...this.others, ...quoted]);
  }

  /** Leaves a session, on an open platform, with its streams flowing and nothing resting. */
  static async open(runtime: CaseRuntime): Promise<Scope> {
    const scope = new Scope(runtime);
    const { trader } = scope;
    await trader.recover();
    await trader.setState("Open");
    const { driver } = trader.context;
    for (const op of DRIVEN) if ((await driver.supports(op)) && !(await driver.manual())) scope.driven.add(op);
    await scope.tryBooks();
    await scope.tryParties();
    return scope;
  }

  /** The values of a step's `security`. */
  get securities(): number[] {
    return this.books.map((_, at) => at + 1);
  }

  get marketTypes(): readonly OrderType[] {
    const { protocol, profile } = this.runtime;
    const first = this.books[0].business === protocol.trading.businesses[0];
    return first && profile.capabilities.marketOrders && this.crosses(1) ? protocol.trading.orderTypes.slice(1) : [];
  }

  book(security: number): Security {
    return this.books[security - 1] ?? this.books[0];
  }

  /** Whether our orders in it trade with one another, and with nobody else's. */
  crosses(security: number): boolean {
    return this.trader.day.book(this.book(security).id).quiet;
  }

  /** Credit and the market order types are the first business's alone. */
  fits({ security, party = "own" }: Whose): boolean {
    const first = this.book(security).business === this.runtime.protocol.trading.businesses[0];
    return first || !this.parties.get(party)?.CreditTag;
  }

  /** A limit order under a new id. More `ticks` make it keener, whichever its side. */
  limit({ security, party = "own" }: Whose, side: Side, lots: number, ticks: number): Order {
    return this.priced(this.book(security), side, lots, ticks, this.parties.get(party));
  }

  /** A valid request of any business, under a new id. */
  requestFor(security: Security, changes?: Terms): Order {
    return this.trader.session.order(termsFor(this.runtime.protocol, this.runtime.profile, security), changes);
  }

  /** Sends a limit order. Nobody vouches for an account that we guessed. */
  place(whose: Whose, side: Side, lots: number, ticks: number): Order {
    const order = this.limit(whose, side, lots, ticks);
    return this.trader.send(order, this.standingOf(order));
  }

  standingOf(order: Order): Standing {
    const { account, creditAccount } = this.runtime.profile;
    const standing = this.trader.standingOf(order);
    const guessed =
      order.Account !== account && order.Account === neighbourOf(account) && order.Account !== creditAccount;
    return guessed && standing === "valid" ? "likely" : standing;
  }

  /** The driver trades part of a resting order. It may decline, since the order may be one that it cannot reach. */
  async driverFill(order: Order, quantity: bigint): Promise<void> {
    const { day, context } = this.trader;
    const ticket = day.orderTicket(order);
    if (!ticket?.succeeded || ticket.left < quantity) return;
    const book = day.book(order.SecurityID);
    book.expectFill();
    try {
      await context.driver.call("fill", { BizPbu: order.BizPbu, ClOrdID: order.ClOrdID, quantity });
      book.fill(ticket, quantity);
    } catch (error) {
      if (!(error instanceof DriverDeclined)) throw error;
      book.fill(ticket, 0n);
    }
  }

  /** Whether `trade` can be used. */
  fills(security: number): boolean {
    return this.crosses(security) || this.driven.has("fill");
  }

  /** Trades part of an order that is the best of its side. */
  async trade(whose: Whose, order: Order, lots: number): Promise<void> {
    const { security } = whose;
    if (this.crosses(security)) {
      this.place({ security }, order.Side === BUY ? "sell" : "buy", lots, 0);
    } else if (this.driven.has("fill")) {
      await this.trader.settle();
      await this.driverFill(order, BigInt(lots) * this.book(security).lot);
      await this.trader.settle();
    }
  }

  private priced(security: Security, side: Side, lots: number, ticks: number, party: Terms = {}): Order {
    const { protocol, profile } = this.runtime;
    const Price = security.price + BigInt(side === "buy" ? ticks : -ticks) * security.tick;
    const own = { Side: side === "buy" ? BUY : SELL, OrderQty: BigInt(lots) * security.lot, Price };
    return this.trader.session.order(termsFor(protocol, profile, security), { ...party, ...own });
  }

  /** Places these and cancels them, and says how they fared. One that a pre-check refused is left out. */
  private async tryOrders(orders: readonly Order[], standing?: Standing): Promise<OrderTicket[]> {
    const { trader } = this;
    for (const order of orders) trader.send(order, standing);
    await trader.settle();
    trader.cancelAll();
    await trader.settle();
    return orders.flatMap((order) => trader.day.orderTicket(order) ?? []).filter(({ succeeded }) => succeeded);
  }

  private async tryBooks(): Promise<void> {
    const crossing = this.runtime.profile.capabilities.crossingOrdersFill ?? false;
    for (const security of [this.books[0], ...this.candidates]) {
      const first = security === this.books[0];
      const tried: OrderTicket[] = [];
      // Where our orders may cross, one on each side shows whether anybody else is near.
      for (const side of sides) {
        const order = this.priced(security, side, 1, crossing ? REACH : -REACH);
        tried.push(...(await this.tryOrders([order], first ? undefined : "doubtful")));
      }
      if (tried.length < sides.length && first) {
        const en = "It needs a buy and a sell to be accepted, and one was turned down. Give test data in a profile.";
        throw new NotRun(say(en, "需要买单和卖单都被接受，但有订单被拒绝。请在配置文件中提供测试数据。"));
      }
      if (tried.length < sides.length) continue;
      const alone = crossing && tried.every(({ traded }) => traded === 0n);
      this.trader.day.book(security.id).quiet = alone && (security.declared || first || (await this.matches(security)));
      if (!first) this.books.push(security);
    }
  }

  private async matches(security: Security): Promise<boolean> {
    const pair = sides.map((side) => this.priced(security, side, 1, 0));
    const tried = await this.tryOrders(pair, "doubtful");
    return tried.some(({ traded }) => traded > 0n);
  }

  private async tryParties(): Promise<void> {
    const { protocol, profile, setting } = this.runtime;
    const { otherPbu, account, creditAccount, capabilities } = profile;
    const credit = capabilities.margin && this.books[0].business === protocol.trading.businesses[0];
    const parties = new Map<string, Terms>();
    if (otherPbu) parties.set("other-pbu", { BizPbu: otherPbu });
    if (!setting.target.shared) parties.set("other-account", { Account: neighbourOf(account) });
    for (const [name, CreditTag] of Object.entries(credit ? protocol.trading.creditTags : {})) {
      parties.set(`credit-${name}`, { Account: creditAccount, CreditTag });
    }
    // What is turned down here is left to the cases that are about it.
    for (const [name, terms] of parties) {
      const orders = this.books.flatMap((security) => {
        const suits = !terms.CreditTag || security.business === this.books[0].business;
        return suits ? sides.map((side) => this.priced(security, side, 1, -REACH, terms)) : [];
      });
      const tried = await this.tryOrders(orders, "doubtful");
      if (tried.length === orders.length) this.parties.set(name, terms);
    }
  }
}
