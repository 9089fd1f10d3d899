import type { RequirementId } from "../../catalogue/index.ts";
import type { Message } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { requirementsOf } from "../../rules/requirements.ts";
import type { Evidence } from "../../rules/rule.ts";
import { formatDecimal } from "../../wire/decimal.ts";

/** Something that a gateway sent and should not have, or has yet to send. */
export interface Flaw extends Evidence {
  readonly requirement: RequirementId;
  /** The message that shows it. */
  readonly about?: Message;
}

/** What the parts of the model share. */
export class Findings {
  first: Flaw | undefined;
  private readonly musts: ReadonlySet<RequirementId>;

  constructor(
    readonly protocol: Protocol,
    /** Told of what breaks no more than a `should`, and so does not end the day. */
    private readonly warn: (flaw: Flaw) => void,
  ) {
    const musts = requirementsOf(protocol, "gateway").filter(({ level }) => level === "must");
    this.musts = new Set(musts.map(({ id }) => id));
  }

  add(flaw: Flaw): void {
    this.first ??= flaw;
  }

  addAtItsLevel(flaw: Flaw): void {
    if (this.binds(flaw.requirement)) this.add(flaw);
    else this.warn(flaw);
  }

  /** Whether the protocol makes it a `must`. */
  binds(requirement: RequirementId): boolean {
    return this.musts.has(requirement);
  }

  price(value: bigint): string {
    return formatDecimal(value, this.protocol.trading.places.price);
  }

  quantity(value: bigint): string {
    return formatDecimal(value, this.protocol.trading.places.quantity);
  }
}
