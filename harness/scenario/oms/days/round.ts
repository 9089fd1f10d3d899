/** A round of a day: some orders, each on its way to its fate, and one disruption that they all go through. */
import { say } from "../../../base/wording.ts";
import { BUY, SELL } from "../../../protocols/message.ts";
import type { Step } from "../../days/setting.ts";
import type { OmsDay } from "./day.ts";
import { ExchangeOrder } from "./exchange-order.ts";
import { isExchangeMove, type Fate, type Move } from "./fates.ts";
import { planOrder, type OrderChoice, type OrderKind } from "./order-kinds.ts";
import type { Asked } from "./requests.ts";
import type { PARTITIONS } from "./streams.ts";

/** `junk` fills the fields that mean nothing. `extended` is as a later edition might send them. */
export const REPORTS = ["plain", "junk", "extended"] as const;
/**
 * Another order beside it. `same-id` has its ClOrdID under another PBU, and `near-id` a ClOrdID one character away.
 * `counterparty` is the OMS's own, and the two trade with one another.
 * `forwarded` is a counterparty's request in a negotiation, with the same ClOrdID.
 */
export const COMPANY = ["none", "same-id", "near-id", "counterparty"] as const;
/** What became of the first copy of a request that is sent again: never there, or answered after or before the second. */
export const FIRST_COPIES = ["lost", "answered-after", "answered-before"] as const;

export interface Entry extends OrderChoice {
  readonly step?: Step;
  readonly kind: OrderKind;
  readonly fate: Fate;
  readonly partition: (typeof PARTITIONS)[number];
  readonly reports: (typeof REPORTS)[number];
  readonly company: (typeof COMPANY)[number] | "forwarded";
  readonly firstCopy: (typeof FIRST_COPIES)[number];
}

export interface Running {
  readonly entry: Entry;
  readonly asked: Asked;
  readonly counterparty?: Asked;
  /** Still to be made in this part of the round. */
  moves: Move[];
}

export interface Disruption {
  /** How a failure names it. */
  readonly words: readonly [en: string, zh: string];
  /** Leaves the OMS in a session, with the platform open. */
  run(day: OmsDay, round: Round): Promise<void>;
}

/** Enough for any disruption's checks. */
const MARKERS = 3;

export class Round {
  running: Running[] = [];
  private readonly begun: Running[] = [];

  constructor(private readonly day: OmsDay) {}

  async play(entries: readonly Entry[], disruption: Disruption): Promise<void> {
    const { day } = this;
    await this.playUpTo(entries, disruption);
    await day.check("all");
    await this.advance();
    day.requests.settle();
    day.hint = undefined;
  }

  /** For a disruption after which there is no more trading. */
  async playUpTo(entries: readonly Entry[], disruption: Disruption): Promise<void> {
    const { day } = this;
    await day.involveOperator();
    // A quote replaces the one before, so only one can stand through the disruption. A refused copy asks most of it.
    const quotes = entries.filter(({ kind }) => kind.business.trades === "quote");
    const standing = quotes.findLast(isRefusedBeforeItsAnswer) ?? quotes.at(-1);
    const earlierQuotes = quotes.filter((quote) => quote !== standing);
    for (const quote of earlierQuotes) {
      await this.begin([quote]);
      this.turnToAfter();
      await this.advance();
    }
    await this.begin(entries.filter((entry) => !earlierQuotes.includes(entry)));
    await day.reserveMarkers(MARKERS);
    await day.link.serve();

    const [en, zh] = disruption.words;
    day.runtime.transcript.note(say(`Disruption: ${en}`, `干扰：${zh}`));
    day.hint = say(`It was after ${en}`, `此前发生了：${zh}`);
    this.turnToAfter();
    await disruption.run(day, this);
  }

  /** What the exchange does during the disruption: each order goes on as far as it can without the OMS. */
  proceed(): void {
    this.fillResting();
    for (const one of this.running) {
      this.makeExchangeMoves(one);
      this.reportCompany(one);
    }
  }

  /** The orders of earlier rounds trade again. */
  fillResting(): void {
    const current = new Set(this.running.map(({ asked }) => asked.order));
    for (const order of this.day.requests.orders) {
      if (order.status === "live" && order.handling.security.business.trades === "book" && !current.has(order)) {
        order.fill();
      }
    }
  }

  entryOf(order: ExchangeOrder | undefined): Entry | undefined {
    return order && this.begun.find(({ asked }) => asked.order === order)?.entry;
  }

  private async begin(entries: readonly Entry[]): Promise<void> {
    const { day } = this;
    this.running = await this.ask(entries);
    // A tentative order that has not come before the marker after it is taken to have been stopped.
    await day.addMarkers(1);
    await day.awaitMarker(await day.mark());
    for (const { asked } of this.running) asked.fated = false;
    this.running = this.running.filter(({ asked }) => asked.order ?? asked.query);
    for (const { asked, counterparty, entry } of this.running) {
      if (asked.order) asked.order.counterparty = counterparty?.order;
      if (asked.order && entry.reports === "extended") day.link.extendedIds.add(asked.order.order.ClOrdID);
    }
    this.begun.push(...this.running);
    await this.advance();
  }

  /** Returns those that the driver takes. */
  private async ask(entries: readonly Entry[]): Promise<Running[]> {
    const { day } = this;
    const planned = entries.map((entry) => ({ entry, asked: this.askedFor(entry), moves: [...entry.fate[0]] }));
    const taken = await day.askAll(planned.map(({ asked }) => asked));
    for (const { entry, asked } of planned) {
      const plain =
        !asked.tentative && !entry.kind.type && entry.kind.business === day.context.market.security.business;
      if (!plain || taken.has(asked)) continue;
      await day.askAgain(asked);
      taken.add(asked);
    }
    const running = planned.filter(({ asked }) => taken.has(asked));
    return Promise.all(running.map(async (one) => ({ ...one, counterparty: await this.askCounterparty(one) })));
  }

  private askedFor(entry: Entry): Asked {
    const { runtime, streams } = this.day;
    const { kind, side, pick } = entry;
    const { terms, security, part, tentative } = planOrder(runtime.protocol, runtime.profile, kind, entry);
    const stream = streams.of(kind.business, entry.partition);
    const handling = { security, stream, part, side, pick, junk: entry.reports === "junk" };
    return { terms, handling, tentative, fated: true };
  }

  private async askCounterparty({ entry, asked: { terms, handling } }: Running): Promise<Asked | undefined> {
    if (entry.company !== "counterparty") return undefined;
    const opposite = { ...terms, Side: terms.Side === BUY ? SELL : BUY };
    return this.day.ask({ terms: opposite, handling, tentative: true, fated: false });
  }

  private turnToAfter(): void {
    for (const one of this.running) one.moves = [...one.entry.fate[1]];
  }

  /** Makes the moves that are left. The OMS is asked for a cancel only when it has read all that went before. */
  private async advance(): Promise<void> {
    const { day } = this;
    while (this.running.some(({ moves }) => moves.length > 0)) {
      const made = this.running.filter((one) => this.makeExchangeMoves(one));
      if (made.length > 0) await day.check("changed");
      const owed = await Promise.all(this.running.map((one) => this.askCancel(one)));
      for (const order of owed.flat()) await day.awaitCancel(order);
    }
  }

  /** Returns the order, if its cancel must now come. */
  private async askCancel(one: Running): Promise<ExchangeOrder[]> {
    const { order } = one.asked;
    const move = one.moves.shift();
    if (!move || !order || (order.cancels.length > 0 && move !== "askSecondCancel")) return [];
    const taken = await this.day.askCancel(order);
    // Not every OMS cancels an order that has no answer yet, one that it is cancelling, or one of every kind.
    if (move !== "askCancel") return [];
    const { business, type } = one.entry.kind;
    if (taken || (business.trades === "book" && !type)) return [order];
    one.moves = [];
    return [];
  }

  /** False if the next move is not the exchange's. */
  private makeExchangeMoves(one: Running): boolean {
    const count = one.moves.findIndex((move) => !isExchangeMove(move));
    const moves = one.moves.splice(0, count < 0 ? one.moves.length : count);
    for (const move of moves) this.make(move, one.asked);
    return moves.length > 0;
  }

  private make(move: Move, { order, query }: Asked): void {
    const { venue, link } = this.day;
    if (!isExchangeMove(move)) return;
    if (move === "reply" || move === "failReply") {
      const OrdRejReason = move === "reply" ? 0 : venue.answers().code("invalid");
      if (query) venue.send({ ...venue.answers().queryReply(query), OrdRejReason });
      return;
    }
    const cancel = order?.cancels[0];
    if (order && cancel && link.extendedIds.has(order.order.ClOrdID)) link.extendedIds.add(cancel.ClOrdID);
    order?.[move]();
  }

  /** Another system's order is acknowledged, trades and is cancelled, or is rejected. None of it concerns ours. */
  private reportCompany({ entry: { company, pick }, asked: { order: ours, handling } }: Running): void {
    const { venue, streams, context } = this.day;
    if (!ours || company === "none" || company === "counterparty") return;
    if (company === "forwarded") return ours.forwardTwin();
    const sameId = company === "same-id" && ours.order.BizPbu !== streams.otherPbu;
    const identity = sameId ? { BizPbu: streams.otherPbu } : { ClOrdID: characterAway(ours.order.ClOrdID) };
    const stream = sameId ? streams.beside(handling.stream) : handling.stream;
    const theirs = new ExchangeOrder(venue, { ...ours.order, ...identity }, { ...handling, stream });
    if (pick % 4 === 0) return theirs.reject();
    theirs.accept();
    theirs.fill();
    theirs.cancels.push(context.exchange.foreignCancel(theirs.order));
    theirs.cancel();
  }
}

function isRefusedBeforeItsAnswer({ firstCopy, fate: [before] }: Entry): boolean {
  return firstCopy === "answered-after" && before.length === 0;
}

/** The first character changes, in letter case alone if it can, since the OMS will count on in the last. */
function characterAway(id: string): string {
  const first = id.charAt(0);
  const swapped = first === first.toUpperCase() ? first.toLowerCase() : first.toUpperCase();
  return (swapped === first ? "X" : swapped) + id.slice(1);
}
