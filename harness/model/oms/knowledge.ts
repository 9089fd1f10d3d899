/** What an OMS must know, given what it has sent and what has been delivered to it. It rests on the documents alone. */
import { isReport, isRequest, streamKey } from "../../protocols/message.ts";
import type { Accepted, Cancel, Message, Order, OrderReject, Report, State } from "../../protocols/message.ts";
import type { StreamId, Trade } from "../../protocols/message.ts";
import { amountOf, type Profile } from "../../protocols/profile.ts";
import { businessOf, orderTypeOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { expectedView, newRecord, type ExpectedView, type OrderRecord } from "./order-record.ts";

/** One trading day. */
export class OmsKnowledge {
  private readonly orders = new Map<string, OrderRecord>();
  /** The order that each cancel names. */
  private readonly cancels = new Map<string, OrderRecord>();
  /** The latest quote of each account in each contract. */
  private readonly quotes = new Map<string, OrderRecord>();
  /** The highest index of each stream that the OMS can have had. */
  private readonly positions = new Map<string, bigint>();
  private state: State = "NotOpen";

  constructor(
    private readonly protocol: Protocol,
    private readonly profile: Profile,
  ) {}

  /** A message from the OMS. */
  sent(message: Message): void {
    if (!isRequest(message) || message.kind === "query") return;
    if (message.kind === "cancel") return this.cancelSent(message);
    const key = requestKey(this.protocol, message);
    const record = this.orders.get(key);
    // An order that failed the pre-checks never reached the trading system, so its id is free again.
    const refused = record?.copies === 1 && record.rejectCode !== undefined;
    if (record && !refused) record.copies++;
    else this.orders.set(key, newRecord(message));
  }

  /** A whole frame to the OMS. */
  delivered(message: Message): void {
    if (message.kind === "platformState") this.state = message.State;
    if (message.kind === "orderReject") this.refused(message);
    if (message.kind === "endOfStream") this.advance(message, message.EndReportIndex);
    if (message.kind === "notice") this.advance(message, message.ReportIndex);
    if (isReport(message) && this.advance(message, message.ReportIndex)) this.reported(message);
  }

  /** The latest index from which the OMS may ask for a stream. Undefined if none of it has been delivered. */
  firstLacking(stream: StreamId): bigint | undefined {
    const position = this.positions.get(streamKey(stream));
    return position === undefined ? undefined : position + 1n;
  }

  /** Undefined once its id has gone to a later order. */
  viewOf(order: Order): ExpectedView | undefined {
    const record = this.orders.get(requestKey(this.protocol, order));
    return record?.order === order ? expectedView(this.protocol, record, this.state) : undefined;
  }

  /** False for a repeat, which changes nothing. */
  private advance(stream: StreamId, index: bigint): boolean {
    const key = streamKey(stream);
    if (index <= (this.positions.get(key) ?? 0n)) return false;
    this.positions.set(key, index);
    return true;
  }

  private cancelSent(cancel: Cancel): void {
    const key = requestKey(this.protocol, cancel);
    const named = this.orders.get(requestKey(this.protocol, cancel, cancel.OrigClOrdID));
    const record = named ?? this.quotes.get(quoteKey(cancel));
    if (!record || this.cancels.has(key)) return;
    this.cancels.set(key, record);
    record.unansweredCancels.add(key);
  }

  private refused(reject: OrderReject): void {
    const key = requestKey(this.protocol, reject);
    const record = this.orders.get(key);
    if (record) record.rejectCode = reject.OrdRejReason;
    else if (reject.OrdRejReason !== duplicateCode(this.protocol)) this.cancels.get(key)?.unansweredCancels.delete(key);
  }

  private reported(report: Report): void {
    const key = requestKey(this.protocol, report);
    const record = this.orders.get(key);
    this.cancels.get(key)?.unansweredCancels.delete(key);
    for (const withdrawn of this.withdrawnBy(report)) withdrawn.cancelled = true;
    if (!record) return;
    if (report.kind === "accepted") this.accepted(record, report);
    if (report.kind === "trade") this.traded(record, report);
    // After an acknowledgement, it can only be of a second copy.
    if (report.kind === "execRejected") record.outcome ??= "rejected";
  }

  /** A cancellation names its order. So does the answer to a quote, or to a quote's cancel, for each side. */
  private withdrawnBy(report: Report): OrderRecord[] {
    const ids = (report.Orders ?? []).map(({ OrigClOrdID }) => OrigClOrdID);
    if (report.kind === "cancelled") ids.push(report.OrigClOrdID || report.ClOrdID);
    return ids.flatMap((id) => (id && this.orders.get(requestKey(this.protocol, report, id))) || []);
  }

  private accepted(record: OrderRecord, { CxlQty = 0n }: Accepted): void {
    const { protocol } = this;
    const { order } = record;
    record.outcome = "accepted";
    // For any other type of order, CxlQty means nothing.
    if (orderTypeOf(protocol, order)?.remainder === "cancelled" && !protocol.trading.reportsAutoCancel) {
      record.cancelledOnEntry = CxlQty;
    }
    if (businessOf(protocol, order)?.trades !== "quote") return;
    const earlier = this.quotes.get(quoteKey(order));
    if (earlier) earlier.replaced = true;
    this.quotes.set(quoteKey(order), record);
  }

  private traded(record: OrderRecord, trade: Trade): void {
    const amount = this.amountOf(trade);
    record.filled += trade.LastQty;
    record.amount = amount === undefined || record.amount === undefined ? undefined : record.amount + amount;
    record.toldFilled ||= trade.OrdStatus === this.protocol.trading.ordStatus.filled;
  }

  /** Where the report gives none, only the first business's is plain from its price and quantity. */
  private amountOf({ BizID, SecurityID, GrossTradeAmt = -1n, LastPx, LastQty }: Trade): bigint | undefined {
    if (GrossTradeAmt !== -1n) return GrossTradeAmt;
    if (BizID !== this.protocol.trading.businesses[0]?.id) return undefined;
    const listed = this.profile.securities.filter(({ business }) => business.id === BizID);
    const security = listed.find(({ id }) => id === SecurityID) ?? listed[0];
    return security && amountOf(this.protocol, security, LastPx, LastQty);
  }
}

/** Where the document gives no code for a duplicate, it is the one that the exchange's other documents give. */
export function duplicateCode({ codes }: Protocol): number {
  return codes.duplicate ?? 11270;
}

/** An account has one quote in a contract. */
export function quoteKey({ BizID, Account, SecurityID }: Order | Cancel): string {
  return `${BizID}/${Account}/${SecurityID}`;
}
