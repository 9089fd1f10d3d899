/** What the model knows of one request. */
import type { Answer, Cancel, Cancelled, Order, Trade } from "../../protocols/message.ts";
import type { Security } from "../../protocols/profile.ts";
import type { OrderType } from "../../protocols/protocol.ts";
import type { Flaw } from "./flaw.ts";

/**
 * How sure we are that a request is good. `valid`: the profile vouches for it. `likely`: it is plain, so it may be
 * turned down, but not as a duplicate. `doubtful`: a price band, a lot rule or the like may stop it.
 */
export type Standing = "valid" | "likely" | "doubtful";

/** A request that was sent under an id that was already in use. */
export interface Repeat {
  readonly request: Order | Cancel;
  readonly standing: Standing;
}

export interface Fill {
  readonly price: bigint;
  quantity: bigint;
}

abstract class Sent<R extends Order | Cancel> {
  outcome: Answer | undefined;
  /** False once its connection has ended with nothing to show that it was read. */
  arrived = true;
  /** Why it has to be turned down, if it has. */
  barred: Pick<Flaw, "requirement" | "expected"> | undefined;
  /** Those that are still to be refused. */
  repeats: readonly Repeat[] = [];
  /** How many further refusals may come, for repeats that may not have been repeats, or not have arrived. */
  spareRefusals = 0;
  wasRepeated = false;

  constructor(
    readonly request: R,
    readonly standing: Standing,
  ) {}

  get succeeded(): boolean {
    return this.outcome?.kind === "accepted" || this.outcome?.kind === "cancelled";
  }
}

export class OrderTicket extends Sent<Order> {
  /** Whether the book foretells its trades. */
  exact = false;
  /** Where it rests. A market order's is not its Price. */
  price: bigint | undefined;
  /** What the model has it trade, and what the gateway has reported, in all. */
  matched = 0n;
  traded = 0n;
  /** The same by price, less what has been set off against the other. */
  readonly foretold: Fill[] = [];
  readonly reported: (Fill & { readonly trade: Trade })[] = [];
  firstTrade: Trade | undefined;
  /** It was turned down, or what was left of it was cancelled. */
  withdrawn = false;
  /** Whether the exchange may, or must, cancel what is left by a report of its own. */
  lapse: "allowed" | "due" | undefined;
  lapsed: Cancelled | undefined;
  /** The answer that says that it has traded in full, where the model did not know. */
  saidDone: Answer | undefined;

  constructor(
    request: Order,
    standing: Standing,
    readonly security: Security | undefined,
    /** Absent outside an order book, and for an order that is invalid. */
    readonly type: OrderType | undefined,
  ) {
    super(request, standing);
  }

  /** An instruction with no quantity counts as one, so that it too is open until it is cancelled. */
  get size(): bigint {
    const { OrderQty = 1n } = this.request;
    return OrderQty;
  }

  get left(): bigint {
    if (this.withdrawn) return 0n;
    return this.size - (this.exact || this.matched > this.traded ? this.matched : this.traded);
  }

  /** A limit order that stays until it trades or we cancel it. */
  get plain(): boolean {
    return this.type?.price === "limit" && this.type.remainder === "rests";
  }
}

export class CancelTicket extends Sent<Cancel> {
  constructor(
    request: Cancel,
    standing: Standing,
    /** Absent if it names no order that it could cancel. */
    readonly target: OrderTicket | undefined,
  ) {
    super(request, standing);
  }
}

/** A two-sided quote, or a cancel of one. Either withdraws what the last quote left. */
export class QuoteTicket extends Sent<Order | Cancel> {
  constructor(
    request: Order | Cancel,
    standing: Standing,
    /** A limit order for each side that is quoted. They share its outcome. */
    readonly sides: readonly OrderTicket[],
  ) {
    super(request, standing);
  }
}

export type Ticket = OrderTicket | CancelTicket | QuoteTicket;
