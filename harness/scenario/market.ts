import { say } from "../base/wording.ts";
import { BUY, SELL, type Terms } from "../protocols/message.ts";
import { amountOf, type Capabilities, type Profile, type Security } from "../protocols/profile.ts";
import type { Business, OrderCheck, OrderTypeName, Protocol } from "../protocols/protocol.ts";
import { asType, quoteAround, termsFor } from "../protocols/requests.ts";
import { NotApplicable, NotRun } from "./outcomes.ts";
import type { CaseRuntime } from "./runtime.ts";

type Switch = "crossingOrdersFill" | "marketOrders" | "margin" | "largeOrders";

const NO_BOOK = say(
  "The profile has no business with an order book in scope.",
  "配置文件的测试范围内没有竞价撮合的业务。",
);

/** It has plain buys and sells, which can be cancelled, and which trade by rules that no session shows. */
function takesLimitOrders({ trades, cancellable, sides, extension }: Business): boolean {
  return trades === "later" && cancellable === true && !sides && !extension;
}

/** The profile's test data and scope, in the units that cases think in: lots, and ticks from the security's price. */
export class Market {
  private readonly protocol: Protocol;
  private readonly profile: Profile;

  constructor(private readonly runtime: CaseRuntime) {
    ({ protocol: this.protocol, profile: this.profile } = runtime);
  }

  /** What most cases order: of the businesses in scope, the first with an order book, or else the likest to that. */
  get security(): Security {
    const { businesses } = this.profile.capabilities;
    const inScope = this.profile.securities.filter(({ business }) => businesses?.includes(business.name) ?? true);
    const ordinary = inScope.filter(({ business }) => !["query", "quote"].includes(business.trades));
    const security =
      ordinary.find(({ business }) => business.trades === "book") ??
      ordinary.find(({ business }) => takesLimitOrders(business)) ??
      ordinary[0];
    if (!security)
      throw new NotApplicable(
        say(
          "The profile has no business in scope that takes plain orders.",
          "配置文件的测试范围内没有接受普通订单的业务。",
        ),
      );
    return security;
  }

  /** The securities that the profile lists for the businesses in scope, but for queries. */
  get orderable(): Security[] {
    const { securities, capabilities } = this.profile;
    const inScope = ({ business, declared }: Security): boolean =>
      capabilities.businesses?.includes(business.name) ?? (declared || business === this.security.business);
    return securities.filter((security) => inScope(security) && security.business.trades !== "query");
  }

  /** Ends the case unless the profile says yes. */
  needs(...switches: Switch[]): void {
    const { capabilities } = this.profile;
    const off = switches.find((name) => capabilities[name] === false);
    if (off)
      throw new NotApplicable(
        say(`The profile sets capabilities.${off} to false.`, `配置文件将 capabilities.${off} 设为 false。`),
      );
    for (const name of switches) if (capabilities[name] === undefined) this.undeclared(name);
  }

  /** Ends a case that needs trades in part, or at another order's price. A paired report has neither. */
  needsBook({ business } = this.security): void {
    if (business.trades !== "book") throw new NotApplicable(NO_BOOK);
  }

  declared<Name extends keyof Capabilities>(name: Name): NonNullable<Capabilities[Name]> {
    const value = this.profile.capabilities[name];
    if (value === undefined)
      throw new NotRun(
        say(`It needs capabilities.${name} in a profile.`, `需要在配置文件中设置 capabilities.${name}。`),
      );
    return value;
  }

  /** An OMS is simply asked, since we are its market. A gateway's test data and scope cannot be guessed. */
  private undeclared(name: keyof Capabilities): void {
    if (this.runtime.role === "oms") this.runtime.assumed = name;
    else this.declared(name);
  }

  /** A security for a business, if that is in scope. */
  securityFor(business: Business, suits: (security: Security) => boolean = () => true): Security {
    const { profile } = this;
    const { businesses } = profile.capabilities;
    if (businesses?.includes(business.name) === false)
      throw new NotApplicable(say("The profile leaves this business out.", "配置文件的测试范围不含该业务。"));
    const all = profile.securities.filter((security) => security.business === business);
    if (!businesses && !all[0]!.declared && business !== this.security.business) {
      this.undeclared("businesses");
    }
    return all.find(suits) ?? all[0]!;
  }

  /** One for each of these businesses that is in scope. */
  securitiesWhere(holds: (business: Business) => boolean): Security[] {
    const { businesses } = this.profile.capabilities;
    const inScope = this.protocol.trading.businesses.filter(
      (each) => holds(each) && businesses?.includes(each.name) !== false,
    );
    if (inScope.length > 0) return inScope.map((business) => this.securityFor(business));
    throw new NotApplicable(say("The profile leaves these businesses out.", "配置文件未包含这些业务。"));
  }

  cancellableSecurity(business: Business): Security {
    const security = this.securityFor(business, ({ cancellable }) => cancellable);
    if (security.cancellable) return security;
    throw new NotApplicable(
      say("The profile has no security of this business that is cancellable.", "配置文件中该业务没有可撤单的证券。"),
    );
  }

  lots(count: number): bigint {
    return BigInt(count) * this.security.lot;
  }

  price(ticks: number): bigint {
    return this.security.price + BigInt(ticks) * this.security.tick;
  }

  amount(price: bigint, quantity: bigint, security = this.security): bigint {
    return amountOf(this.protocol, security, price, quantity);
  }

  /** The terms of a valid order for one lot. */
  terms(security = this.security): Terms {
    return termsFor(this.protocol, this.profile, security);
  }

  buy(lots = 1, ticks = 0, security = this.security): Terms {
    const { business, lot, price, tick } = security;
    // An OMS's orders trade as we say, and so need no book.
    const tradable = business.trades === "paired" || (this.runtime.role === "oms" && takesLimitOrders(business));
    if (!tradable) this.needsBook(security);
    return { ...this.terms(security), Side: BUY, OrderQty: BigInt(lots) * lot, Price: price + BigInt(ticks) * tick };
  }

  sell(lots = 1, ticks = 0, security = this.security): Terms {
    return { ...this.buy(lots, ticks, security), Side: SELL };
  }

  /** A security of the business that has this name. */
  named(name: string): Security {
    return this.securityFor(this.protocol.trading.businesses.find((business) => business.name === name)!);
  }

  /** The terms of a quote of so many lots and ticks either side, and its contract, in which plain orders can meet it. */
  quoting(): { readonly quote: (lots: number, ticks: number) => Terms; readonly contract: Security } {
    this.needs("crossingOrdersFill");
    const quoted = this.named("quote");
    const plain = this.profile.securities.find(({ id, business }) => id === quoted.id && business.trades === "book");
    if (!plain)
      throw new NotRun(
        say(
          "It needs one contract in the profile under both the quote and the order business.",
          "需要在配置文件中为报价业务和订单业务提供同一个合约。",
        ),
      );
    const contract = this.securityFor(plain.business, (security) => security === plain);
    const quote = (lots: number, ticks: number): Terms => ({
      ...this.terms(quoted),
      ...quoteAround(contract, BigInt(lots), BigInt(ticks)),
    });
    return { quote, contract };
  }

  /** The same order as one of another type. Those types are the first business's. */
  as(type: OrderTypeName, terms: Terms): Terms {
    const { businesses, orderTypes } = this.protocol.trading;
    this.securityFor(businesses[0]!);
    return asType(
      this.protocol,
      terms,
      orderTypes.find(({ name }) => name === type)!,
    );
  }

  credit(CreditTag: string): Terms {
    this.needs("margin");
    this.securityFor(this.protocol.trading.businesses[0]!);
    return { Account: this.profile.creditAccount, CreditTag };
  }

  /** The least buy whose value is above the amount field's limit, or above the one that an earlier edition had. */
  overflowingBuy(): Terms {
    const { amountLimit, liftedLimits } = this.protocol.trading;
    const limit = amountLimit ?? liftedLimits?.amount ?? 0n;
    this.needs("largeOrders");
    const perLot = this.amount(this.price(0), this.lots(1));
    return { ...this.buy(), OrderQty: (limit / perLot + 1n) * this.security.lot };
  }

  /** The least buy of a quantity that an earlier edition forbade. */
  hugeBuy(): Terms {
    this.needs("largeOrders");
    const { lot } = this.security;
    const limit = this.protocol.trading.liftedLimits?.quantity ?? lot;
    return { ...this.buy(), OrderQty: ((limit + lot - 1n) / lot) * lot };
  }

  /** An order that breaks this check, and is otherwise valid. */
  breaking({ business: name, credit, counterexample }: OrderCheck): Terms {
    const security = this.named(name ?? this.protocol.trading.businesses[0]!.name);
    return { ...this.terms(security), ...(credit ? this.credit("") : {}), ...counterexample };
  }
}
