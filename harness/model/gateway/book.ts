/**
 * Our orders in one security. Requests take effect in the order in which they were sent, each once its outcome is
 * known, so it does not matter how a gateway batches its reports or shares them among streams.
 */
import { say } from "../../base/wording.ts";
import type { Answer, Cancelled, Trade } from "../../protocols/message.ts";
import { least } from "../../wire/decimal.ts";
import type { Findings } from "./flaw.ts";
import { Levels, type Forecast } from "./levels.ts";
import { withdrawnBy } from "./quotes.ts";
import { OrderTicket, QuoteTicket, type CancelTicket, type Ticket } from "./ticket.ts";
import { checkKilled, checkRestingPrice } from "./values.ts";

export class Book {
  /** Our orders trade with one another, and nobody else's are near. Otherwise any order may trade at any time. */
  quiet = false;
  /** Those that may still trade or be cancelled. */
  readonly open = new Set<OrderTicket>();
  private readonly queue = new Set<Ticket>();
  private readonly levels: Levels;
  /** Those with a trade that has yet to be set off against the model's. */
  private readonly unexplained = new Set<OrderTicket>();
  /** Something happened that the model cannot follow. It takes up again once the book is empty. */
  private adrift = false;
  private fillExpected = false;

  constructor(
    private readonly findings: Findings,
    /** Others' orders may rest beyond the prices that we use. */
    private readonly shared: boolean,
    /** Told of each order for which a report falls due. */
    private readonly awaits: (order: OrderTicket) => void,
  ) {
    this.levels = new Levels(findings.protocol.trading);
  }

  enqueue(ticket: Ticket): void {
    this.queue.add(ticket);
    if (ticket instanceof QuoteTicket) for (const side of ticket.sides) this.queue.add(side);
  }

  forget(ticket: Ticket): void {
    this.queue.delete(ticket);
  }

  advance(): void {
    for (const ticket of this.queue) {
      if (!ticket.outcome) break;
      this.queue.delete(ticket);
      if (ticket instanceof OrderTicket) this.enter(ticket, ticket.outcome);
      else if (ticket instanceof QuoteTicket) this.requote(ticket, ticket.outcome);
      else this.cancel(ticket, ticket.outcome);
    }
    for (const order of this.unexplained) this.setOff(order);
  }

  traded(order: OrderTicket, trade: Trade): void {
    order.traded += trade.LastQty;
    order.reported.push({ price: trade.LastPx, quantity: trade.LastQty, trade });
    this.unexplained.add(order);
    if (order.left <= 0n) this.close(order);
    this.advance();
  }

  lapsed(order: OrderTicket, report: Cancelled): void {
    order.lapsed = report;
    if (this.open.has(order)) this.lapse(order);
  }

  /** A resting order is to trade with somebody outside the book, and the trade may come before we know that it will. */
  expectFill(): void {
    this.fillExpected = true;
  }

  /** A quantity of 0 says that it did not. */
  fill(order: OrderTicket, quantity: bigint): void {
    this.fillExpected = false;
    if (quantity > 0n) this.foretell(order, order.request.Price, quantity);
    this.advance();
  }

  loseTrack(): void {
    this.adrift = true;
    for (const order of this.open) order.exact = false;
  }

  private enter(order: OrderTicket, outcome: Answer): void {
    if (this.open.size === 0) this.adrift = false;
    const foreseeable = this.quiet && !this.adrift && order.type;
    const forecast = foreseeable ? this.levels.forecast(order, foreseeable) : undefined;
    const known = forecast && !forecast.unstated && !(this.shared && forecast.sawEnd) ? forecast : undefined;
    if (!order.succeeded) return this.reject(order, outcome, known);

    this.open.add(order);
    if (known) this.match(order, outcome, known);
    else this.loseTrack();
    if (order.left <= 0n) this.close(order);
    else if (order.lapsed) this.lapse(order);
  }

  /** A market order that would do nothing may be rejected, where another is acknowledged and then cancelled. */
  private reject(order: OrderTicket, outcome: Answer, forecast: Forecast | undefined): void {
    order.withdrawn = true;
    const rests = forecast?.restsAt !== undefined && !forecast.restrained;
    const effective = order.plain || rests || Boolean(forecast?.fills.length);
    if (order.standing !== "valid" || order.barred || !effective) return;
    const id = order.request.ClOrdID;
    this.findings.add({
      requirement: "order.answer",
      expected: say(
        `an acknowledgement of ${id}, a valid order under a new id`,
        `${id} 的申报确认（订单合法且编号未用过）`,
      ),
      hint: say(
        "If the gateway limits the rate, set volume.rate in a profile",
        "若网关有流控，请在配置文件中设置 volume.rate",
      ),
      about: outcome,
    });
  }

  private match(order: OrderTicket, ack: Answer, forecast: Forecast): void {
    order.exact = true;
    for (const { resting, price, quantity } of forecast.fills) {
      this.foretell(resting, price, quantity);
      this.foretell(order, price, quantity);
    }
    const declined = forecast.restrained && ack.LeavesQty === 0n;
    const restsAt = declined || forecast.left === 0n ? undefined : forecast.restsAt;
    if (restsAt === undefined) order.withdrawn = true;
    else this.levels.add(order, restsAt);
    if (forecast.restrained) order.lapse = "allowed";
    if (!order.plain) this.checkRemainder(order, ack, forecast, restsAt !== undefined);
  }

  /** Appendix 5 of the auction's document: the acknowledgement says how much was cancelled, or became a limit order. */
  private checkRemainder(order: OrderTicket, ack: Answer, { left, fills }: Forecast, rests: boolean): void {
    const { findings } = this;
    const lapses = left > 0n && !rests;
    if (findings.protocol.trading.reportsAutoCancel) return lapses ? this.awaitLapse(order) : undefined;
    if (order.type?.whole) return checkKilled(findings, ack, left);
    if (rests) checkRestingPrice(findings, ack, order);
    const field = order.type?.remainder === "cancelled" ? "CxlQty" : "LeavesQty";
    const wanted = field === "CxlQty" || rests ? left : 0n;
    if (ack[field] === wanted) return;
    // One that finds nothing at all may be acknowledged as it came, if a report then cancels it.
    if (lapses && fills.length === 0 && ack[field] === left - wanted) return this.awaitLapse(order);
    const value = `${field} ${findings.quantity(wanted)}`;
    const expected = say(`${value}, by the orders that were resting`, `${value}（依当时的订单簿）`);
    findings.add({ requirement: "trade.priority", expected, field, about: ack });
  }

  private awaitLapse(order: OrderTicket): void {
    order.lapse = "due";
    this.awaits(order);
  }

  private lapse(order: OrderTicket): void {
    if (order.plain || (order.exact && !order.lapse)) {
      const id = order.request.ClOrdID;
      const expected = say(`order ${id} to rest until it trades or is cancelled`, `订单 ${id} 在成交或撤单前一直有效`);
      this.findings.add({ requirement: "recovery.keep", expected, about: order.lapsed });
    }
    this.withdraw(order);
  }

  private cancel({ request, target, standing, barred, succeeded }: CancelTicket, outcome: Answer): void {
    if (!target) return;
    const [id, live] = [request.OrigClOrdID, this.open.has(target)];
    if (succeeded && !live) {
      const expected = say(`a cancel reject, since order ${id} was done`, `撤单失败响应（订单 ${id} 已终结）`);
      this.findings.add({ requirement: "cancel.fails", expected, about: outcome });
    }
    if (succeeded) return this.withdraw(target);
    if (!live || barred || standing !== "valid") return;
    if (target.exact) {
      const expected = say(`the cancellation of order ${id}, which was resting`, `订单 ${id} 撤单成功（该订单仍有效）`);
      return this.findings.add({ requirement: "cancel.succeeds", expected, about: outcome });
    }
    // It has traded with somebody else, or else it was of a kind that need not rest.
    if (target.plain || target.security?.business.trades === "never") {
      target.saidDone = outcome;
      this.awaits(target);
    }
    this.withdraw(target);
  }

  private requote(quote: QuoteTicket, outcome: Answer): void {
    for (const side of withdrawnBy(this.findings, quote, outcome, [...this.open])) this.withdraw(side);
  }

  private foretell(order: OrderTicket, price: bigint, quantity: bigint): void {
    order.matched += quantity;
    if (order.exact) order.foretold.push({ price, quantity });
    if (order.left <= 0n) this.close(order);
    this.awaits(order);
  }

  /** Trades at one price may be reported together or apart. */
  private setOff(order: OrderTicket): void {
    if (this.queue.has(order)) return;
    const { foretold, reported } = order;
    if (!order.exact) reported.length = 0;
    for (let [due, seen] = [foretold[0], reported[0]]; seen; [due, seen] = [foretold[0], reported[0]]) {
      // A request that is still to take effect may explain it.
      if (!due && (this.queue.size > 0 || this.fillExpected)) return;
      if (due?.price !== seen.price) return this.misfit(order, seen.trade);
      const common = least(due.quantity, seen.quantity);
      due.quantity -= common;
      seen.quantity -= common;
      if (due.quantity === 0n) foretold.shift();
      if (seen.quantity <= 0n) reported.shift();
    }
    this.unexplained.delete(order);
  }

  private misfit({ request: { ClOrdID: id }, foretold: [due], matched }: OrderTicket, about: Trade): void {
    const { findings } = this;
    const [price, total] = [findings.price(due?.price ?? 0n), findings.quantity(matched)];
    const expected = due
      ? say(`a trade of ${id} at ${price}, by price and then time`, `订单 ${id} 以 ${price} 成交（价格优先、时间优先）`)
      : say(
          `order ${id} to trade ${total} in all, by price and then time`,
          `订单 ${id} 共成交 ${total}（价格优先、时间优先）`,
        );
    findings.add({ requirement: "trade.priority", expected, field: due ? "LastPx" : "LastQty", about });
  }

  private withdraw(order: OrderTicket): void {
    order.withdrawn = true;
    this.close(order);
  }

  private close(order: OrderTicket): void {
    if (this.open.delete(order)) this.levels.remove(order);
  }
}
