import { isAnswer } from "../../protocols/message.ts";
import type { Accepted, Answer, Cancel, Cancelled, Message, Order, Trade } from "../../protocols/message.ts";
import { businessOf } from "../../protocols/protocol.ts";
import { cancelOf, orderWith } from "../../protocols/requests.ts";
import type { Damage } from "../../wire/codec.ts";
import type { Fields } from "../../wire/schema.ts";
import { accepted, anyAnswerTo, cancelled, logout, trade, turnedDown } from "../expectations.ts";
import { Market } from "../market.ts";
import { NotRun } from "../outcomes.ts";
import { ClientSession } from "./client-session.ts";

export interface Placed {
  readonly order: Order;
  readonly ack: Accepted;
}

/** A security code that no exchange lists. */
export const NO_SECURITY = "ZZZZZZ";

/** Our session with a gateway, as a trader uses it. */
export class TradingSession extends ClientSession {
  /** The orders that may still be resting on the system, to be cancelled when the case ends. */
  readonly resting = this.stage.remember("resting", () => new Map<string, Order>());
  private readonly market = new Market(this.stage.protocol, this.stage.profile);
  private readonly traded = new Map<string, bigint>();

  /** A valid order under a new id: one lot bought at the security's price, unless the terms say otherwise. */
  order(terms: Fields = this.market.buy(), changes?: Fields): Order {
    const { protocol, profile } = this.stage;
    return orderWith(protocol, profile, { ...terms, ...this.identity(), ...changes });
  }

  /** Each order has its own UserInfo too, so that an answer which carries another's shows. */
  private identity(): Fields {
    const ClOrdID = this.stage.ids.next();
    return { BizPbu: this.stage.profile.pbu ?? this.logonPbu, ClOrdID, UserInfo: `U${ClOrdID.slice(-7)}` };
  }

  cancelOf(order: Order, changes?: Fields): Cancel {
    const ClOrdID = this.stage.ids.next();
    return { ...cancelOf(this.stage.protocol, order, ClOrdID), UserInfo: `C${ClOrdID.slice(-7)}`, ...changes };
  }

  override send<M extends Message>(message: M, damage?: Damage): M {
    this.track(message);
    return super.send(message, damage);
  }

  /** An order that the case builds on. If it is turned down, the case is not run. */
  async place(terms?: Fields, changes?: Fields): Promise<Placed> {
    const order = this.send(this.order(terms, changes));
    return { order, ack: await this.acknowledgement(order, false) };
  }

  /** An order whose acceptance is the point of the case. It may be turned down only for test data that we guessed. */
  async expectAccepted(order: Order): Promise<Accepted> {
    const known = this.stage.profile.securities.some(({ id, declared }) => declared && id === order.SecurityID);
    return this.acknowledgement(order, known);
  }

  /** A market order, which a gateway that has declared them may not turn down. */
  async placeMarket(terms: Fields, type: string): Promise<Placed> {
    const order = this.send(this.order(terms, this.market.type(type)));
    return { order, ack: await this.acknowledgement(order, true) };
  }

  /** Cancels an order that should be resting. */
  async cancel(order: Order, values?: Fields): Promise<{ cancel: Cancel; report: Cancelled }> {
    const cancel = this.send(this.cancelOf(order));
    const answer = await this.expect(anyAnswerTo(cancel), { blame: "cancel.succeeds" });
    if (answer.kind !== "cancelled" && this.tradedOf(order) >= order.OrderQty) {
      throw new NotRun("The order filled before it could be cancelled. Give a price at which it rests, in a profile.");
    }
    const report = this.judge(answer, cancelled(cancel), "cancel.succeeds");
    this.stage.check(report, values ?? {});
    return { cancel, report };
  }

  /** The order's next trades are these lots, at these ticks. */
  async expectTrades(order: Order, ...fills: (readonly [lots: number, ticks: number])[]): Promise<Trade[]> {
    const trades: Trade[] = [];
    for (const [lots, ticks] of fills) {
      trades.push(
        await this.expect(trade(order, { LastPx: this.market.price(ticks), LastQty: this.market.lots(lots) })),
      );
    }
    return trades;
  }

  /** The order trades no further, and is not resting: a cancel for it fails. */
  async expectDone(order: Order): Promise<void> {
    await this.expect(turnedDown(this.send(this.cancelOf(order))));
    await this.expectNo(trade(order), 0);
  }

  /** Makes sure, with an order on each side, that nobody else is bidding or offering near the test price. */
  async needsQuietBook(): Promise<void> {
    for (const terms of [this.market.buy(1, 12), this.market.sell(1, -12)]) {
      const { order } = await this.place(terms);
      await this.expect(anyAnswerTo(this.send(this.cancelOf(order))), { blame: "cancel.succeeds" });
      if (this.tradedOf(order) > 0n)
        throw new NotRun("It needs a security that nobody else is trading, in the profile.");
    }
  }

  /** An order that cannot trade, and is refused at once in any state: it is for no business. */
  probe(): Order {
    return this.order(undefined, { SecurityID: NO_SECURITY, BizID: "999" });
  }

  /** The answer to a probe shows that all before it has been read. */
  async ping(): Promise<void> {
    await this.expect(anyAnswerTo(this.send(this.probe())), { blame: "order.refuse-business" });
  }

  /** An invalid order is turned down, or ends the session as bad data. */
  async expectNotTaken(order: Order): Promise<void> {
    const answer = await this.poll(anyAnswerTo(order));
    if (answer) this.judge(answer, turnedDown(order));
    else if (this.ending && this.stage.protocol.codes.badData) await this.expect(logout("badData"));
    else this.miss(turnedDown(order).wanted, this.stage.profile.timing.replyMs);
  }

  protected override absorb(message: Message): boolean {
    if (isAnswer(message)) this.note(message);
    return super.absorb(message);
  }

  private async acknowledgement(order: Order, insist: boolean): Promise<Accepted> {
    const { codes } = this.stage.protocol;
    const answer = await this.expect(
      { ...anyAnswerTo(order), wanted: accepted(order).wanted },
      { blame: insist ? undefined : "order.answer" },
    );
    if (answer.kind !== "rejected" && answer.kind !== "refused") return this.judge(answer, accepted(order));
    const what = this.stage.sources.get(answer)!.frame.show("OrdRejReason");
    if (answer.OrdRejReason === codes.notOpen && this.state !== "Open")
      throw new NotRun("It needs the platform to be open.");
    // No test data explains these, for a well-formed id that is new.
    const unfounded = [codes.duplicate, codes.badClOrdId, codes.notOpen].includes(answer.OrdRejReason);
    if (insist || unfounded) return this.judge(answer, accepted(order));
    throw new NotRun(
      `It needs an order to be accepted, and one was turned down with ${what}. Give test data in a profile.`,
    );
  }

  private tradedOf(order: Order): bigint {
    return this.traded.get(keyOf(order)) ?? 0n;
  }

  private track(message: Message): void {
    const restable = message.kind === "order" && businessOf(this.stage.protocol, message)?.cancellable;
    if (restable && !this.resting.has(keyOf(message))) this.resting.set(keyOf(message), message);
  }

  private note(answer: Answer): void {
    const key = keyOf(answer);
    const order = this.resting.get(key);
    if (answer.kind === "trade" && order) this.traded.set(key, this.tradedOf(order) + answer.LastQty);
    if (answer.kind === "cancelled") this.resting.delete(keyOf({ ...answer, ClOrdID: answer.OrigClOrdID }));
    // A refusal may be of a duplicate, which leaves the original where it was.
    if (answer.kind === "rejected" || (answer.kind === "trade" && answer.LeavesQty === 0n)) this.resting.delete(key);
  }
}

function keyOf({ BizPbu, ClOrdID }: Pick<Order, "BizPbu" | "ClOrdID">): string {
  return `${BizPbu}/${ClOrdID}`;
}
