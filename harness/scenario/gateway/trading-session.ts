import { phrase, say } from "../../base/wording.ts";
import { isAnswer, isRequest, type Terms } from "../../protocols/message.ts";
import type {
  Accepted,
  Answer,
  Cancel,
  Cancelled,
  Exact,
  Message,
  Order,
  Request,
  Trade,
} from "../../protocols/message.ts";
import { businessOf, type CodeName, type OrderTypeName } from "../../protocols/protocol.ts";
import { ownPbu, type Security } from "../../protocols/profile.ts";
import { cancelOf, orderWith } from "../../protocols/requests.ts";
import type { Damage } from "../../wire/codec.ts";
import {
  accepted,
  type Values,
  anyAnswerTo,
  cancelled,
  logout,
  orderReject,
  trade,
  anyReject,
} from "../expectations.ts";
import { Market } from "../market.ts";
import { NotApplicable, NotRun } from "../outcomes.ts";
import { ClientSession } from "./client-session.ts";

export interface Placed {
  readonly order: Order;
  readonly ack: Accepted;
}

/** A security code that no exchange lists. */
export const NO_SECURITY = "ZZZZZZ";

const CARRIED_OUT: readonly (Message["kind"] | undefined)[] = ["accepted", "cancelled", "trade"];

/** Our session with a gateway, as a trader uses it. */
export class TradingSession extends ClientSession {
  /** The orders that may still be resting on the system, to be cancelled when the case ends. */
  readonly resting = this.runtime.remember("resting", () => new Map<string, Order>());
  /** Sees every message first. True takes it, so that no step will. */
  listener: ((message: Message) => boolean) | undefined;
  /** Set up in the usual way, and since then used only for well-formed requests that the gateway took in. */
  ordinary = false;
  private readonly awaitingAnswer = new Set<string>();
  private readonly market = new Market(this.runtime);
  private readonly numbered = new Map<bigint, Request>();
  private readonly traded = this.runtime.remember("traded", () => new Map<string, bigint>());

  override get reusable(): boolean {
    const settled = this.awaitingAnswer.size === 0 && !this.listener;
    return super.reusable && this.ordinary && settled && this.keptAlive && this.state === "Open";
  }

  override forgetDay(): void {
    super.forgetDay();
    this.resting.clear();
    this.traded.clear();
  }

  /** A valid order under a new id: one lot at the security's price, unless the terms say otherwise. */
  order(terms: Terms = this.market.terms(), changes?: Terms): Order {
    const { protocol, profile } = this.runtime;
    return orderWith(protocol, profile, { ...terms, ...this.identity(), ...changes });
  }

  /** Each order has its own UserInfo too, so that an answer which carries another's shows. */
  private identity(): Terms {
    const ClOrdID = this.runtime.ids.next();
    const { protocol, profile, caseIds } = this.runtime;
    caseIds.add(ClOrdID);
    return {
      BizPbu: profile.pbu ?? (this.logonPbu || ownPbu(protocol, profile)),
      ClOrdID,
      UserInfo: this.userInfo("U", ClOrdID),
    };
  }

  /** Every other one fills its field, so that each kind of answer has both a padded and a full one to repeat. */
  private userInfo(prefix: string, ClOrdID: string): string {
    const short = `${prefix}${ClOrdID.slice(-7)}`;
    const fills = parseInt(ClOrdID.slice(-1), 36) % 2 === 0;
    return fills ? short.padEnd(this.runtime.protocol.trading.userInfoWidth, "z") : short;
  }

  cancelOf(order: Order, changes?: Values<Cancel>): Cancel {
    const ClOrdID = this.runtime.ids.next();
    return { ...cancelOf(this.runtime.protocol, order, ClOrdID), UserInfo: this.userInfo("C", ClOrdID), ...changes };
  }

  /** What takes an order off the system: a cancel, or for a quote that has none, another of size 0. */
  withdrawalOf(order: Order): Request {
    const cancellable = businessOf(this.runtime.protocol, order)?.cancellable;
    return cancellable ? this.cancelOf(order) : this.order(order, { BidSize: 0n, OfferSize: 0n });
  }

  override send<M extends Message>(message: Exact<M>, damage?: Damage): M {
    this.track(message);
    if ((damage ?? this.damage) || !(isRequest(message) || message.kind === "heartbeat")) this.ordinary = false;
    return super.send<M>(message, damage);
  }

  /** Sends a request up to this byte, which counts from the end if it is below 0. Returns what sends the rest. */
  sendPart(request: Request, at: number): () => void {
    this.track(request);
    this.ordinary = false;
    const bytes = this.connection.encode(request);
    this.connection.write(bytes.subarray(0, at));
    return () => this.connection.write(bytes.subarray(at));
  }

  /** An order that the case builds on. If it is turned down, the case is not run. */
  async place(terms?: Terms, changes?: Terms): Promise<Placed> {
    const order = this.send(this.order(terms, changes));
    return { order, ack: await this.acknowledgement(order, false) };
  }

  /** An order whose acceptance is the point of the case. It may be turned down only for test data that we guessed. */
  async expectAccepted(order: Order): Promise<Accepted> {
    return this.acknowledgement(order, this.isInProfile(order));
  }

  /** An order is refused for this reason. No document orders the pre-checks, so test data that we guessed may fail first. */
  async expectRefused(order: Order, reason: CodeName): Promise<void> {
    const { codes, codesUnconfirmed } = this.runtime.protocol;
    const refusal = orderReject(order, reason);
    const answer = await this.expect({ ...anyAnswerTo(order), wanted: refusal.wanted });
    if (answer.OrdRejReason === codes.badBusiness && !codesUnconfirmed && !this.isInProfile(order))
      throw new NotRun(
        say(
          "It needs a security that the gateway lists. Give test data in a profile.",
          "需要交易网关支持的证券。请在配置文件中提供测试数据。",
        ),
      );
    // Once the platform has closed, so has every business.
    const closed = this.state === "Close" && "businessClosed" in codes && answer.OrdRejReason === codes.businessClosed;
    this.judge(answer, closed ? orderReject(order, "businessClosed") : refusal);
  }

  /** A market order, which a gateway that has declared them may not turn down. */
  async placeMarket(terms: Terms, type: OrderTypeName): Promise<Placed> {
    const order = this.send(this.order(this.market.as(type, terms)));
    return { order, ack: await this.acknowledgement(order, true) };
  }

  /** Cancels an order that should be resting. */
  async cancel(order: Order, values?: Values<Cancelled>): Promise<{ cancel: Cancel; report: Cancelled }> {
    if (!businessOf(this.runtime.protocol, order)?.cancellable)
      throw new NotApplicable(
        say("The profile has no business in scope that can be cancelled.", "配置文件的测试范围内没有可撤单的业务。"),
      );
    const cancel = this.send(this.cancelOf(order));
    const answer = await this.expect(anyAnswerTo(cancel), { blame: "cancel.succeeds" });
    if (answer.kind !== "cancelled" && this.tradedOf(order) >= order.OrderQty) {
      throw new NotRun(
        say(
          "The order filled before it could be cancelled. Give a price at which it rests, in a profile.",
          "订单在撤单之前已全部成交。请在配置文件中给出不会立即成交的价格。",
        ),
      );
    }
    const report = this.judge(answer, cancelled(cancel), "cancel.succeeds");
    this.runtime.check(report, values ?? {});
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

  /** So many lots of a market order are cancelled by the exchange, in whichever way the protocol reports that. */
  async expectAutoCancel({ order, ack }: Placed, lots: number): Promise<void> {
    const CxlQty = this.market.lots(lots);
    if (this.runtime.protocol.trading.reportsAutoCancel)
      await this.expect(cancelled(order, { CxlQty, OrigClOrdID: "" }));
    else this.runtime.check(ack, { CxlQty });
    await this.expectDone(order);
  }

  /** So many lots of a market order became a limit order. Only an acknowledgement that tells of lapses tells of that. */
  expectResting({ ack }: Placed, lots: number): void {
    if (!this.runtime.protocol.trading.reportsAutoCancel)
      this.runtime.check(ack, { LeavesQty: this.market.lots(lots) });
  }

  /** The order trades no further, and is not resting: a cancel for it fails. */
  async expectDone(order: Order): Promise<void> {
    await this.expect(anyReject(this.send(this.cancelOf(order))));
    await this.expectNo(trade(order), 0);
  }

  /** Makes sure, with an order on each side, that nobody else is bidding or offering near the test price. */
  async needsQuietBook(security: Security): Promise<void> {
    for (const terms of [this.market.buy(1, 12, security), this.market.sell(1, -12, security)]) {
      const { order } = await this.place(terms);
      await this.expect(anyAnswerTo(this.send(this.cancelOf(order))), { blame: "cancel.succeeds" });
      if (this.tradedOf(order) > 0n)
        throw new NotRun(
          say(
            "It needs a security that nobody else is trading, in the profile.",
            "需要在配置文件中提供一只没有他人交易的证券。",
          ),
        );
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

  /** An invalid order is turned down, draws a Reject, or ends the session as bad data. */
  async expectNotTaken(order: Order): Promise<void> {
    const { picks, ...answers } = anyAnswerTo(order);
    const answer = await this.poll({
      ...answers,
      picks: (message) => picks(message) || message.kind === "sessionReject",
    });
    if (answer?.kind === "sessionReject") return;
    if (answer) this.judge(answer, anyReject(order));
    else if (this.ending && this.runtime.protocol.codes.badData && !this.runtime.protocol.codesUnconfirmed)
      await this.expect(logout("badData"));
    else this.miss(anyReject(order).wanted, this.runtime.profile.timing.replyMs);
  }

  /** No document says how a gateway turns this request down, so any way will do, even the end of the session. */
  async expectNotCarriedOut(request: Request, field: string): Promise<void> {
    const { ClOrdID, BizPbu } = request;
    const expected = say(`a rejection of ${ClOrdID}, for its ${field}`, `因 ${field} 有误而拒绝 ${ClOrdID}`);
    const names = (answer: Answer): boolean => answer.ClOrdID === ClOrdID && (!BizPbu || answer.BizPbu === BizPbu);
    const picks = (message: Message): boolean =>
      message.kind === "sessionReject" || (isAnswer(message) && names(message));
    const answer = await this.poll({ wanted: expected, picks, kinds: [] });
    if (!answer && this.live) this.miss(expected, this.runtime.profile.timing.replyMs);
    const succeeded = answer?.kind === "queryReply" ? answer.OrdRejReason === 0 : CARRIED_OUT.includes(answer?.kind);
    if (answer && succeeded) this.runtime.fail({ expected }, this.runtime.sources.get(answer));
    this.resting.delete(keyOf(request));
  }

  protected override absorb(message: Message): boolean {
    if (isAnswer(message)) this.note(message);
    if (["orderReject", "sessionReject", "resendRequest"].includes(message.kind)) this.ordinary = false;
    const passedOver = super.absorb(message);
    return (this.listener?.(message) ?? false) || passedOver;
  }

  private async acknowledgement(order: Order, insist: boolean): Promise<Accepted> {
    const { codes } = this.runtime.protocol;
    const answer = await this.expect(
      { ...anyAnswerTo(order), wanted: accepted(order).wanted },
      { blame: insist ? undefined : "order.answer" },
    );
    if (answer.kind !== "execRejected" && answer.kind !== "orderReject") return this.judge(answer, accepted(order));
    const what = this.runtime.sources.get(answer)!.frame.show("OrdRejReason");
    if (answer.OrdRejReason === codes.notOpen && this.state !== "Open")
      throw new NotRun(say("It needs the platform to be open.", "需要平台处于开放状态。"));
    // No test data explains these, for a well-formed id that is new.
    const unfounded =
      !this.runtime.protocol.codesUnconfirmed &&
      [codes.duplicate, codes.badClOrdId, codes.notOpen].includes(answer.OrdRejReason);
    if (insist || unfounded) return this.judge(answer, accepted(order));
    throw new NotRun(
      phrase(
        "It needs an order to be accepted, and one was turned down with {0}. Give test data in a profile.",
        "需要订单被接受，但有订单以 {0} 被拒绝。请在配置文件中提供测试数据。",
        what,
      ),
    );
  }

  /** The user vouches for its security. */
  isInProfile({ SecurityID }: Order): boolean {
    return this.runtime.profile.securities.some(({ id, declared }) => declared && id === SecurityID);
  }

  private tradedOf(order: Order): bigint {
    return this.traded.get(keyOf(order)) ?? 0n;
  }

  private track(message: Message): void {
    if (isRequest(message)) {
      this.runtime.caseIds.add(message.ClOrdID);
      this.awaitingAnswer.add(message.ClOrdID);
      this.numbered.set(message.MsgSeqNum ?? this.connection.nextNumber, message);
    }
    const business = message.kind === "order" ? businessOf(this.runtime.protocol, message) : undefined;
    const restable = message.kind === "order" && (business?.cancellable || business?.trades === "quote");
    if (restable && !this.resting.has(keyOf(message))) this.resting.set(keyOf(message), message);
  }

  private note(answer: Answer): void {
    // A refusal may name its request by MsgSeqNum alone.
    const named = answer.kind === "orderReject" && this.numbered.get(answer.RefSeqNum ?? 0n);
    if (named)
      Object.assign(answer, { ClOrdID: answer.ClOrdID || named.ClOrdID, BizPbu: answer.BizPbu || named.BizPbu });
    this.awaitingAnswer.delete(answer.ClOrdID);
    const key = keyOf(answer);
    const order = this.resting.get(key);
    if (answer.kind === "trade" && order?.OrderQty) this.traded.set(key, order.OrderQty - answer.LeavesQty);
    if (answer.kind === "cancelled") this.resting.delete(keyOf({ ...answer, ClOrdID: answer.OrigClOrdID }));
    // A refusal may be of a duplicate, which leaves the original where it was.
    if (answer.kind === "execRejected" || (answer.kind === "trade" && answer.LeavesQty === 0n && order?.OrderQty))
      this.resting.delete(key);
  }
}

function keyOf({ BizPbu, ClOrdID }: Pick<Order, "BizPbu" | "ClOrdID">): string {
  return `${BizPbu}/${ClOrdID}`;
}
