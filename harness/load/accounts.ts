/** What became of every order of a run. */
import type { Wording } from "../base/wording.ts";
import type { Frame } from "../link/frame.ts";
import type { Answer, Order, OrderReject, ExecRejected } from "../protocols/message.ts";
import type { Protocol } from "../protocols/protocol.ts";

export interface OrderCounts {
  sent: number;
  accepted: number;
  rejected: number;
  answeredTwice: number;
  filled: number;
  cancelled: number;
  /** Sent again after a reconnect, and how many of those the gateway already had. */
  resent: number;
  duplicates: number;
}

export class Accounts {
  readonly counts: OrderCounts = {
    sent: 0,
    accepted: 0,
    rejected: 0,
    answeredTwice: 0,
    filled: 0,
    cancelled: 0,
    resent: 0,
    duplicates: 0,
  };
  /** By ClOrdID, in the order sent: orders without an answer, and accepted ones that are not yet done. */
  readonly waiting = new Map<string, Order>();
  readonly resting = new Map<string, Order>();
  /** The ids of cancels without an answer. */
  readonly cancelling = new Set<string>();
  /** The first of each, in a line. */
  readonly examples: { rejected?: Wording; answeredTwice?: Wording } = {};
  /** Grows with every answer that settles something. */
  progress = 0;
  /** Each order's place in the schedule. */
  private readonly numbers = new Map<string, number>();
  /** How many refusals as a duplicate each order may still draw. */
  private readonly copies = new Map<string, number>();
  private BizPbu: string | undefined;

  constructor(
    private readonly protocol: Protocol,
    private readonly answered: (number: number) => void,
  ) {}

  sent(order: Order): void {
    this.BizPbu = order.BizPbu;
    this.numbers.set(order.ClOrdID, this.counts.sent++);
    this.waiting.set(order.ClOrdID, order);
  }

  resent({ ClOrdID }: Order): void {
    this.counts.resent++;
    this.copies.set(ClOrdID, (this.copies.get(ClOrdID) ?? 0) + 1);
  }

  take(answer: Answer, frame: Frame): void {
    const { ClOrdID: id } = answer;
    // The streams also hold the day's earlier orders, and other people's.
    if (answer.BizPbu !== this.BizPbu) return;
    if (this.cancelling.delete(id)) this.progress++;
    if (answer.kind === "cancelled") return this.retire(answer.OrigClOrdID || id, "cancelled");
    if (answer.kind === "trade") return answer.LeavesQty === 0n ? this.retire(id, "filled") : undefined;
    const number = this.numbers.get(id);
    if (number === undefined || answer.kind === "cancelRejected" || answer.kind === "queryReply") return;
    if (answer.kind !== "accepted" && this.refusesCopy(answer)) return;

    const order = this.waiting.get(id);
    const outcome = !order ? "answeredTwice" : answer.kind === "accepted" ? "accepted" : "rejected";
    this.counts[outcome]++;
    if (outcome !== "accepted") this.examples[outcome] ??= frame.describe();
    if (!order) return;
    if (outcome === "accepted") this.resting.set(id, order);
    this.waiting.delete(id);
    this.progress++;
    this.answered(number);
  }

  /** Such a refusal says that the gateway has the order, whose own answer is then still owed. */
  private refusesCopy({ ClOrdID, OrdRejReason }: OrderReject | ExecRejected): boolean {
    const copies = this.copies.get(ClOrdID) ?? 0;
    const { codes, codesUnconfirmed } = this.protocol;
    const asDuplicate = codesUnconfirmed || OrdRejReason === (codes.duplicate ?? OrdRejReason);
    if (copies === 0 || (!asDuplicate && this.waiting.has(ClOrdID))) return false;
    this.copies.set(ClOrdID, copies - 1);
    this.counts.duplicates++;
    return true;
  }

  private retire(id: string, how: "filled" | "cancelled"): void {
    if (!this.resting.delete(id)) return;
    this.counts[how]++;
    this.progress++;
  }
}
