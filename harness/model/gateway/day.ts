/**
 * A gateway's trading day, as its documents have it: the ids used, every order's state, the books and the streams.
 * It is told what was sent and what came back, and says which answers conform and which are still owed.
 */
import { say } from "../../base/wording.ts";
import { isAnswer, isReport } from "../../protocols/message.ts";
import type { Answer, Cancel, Message, Order, Request, State } from "../../protocols/message.ts";
import type { Security } from "../../protocols/profile.ts";
import { businessOf, orderTypeOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { awaitedOf, isSettled } from "./awaited.ts";
import { Book } from "./book.ts";
import { Findings, type Flaw } from "./flaw.ts";
import { Queries } from "./queries.ts";
import { quoteTicket } from "./quotes.ts";
import { Streams } from "./streams.ts";
import { CancelTicket, OrderTicket, QuoteTicket, type Standing, type Ticket } from "./ticket.ts";
import { checkRefusalCode, checkTrade, checkUnchanged, checkUserInfo } from "./values.ts";

export class GatewayDay {
  readonly findings: Findings;
  readonly streams: Streams;
  state: State = "Open";
  private readonly queries: Queries;
  private readonly tickets = new Map<string, Ticket>();
  /** Ids whose request failed the pre-checks. No document says whether they count as used. */
  private readonly refused = new Set<string>();
  private readonly unsettled = new Set<Ticket>();
  private readonly inDoubt = new Set<Ticket>();
  private readonly books = new Map<string, Book>();
  /** The stream PBU of each order that was placed through another gateway. */
  private readonly elsewhere = new Map<string, { readonly Pbu: string; answered: boolean }>();
  /** Where the document gives none, the one with which the gateway refused a duplicate. */
  private duplicateCode: number | undefined;

  constructor(
    private readonly protocol: Protocol,
    private readonly securities: readonly Security[],
    private readonly shared: boolean,
    warn: (flaw: Flaw) => void,
  ) {
    this.findings = new Findings(protocol, warn);
    this.streams = new Streams(this.findings);
    this.queries = new Queries(this.findings);
  }

  /** How many requests have something still to come. */
  get inFlight(): number {
    return this.unsettled.size;
  }

  /** The orders that may still be resting, or are on their way. */
  openOrders(): OrderTicket[] {
    const coming = [...this.unsettled].filter((one): one is OrderTicket => one instanceof OrderTicket && !one.outcome);
    return [...[...this.books.values()].flatMap((book) => [...book.open]), ...coming];
  }

  orderTicket(order: Order): OrderTicket | undefined {
    const ticket = this.tickets.get(requestKey(this.protocol, order));
    return ticket instanceof OrderTicket ? ticket : undefined;
  }

  /** Undefined until it is answered, and if it failed the pre-checks. */
  reportOn(request: Order): Answer | undefined {
    return this.tickets.get(requestKey(this.protocol, request))?.outcome;
  }

  book(SecurityID: string): Book {
    let book = this.books.get(SecurityID);
    if (!book) {
      book = new Book(this.findings, this.shared, (order) => this.review(order));
      this.books.set(SecurityID, book);
    }
    return book;
  }

  sent(request: Request, standing: Standing): void {
    if (request.kind === "query") return this.queries.sent(request, this.barredByState());
    const key = requestKey(this.protocol, request);
    const earlier = this.tickets.get(key);
    if (earlier) return this.repeated(earlier, request, standing);
    const given = this.refused.has(key) ? "doubtful" : standing;
    const ticket = this.newTicket(request, given);
    ticket.barred = this.barredByState() ?? ticket.barred;
    this.tickets.set(key, ticket);
    this.bookOf(ticket)?.enqueue(ticket);
    this.unsettled.add(ticket);
  }

  /** An order enters through the gateway of a subscribed PBU. Whether it meets ours is up to the driver. */
  placedElsewhere(order: Order, Pbu: string): void {
    this.elsewhere.set(requestKey(this.protocol, order), { Pbu, answered: false });
    this.book(order.SecurityID).loseTrack();
  }

  /** Refusals are outside the streams, so those on their way are lost. `read`: all that we sent is known to have been. */
  disconnected(read: boolean): void {
    this.streams.disconnected();
    this.queries.disconnected();
    for (const ticket of this.unsettled) {
      ticket.spareRefusals += ticket.repeats.length;
      ticket.repeats = [];
      if (!ticket.outcome && (!read || ticket.standing !== "valid")) ticket.arrived = false;
      if (!ticket.arrived) this.inDoubt.add(ticket);
      this.review(ticket);
    }
  }

  /** What an OMS would now send again, in its first order. */
  takeUnconfirmed(): Ticket[] {
    const unconfirmed = [...this.inDoubt].filter(({ outcome, arrived }) => !outcome && !arrived);
    this.inDoubt.clear();
    return unconfirmed;
  }

  /** A request that ended its session, and will not be sent again. */
  abandon(request: Order | Cancel): void {
    const key = requestKey(this.protocol, request);
    const ticket = this.tickets.get(key);
    if (!ticket || ticket.outcome) return;
    this.tickets.delete(key);
    this.refused.add(key);
    this.inDoubt.delete(ticket);
    this.bookOf(ticket)?.forget(ticket);
  }

  /** Whether it was something that the model waits for. */
  received(message: Message): boolean {
    if (message.kind === "syncReply") this.streams.answered(message, this.state === "Close");
    if (message.kind === "notice") return this.streams.heard(message) === "replayed";
    if (!isAnswer(message)) return message.kind === "syncReply";
    const novelty = isReport(message) ? this.streams.heard(message) : "new";
    if (novelty !== "new") return novelty === "replayed";
    if (!isReport(message) && businessOf(this.protocol, message)?.trades === "query")
      return this.queries.answered(message, this.codeForDuplicate);
    const key = requestKey(this.protocol, message);
    const ticket = this.ticketOf(key, message);
    if (!ticket) return this.answeredElsewhere(key, message);
    this.apply(ticket, message);
    this.review(ticket);
    // Its id is free again, or at least no order holds it.
    if (ticket.outcome?.kind === "orderReject") {
      this.tickets.delete(key);
      this.refused.add(key);
    }
    return true;
  }

  get settled(): boolean {
    return this.unsettled.size === 0 && !this.awaited();
  }

  /** The first thing that the gateway still owes. */
  awaited(): Flaw | undefined {
    const owed = this.streams.awaitedReply() ?? this.streams.awaitedReport() ?? this.queries.awaited();
    if (owed) return owed;
    const tickets = [...this.unsettled];
    const ticket = tickets.find(({ outcome }) => !outcome) ?? tickets[0];
    if (ticket) return awaitedOf(this.findings, ticket);
    const Pbu = [...this.elsewhere.values()].find(({ answered }) => !answered)?.Pbu;
    if (Pbu === undefined) return undefined;
    const expected = say(`a report on the order that was placed under PBU ${Pbu}`, `PBU ${Pbu} 所报订单的执行报告`);
    return { requirement: "subscription.deliver", expected };
  }

  private get codeForDuplicate(): number | undefined {
    const { codes, codesUnconfirmed } = this.protocol;
    return (codesUnconfirmed ? undefined : codes.duplicate) ?? this.duplicateCode;
  }

  private barredByState(): Flaw | undefined {
    const { state } = this;
    if (state === "Open" || state === "PreOpen") return undefined;
    const expected = say(`a refusal, since the platform was in ${state}`, `申报拒绝（平台处于 ${state} 状态）`);
    return { requirement: "platform.refuse", expected };
  }

  /** A quote's trade is of one of its sides. */
  private ticketOf(key: string, { kind, Side }: Answer): Ticket | undefined {
    const ticket = this.tickets.get(key);
    if (!(ticket instanceof QuoteTicket) || kind !== "trade") return ticket;
    return ticket.sides.find(({ request }) => request.Side === Side);
  }

  private newTicket(request: Order | Cancel, standing: Standing): Ticket {
    const { SecurityID, BizID } = request;
    const security = this.securities.find(({ id, business }) => id === SecurityID && business.id === BizID);
    const quoted = security?.business.trades === "quote" && this.findings.binds("quote.cancel-side");
    if (quoted) return quoteTicket(this.protocol, request, standing, security);
    return request.kind === "order" ? this.newOrder(request, standing, security) : this.newCancel(request, standing);
  }

  private newOrder(order: Order, standing: Standing, security: Security | undefined): OrderTicket {
    const { protocol } = this;
    const business = security?.business;
    const matched = business?.trades === "book" && protocol.trading.checks.every((one) => one.holds(order, business));
    return new OrderTicket(order, standing, security, matched ? orderTypeOf(protocol, order) : undefined);
  }

  private newCancel(cancel: Cancel, standing: Standing): CancelTicket {
    const id = cancel.OrigClOrdID;
    const named = this.tickets.get(requestKey(this.protocol, cancel, id));
    const order = named instanceof OrderTicket ? named : undefined;
    const wrong = this.protocol.trading.cancelRepeats.find((name) => cancel[name] !== order?.request[name]);
    const ticket = new CancelTicket(cancel, standing, order);
    if (!order) {
      const expected = say(
        `a cancel reject, since its PBU has no order ${id}`,
        `撤单失败响应（该 PBU 没有订单 ${id}）`,
      );
      ticket.barred = { requirement: "cancel.fails", expected };
    } else if (wrong) {
      const expected = say(
        `a cancel reject, since order ${id} has another ${wrong}`,
        `撤单失败响应（${wrong} 与原订单不符）`,
      );
      ticket.barred = { requirement: "cancel.repeat", expected };
    } else if (order.security?.cancellable === false) {
      const expected = say("a cancel reject, since the business takes no cancels", "撤单失败响应（该业务不支持撤单）");
      ticket.barred = { requirement: "cancel.unsupported", expected };
    }
    return ticket;
  }

  private repeated(ticket: Ticket, request: Order | Cancel, standing: Standing): void {
    ticket.wasRepeated = true;
    // It is either the first of its id to arrive, or a duplicate.
    if (!ticket.outcome && !ticket.arrived) ticket.spareRefusals++;
    else ticket.repeats = [...ticket.repeats, { request, standing: this.state === "Open" ? standing : "doubtful" }];
    ticket.arrived = true;
    this.unsettled.add(ticket);
  }

  private apply(ticket: Ticket, answer: Answer): void {
    const book = this.bookOf(ticket);
    if (ticket instanceof OrderTicket) {
      const positive = answer.kind === "trade" || answer.kind === "accepted";
      if (positive && ticket.wasRepeated && (answer.kind === "trade" || !ticket.outcome))
        checkUnchanged(this.findings, answer, ticket.request);
      if (answer.kind === "trade") checkTrade(this.findings, answer, ticket);
      if (answer.kind === "trade") return book?.traded(ticket, answer);
      const byExchange = answer.kind === "cancelled" && ["", answer.ClOrdID].includes(answer.OrigClOrdID);
      if (byExchange && ticket.outcome) return book?.lapsed(ticket, answer);
    }
    if (this.refusesRepeat(ticket, answer)) return this.refuseRepeat(ticket, answer);
    if (ticket.outcome) return this.answeredAgain(ticket, answer);
    ticket.outcome = answer;
    if (ticket instanceof QuoteTicket) for (const side of ticket.sides) side.outcome = answer;
    if (ticket.succeeded && ticket.barred) this.findings.add({ ...ticket.barred, about: answer });
    if (ticket instanceof OrderTicket && answer.kind === "orderReject") {
      if (ticket.plain) this.checkNotDuplicate(ticket, answer.OrdRejReason, answer);
      if (!this.refused.has(requestKey(this.protocol, answer))) checkRefusalCode(this.findings, ticket, answer);
    }
    book?.advance();
  }

  private refusesRepeat(ticket: Ticket, { kind, OrdRejReason }: Answer): boolean {
    const { repeats, spareRefusals, outcome, standing } = ticket;
    const [repeat] = repeats;
    if (!repeat && spareRefusals === 0) return false;
    // The first copy may have been refused too, unseen, and then this is all the outcome that there will be.
    const mayBeOwn = !repeat && !outcome && standing !== "valid";
    if (kind === "orderReject") return !mayBeOwn || OrdRejReason === (this.codeForDuplicate ?? OrdRejReason);
    // No document orders the checks, so a repeat that is wrong in another way may be rejected for that.
    const inReport = this.protocol.trading.refusesInReports || repeat?.standing === "doubtful";
    return (kind === "execRejected" || kind === "cancelRejected") && outcome !== undefined && inReport;
  }

  private refuseRepeat(ticket: Ticket, answer: Answer): void {
    const [repeat, ...later] = ticket.repeats;
    ticket.repeats = later;
    if (!repeat) ticket.spareRefusals--;
    if (!repeat || ticket.spareRefusals > 0 || answer.kind !== "orderReject" || repeat.standing === "doubtful") return;
    checkUserInfo(this.findings, answer, repeat.request);
    this.duplicateCode ??= answer.OrdRejReason;
    const { codes, codesUnconfirmed } = this.protocol;
    const code = codesUnconfirmed || repeat.standing !== "valid" ? undefined : codes.duplicate;
    if (code === undefined || code === answer.OrdRejReason) return;
    const expected = say(`OrdRejReason ${code}, for a duplicate`, `OrdRejReason ${code}（重复订单）`);
    this.findings.add({ requirement: "duplicate.refuse", expected, field: "OrdRejReason", about: answer });
  }

  private answeredAgain({ request: { ClOrdID: id }, repeats, spareRefusals }: Ticket, about: Answer): void {
    const repeat = repeats.length + spareRefusals > 0;
    const expected = repeat
      ? say(`a refusal, since ${id} was used before`, `申报拒绝（编号 ${id} 已用过）`)
      : say(`one outcome for ${id}, which already had one`, `${id} 只有一个结果（此前已有）`);
    this.findings.add({ requirement: repeat ? "duplicate.refuse" : "day.complete", expected, about });
  }

  private checkNotDuplicate({ request, standing, barred }: Ticket, code: number, about: Answer): void {
    if (standing === "doubtful" || barred || code !== this.duplicateCode) return;
    const id = request.ClOrdID;
    const expected = say(`no refusal as a duplicate, since ${id} was new`, `不按重复订单拒绝（编号 ${id} 未用过）`);
    this.findings.add({ requirement: "duplicate.scope", expected, about });
  }

  /** Reports on others' orders are nothing to us. */
  private answeredElsewhere(key: string, answer: Answer): boolean {
    const order = this.elsewhere.get(key);
    if (!order || !isReport(answer)) return false;
    order.answered = true;
    const value = `Pbu "${order.Pbu}"`;
    const expected = say(`${value}, under which the order was placed`, `${value}（该订单的登录 PBU）`);
    if (answer.Pbu !== order.Pbu)
      this.findings.add({ requirement: "subscription.deliver", expected, field: "Pbu", about: answer });
    return true;
  }

  private bookOf(ticket: Ticket): Book | undefined {
    if (ticket instanceof QuoteTicket) return this.book(ticket.request.SecurityID ?? "");
    const order = ticket instanceof OrderTicket ? ticket : ticket.target;
    if (!order) return undefined;
    const { BizID, SecurityID } = order.request;
    // An exercise names a contract, and stays out of its book.
    return this.book(order.security?.business.trades === "never" ? `${BizID}/${SecurityID}` : SecurityID);
  }

  private review(ticket: Ticket): void {
    if (isSettled(ticket)) this.unsettled.delete(ticket);
    else this.unsettled.add(ticket);
  }
}
