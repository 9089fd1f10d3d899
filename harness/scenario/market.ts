import { BUY, SELL } from "../protocols/message.ts";
import { amountOf, editionBusinesses, type Capabilities, type Profile, type Security } from "../protocols/profile.ts";
import type { Business, OrderCheck, Protocol } from "../protocols/protocol.ts";
import { termsFor } from "../protocols/requests.ts";
import type { Fields } from "../wire/schema.ts";
import { NotApplicable, NotRun } from "./outcomes.ts";

type Switch = "crossingOrdersFill" | "marketOrders" | "margin" | "largeOrders";

/** The profile's test data and scope, in the units that cases think in: lots, and ticks from the security's price. */
export class Market {
  constructor(
    private readonly protocol: Protocol,
    private readonly profile: Profile,
  ) {}

  /** What most cases trade: the first business in scope that has an order book. */
  get security(): Security {
    const { businesses } = this.profile.capabilities;
    const inScope = ({ trades, name }: Business): boolean => trades === "book" && (businesses?.includes(name) ?? true);
    const security = this.profile.securities.find(({ business }) => inScope(business));
    if (!security) throw new NotApplicable("The profile has no business with an order book in scope.");
    return security;
  }

  /** Ends the case unless the profile says yes. */
  needs(...switches: Switch[]): void {
    const { capabilities } = this.profile;
    const off = switches.find((name) => capabilities[name] === false);
    if (off) throw new NotApplicable(`The profile sets capabilities.${off} to false.`);
    for (const name of switches) this.declared(name);
  }

  declared<Name extends keyof Capabilities>(name: Name): NonNullable<Capabilities[Name]> {
    const value = this.profile.capabilities[name];
    if (value === undefined) throw new NotRun(`It needs capabilities.${name} in a profile.`);
    return value;
  }

  /** A security for a business, if that is in scope. */
  securityFor(business: Business, suits: (security: Security) => boolean = () => true): Security {
    const { protocol, profile } = this;
    const { businesses } = profile.capabilities;
    if (!editionBusinesses(protocol, profile).includes(business)) {
      throw new NotApplicable(`Only edition ${business.edition} has this business, and the profile is not for it.`);
    }
    if (businesses?.includes(business.name) === false) throw new NotApplicable("The profile leaves this business out.");
    const all = profile.securities.filter((security) => security.business === business);
    if (!businesses && !all[0]!.declared && business !== this.security.business) {
      throw new NotRun("It needs capabilities.businesses in a profile, to say which businesses are in scope.");
    }
    return all.find(suits) ?? all[0]!;
  }

  cancellableSecurity(business: Business): Security {
    const security = this.securityFor(business, ({ cancellable }) => cancellable);
    if (security.cancellable) return security;
    throw new NotApplicable("The profile has no security of this business that is cancellable.");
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
  terms(security = this.security): Fields {
    return termsFor(this.protocol, this.profile, security);
  }

  buy(lots = 1, ticks = 0): Fields {
    return { ...this.terms(), Side: BUY, OrderQty: this.lots(lots), Price: this.price(ticks) };
  }

  sell(lots = 1, ticks = 0): Fields {
    return { ...this.buy(lots, ticks), Side: SELL };
  }

  /** The values that make an order one of this type. */
  type(name: string): Fields {
    return this.protocol.trading.orderTypes.find((type) => type.name === name)!.terms;
  }

  credit(CreditTag: string): Fields {
    this.needs("margin");
    return { Account: this.profile.creditAccount, CreditTag };
  }

  /** The least buy whose value does not fit the amount field. */
  overflowingBuy(): Fields {
    this.needs("largeOrders");
    const perLot = this.amount(this.price(0), this.lots(1));
    return { ...this.buy(), OrderQty: (this.protocol.trading.amountLimit! / perLot + 1n) * this.security.lot };
  }

  /** An order that breaks this check, and is otherwise valid. */
  breaking({ business: name, credit, counterexample }: OrderCheck): Fields {
    const business = this.protocol.trading.businesses.find((candidate) => candidate.name === name);
    return {
      ...this.terms(business && this.securityFor(business)),
      ...(credit ? this.credit("") : {}),
      ...counterexample,
    };
  }
}
