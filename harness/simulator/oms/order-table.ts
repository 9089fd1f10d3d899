import { indexOf, isAnswer, isIndexed, isReport, isRequest, streamKey } from "../../protocols/message.ts";
import type { Answer, Cancel, EndOfStream, Message, Notice, Order, Report, StreamId } from "../../protocols/message.ts";
import { amountOf } from "../../protocols/profile.ts";
import { orderTypeOf, requestKey } from "../../protocols/protocol.ts";
import type { PeerSetting } from "../setting.ts";
import type { Journal } from "./journal.ts";

export type OrderStatus = "pending" | "open" | "filled" | "cancelled" | "rejected";

export interface Row {
  readonly request: Order | Cancel;
  status: OrderStatus;
  filled: bigint;
  amount: bigint;
  /** The part of a market order that the exchange cancels by itself. */
  lapsed: bigint;
  /** How often it may have gone out. */
  sent: number;
}

/** The reference OMS's record of a trading day: its requests, their state, and its place in each stream. */
export class OrderTable {
  readonly rows = new Map<string, Row>();
  protected readonly next = new Map<string, bigint>();
  private tradeDate: number | undefined;

  constructor(
    protected readonly parts: PeerSetting,
    protected readonly journal: Journal,
  ) {
    for (const message of journal.read()) this.apply(message);
  }

  nextIndex(stream: StreamId): bigint {
    return this.next.get(streamKey(stream)) ?? 1n;
  }

  /** Stores a message before acting on it. */
  record(message: Message): void {
    this.journal.append(message);
    this.apply(message);
  }

  /** Takes a report in once. False if one is missing before it. */
  take(report: Report | Notice | EndOfStream): boolean {
    const [index, next] = [indexOf(report), this.nextIndex(report)];
    if (index === next) this.record(isReport(report) ? this.worthKeeping(report) : report);
    return index <= next;
  }

  /** Of a report on another system's request, only its place in the stream matters, unless it cancels an order. */
  private worthKeeping(report: Report): Report {
    if (report.kind === "cancelled" || this.rows.has(requestKey(this.parts.protocol, report))) return report;
    const { BizID, BizPbu, ClOrdID, Pbu, SetID, ReportIndex } = report;
    return { kind: "accepted", BizID, BizPbu, ClOrdID, Pbu, SetID, ReportIndex };
  }

  protected apply(message: Message): void {
    if (message.kind === "logon") this.beginDay(message.TradeDate);
    if (isRequest(message) && message.kind !== "query") this.countSending(message);
    if (isIndexed(message)) this.next.set(streamKey(message), message.ReportIndex + 1n);
    if (isAnswer(message)) this.update(message);
  }

  private countSending(request: Order | Cancel): void {
    const key = requestKey(this.parts.protocol, request);
    const row = this.rows.get(key);
    if (row?.status === "pending") row.sent++;
    else this.rows.set(key, { request, status: "pending", filled: 0n, amount: 0n, lapsed: 0n, sent: 1 });
  }

  private beginDay(tradeDate: number | undefined): void {
    if (tradeDate !== (this.tradeDate ?? tradeDate)) for (const map of [this.rows, this.next]) map.clear();
    this.tradeDate = tradeDate;
  }

  protected update(answer: Answer): void {
    const { protocol } = this.parts;
    const row = this.rows.get(requestKey(protocol, answer));
    if (answer.kind === "cancelled") {
      // The cancel may be another system's, or the exchange's own doing.
      const order = this.rows.get(requestKey(protocol, answer, answer.OrigClOrdID || answer.ClOrdID));
      if (order) order.status = "cancelled";
    }
    if (!row) return;
    const { request } = row;
    // The answer to a quote, or to its cancel, names the quote whose sides were withdrawn.
    for (const { OrigClOrdID = "" } of answer.Orders ?? []) {
      const withdrawn = this.rows.get(requestKey(protocol, answer, OrigClOrdID));
      if (withdrawn) withdrawn.status = "cancelled";
    }
    if (answer.kind === "accepted" && request.kind === "order") {
      row.status = "open";
      if (orderTypeOf(protocol, request)?.remainder === "cancelled" && !protocol.trading.reportsAutoCancel)
        row.lapsed = answer.CxlQty ?? 0n;
    } else if (answer.kind === "trade") {
      row.filled += answer.LastQty;
      row.amount += this.worth(answer);
    } else if (answer.kind === "cancelled") {
      row.status = "cancelled";
    } else if (row.status === "pending" && !(answer.kind === "orderReject" && row.sent > 1)) {
      // The refusal of a second sending says nothing of the first, whose report is still to come.
      row.status = "rejected";
    }
    if (row.status === "open" && request.kind === "order" && row.filled + row.lapsed >= quantityOf(request)) {
      row.status = row.lapsed > 0n ? "cancelled" : "filled";
    }
  }

  /** An amount of -1 was too large for its field, and is worked out here. */
  protected worth({ BizID, GrossTradeAmt = -1n, LastPx, LastQty }: Extract<Answer, { kind: "trade" }>): bigint {
    const { protocol, profile } = this.parts;
    const security = profile.securities.find(({ business }) => business.id === BizID);
    return GrossTradeAmt === -1n && security ? amountOf(protocol, security, LastPx, LastQty) : GrossTradeAmt;
  }
}

/** A quote's is that of both its sides. */
function quantityOf({ OrderQty, BidSize = 0n, OfferSize = 0n, Quotes }: Order): bigint {
  return OrderQty || BidSize + OfferSize || (Quotes?.[0]?.QuoteQty ?? 0n);
}
