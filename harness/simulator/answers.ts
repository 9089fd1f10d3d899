/** Builds a gateway's answers, for the reference gateway and for the cases that play one. */
import { merged } from "../base/merged.ts";
import type {
  Accepted,
  AnyMessage,
  Answer,
  Cancel,
  Cancelled,
  CancelRejected,
  Order,
  Query,
} from "../protocols/message.ts";
import type {
  Notice,
  NoticeFields,
  QueryReply,
  OrderReject,
  ExecRejected,
  Request,
  Trade,
} from "../protocols/message.ts";
import { declaredFor } from "../protocols/fields/resolve.ts";
import { amountOf, type Security } from "../protocols/profile.ts";
import { rejectCode, type RejectCause } from "../protocols/reject-codes.ts";
import { businessOf, isMarketOrder, orderTypeOf, type Protocol } from "../protocols/protocol.ts";
import type { Fields } from "../wire/schema.ts";
import type { Draft } from "./report-store.ts";

/** An order that was accepted. */
export interface Working {
  readonly order: Order;
  readonly security: Security;
  readonly OrdCnfmID: string;
  readonly entryTime: number;
  filled: bigint;
}

export type Status = keyof Protocol["trading"]["ordStatus"];

export class Answers {
  /** When the request in hand arrived. All its answers carry this time. */
  time = 0;
  private forwarded = 0;
  private orders: number;
  private trades: number;
  private ofCancel: readonly string[] | undefined;

  constructor(
    private readonly protocol: Protocol,
    readonly TradeDate: number,
    /** Order and trade numbers up to this one have been given out already. */
    lastNumber = 0,
  ) {
    this.orders = lastNumber;
    this.trades = lastNumber;
  }

  code(cause: RejectCause, ...details: (string | undefined)[]): number {
    return rejectCode(this.protocol, cause, ...details);
  }

  work(order: Order, security: Security): Working {
    return { order, security, OrdCnfmID: serial(++this.orders), entryTime: this.time, filled: 0n };
  }

  /** Unless a report of its own will, it says what a market order has `left` to rest or to be cancelled. */
  accepted(
    { order, OrdCnfmID }: Working,
    fate?: { readonly left: bigint; readonly restsAt: bigint | undefined },
  ): Draft<Accepted> {
    const { left = order.OrderQty, restsAt = undefined } = fate ?? {};
    const { protocol } = this;
    const plain = orderTypeOf(protocol, order) === protocol.trading.orderTypes[0];
    const told = fate && !plain && !protocol.trading.reportsAutoCancel;
    const lapses = told && restsAt === undefined;
    return this.answer(order, "accepted", "accepted", {
      OrdCnfmID,
      LeavesQty: lapses ? 0n : told ? left : order.OrderQty,
      CxlQty: lapses ? left : 0n,
      DiscretionPrice: left > 0n && isMarketOrder(protocol, order) ? restsAt : undefined,
    });
  }

  rejected(order: Order, OrdRejReason: number): Draft<ExecRejected> {
    return this.answer(order, "execRejected", "rejected", { OrdRejReason });
  }

  orderReject(request: Request, OrdRejReason: number, time = this.time): OrderReject {
    return merged(request, { kind: "orderReject", TradeDate: this.TradeDate, OrdRejReason, time });
  }

  queryReply(query: Query): QueryReply {
    return this.answer(query, "queryReply", "accepted", { OrdRejReason: 0 });
  }

  /** Without a cancel, it is the exchange's own doing. */
  cancelled({ order, OrdCnfmID, filled }: Working, cancel?: Cancel): Draft<Cancelled> {
    return this.answer(order, "cancelled", "cancelled", {
      OrdCnfmID,
      OrigOrdCnfmID: OrdCnfmID,
      CumQty: filled,
      CxlQty: order.OrderQty - filled,
      Price: this.protocol.trading.protectionPrices && isMarketOrder(this.protocol, order) ? 0n : order.Price,
      ...(cancel
        ? {
            ...this.repeatedFrom(cancel),
            ClOrdID: cancel.ClOrdID,
            UserInfo: cancel.UserInfo,
            OrigClOrdID: order.ClOrdID,
          }
        : { OrigClOrdID: "", OrdRejReason: this.code("lapsed") }),
    });
  }

  /** The fields that a cancellation takes from its cancel, and not from the order. */
  private repeatedFrom(cancel: Fields): Fields {
    this.ofCancel ??= [...declaredFor(this.protocol.trading.fields, "cancelled", "gateway")]
      .filter(([, { usual }]) => usual?.is === "echo" && usual.ofCancel)
      .map(([name]) => name);
    return Object.fromEntries(this.ofCancel.map((name) => [name, cancel[name]]));
  }

  quoteCancelled(cancel: Cancel): Draft<Cancelled> {
    return this.answer(cancel, "cancelled", "cancelled", {});
  }

  /** `status` is that of the order that it names. */
  cancelRejected(cancel: Cancel, CxlRejReason: number, status: Status = "rejected"): Draft<CancelRejected> {
    return this.answer(cancel, "cancelRejected", status, { CxlRejReason });
  }

  notice(subject: Notice["subject"], fields: NoticeFields): Draft<Notice> {
    return { ...fields, kind: "notice", subject, time: this.time };
  }

  /** What the exchange calls a request when it forwards it. */
  forwardedId(): string {
    return `F${String(++this.forwarded).padStart(9, "0")}`;
  }

  /** Both sides of a trade share one. */
  tradeId(): string {
    return serial(++this.trades);
  }

  /** Counts the quantity as filled. */
  trade(working: Working, LastPx: bigint, LastQty: bigint, TrdCnfmID = this.tradeId()): Draft<Trade> {
    const { order, security, OrdCnfmID, entryTime } = working;
    working.filled += LastQty;
    const CumQty = working.filled;
    const LeavesQty = order.OrderQty - CumQty;
    const amount = amountOf(this.protocol, security, LastPx, LastQty);
    const GrossTradeAmt = amount > (this.protocol.trading.amountLimit ?? amount) ? -1n : amount;
    const terms = { OrdCnfmID, TrdCnfmID, entryTime, LastPx, LastQty, CumQty, LeavesQty, GrossTradeAmt };
    return this.answer(order, "trade", LeavesQty === 0n ? "filled" : "partlyFilled", terms);
  }

  /** An answer is its request, with what the exchange adds. */
  private answer<A>(request: Request, kind: Answer["kind"], status: Status, own: Fields): A {
    const { time, TradeDate, protocol } = this;
    const answer = merged(
      request,
      merged({ kind, time, TradeDate, OrdStatus: protocol.trading.ordStatus[status] }, own),
    );
    const added = businessOf(protocol, request)?.adds?.(answer as AnyMessage, this.orders);
    return (added ? merged(answer, added) : answer) as A;
  }
}

function serial(count: number): string {
  return String(count).padStart(16, "0");
}
