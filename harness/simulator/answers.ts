/** Builds a gateway's answers, for the reference gateway and for the cases that play one. */
import type { Accepted, Cancel, Cancelled, CancelRejected, Order, Query, QueryReply } from "../protocols/message.ts";
import type { Refused, Rejected, Request, Trade } from "../protocols/message.ts";
import { amountOf, type Security } from "../protocols/profile.ts";
import { orderTypeOf, type Protocol } from "../protocols/protocol.ts";
import type { Draft } from "./report-store.ts";

/** An order that was accepted. */
export interface Working {
  readonly order: Order;
  readonly security: Security;
  readonly OrdCnfmID: string;
  readonly entryTime: number;
  filled: bigint;
}

/** The documents leave the trading system's codes to a daily file. These are our own. */
export const BUSINESS_CODES = { invalid: 90001, foreignPbu: 90002, outOfHours: 90003, cannotCancel: 90004 } as const;

export class Answers {
  /** When the request in hand arrived. All its answers carry this time. */
  time = 0;
  private orders = 0;
  private trades = 0;

  constructor(
    private readonly protocol: Protocol,
    readonly TradeDate: number,
  ) {}

  work(order: Order, security: Security): Working {
    return { order, security, OrdCnfmID: serial(++this.orders), entryTime: this.time, filled: 0n };
  }

  /** `LeavesQty` is what will rest, and `CxlQty` what is cancelled at once. */
  accepted({ order, OrdCnfmID }: Working, LeavesQty = order.OrderQty, CxlQty = 0n): Draft<Accepted> {
    return { ...order, ...this.stamp("accepted"), OrdStatus: this.status("accepted"), OrdCnfmID, LeavesQty, CxlQty };
  }

  rejected(order: Order, OrdRejReason: number): Draft<Rejected> {
    return { ...order, ...this.stamp("rejected"), OrdStatus: this.status("rejected"), OrdRejReason };
  }

  refused(request: Request, OrdRejReason: number, time = this.time): Refused {
    return { ...request, ...this.stamp("refused"), OrdRejReason, time };
  }

  queryReply(query: Query): QueryReply {
    return { ...query, ...this.stamp("queryReply"), OrdRejReason: 0 };
  }

  cancelled({ order, OrdCnfmID, filled }: Working, { ClOrdID, UserInfo }: Cancel): Draft<Cancelled> {
    const market = (orderTypeOf(this.protocol, order)?.price ?? "limit") !== "limit";
    return {
      ...order,
      ...this.stamp("cancelled"),
      ...{ ClOrdID, UserInfo, OrigClOrdID: order.ClOrdID, OrdStatus: this.status("cancelled"), OrdCnfmID },
      OrigOrdCnfmID: OrdCnfmID,
      Price: market ? 0n : order.Price,
      CxlQty: order.OrderQty - filled,
    };
  }

  cancelRejected(cancel: Cancel, CxlRejReason: number): Draft<CancelRejected> {
    return { ...cancel, ...this.stamp("cancelRejected"), CxlRejReason };
  }

  /** Both sides of a trade share one. */
  tradeId(): string {
    return serial(++this.trades);
  }

  /** Counts the quantity as filled. */
  trade(working: Working, LastPx: bigint, LastQty: bigint, TrdCnfmID = this.tradeId()): Draft<Trade> {
    const { order, security, OrdCnfmID, entryTime } = working;
    const LeavesQty = order.OrderQty - (working.filled += LastQty);
    const amount = amountOf(this.protocol, security, LastPx, LastQty);
    return {
      ...order,
      ...this.stamp("trade"),
      ...{ OrdCnfmID, TrdCnfmID, entryTime, LastPx, LastQty, LeavesQty },
      GrossTradeAmt: amount > (this.protocol.trading.amountLimit ?? amount) ? -1n : amount,
      OrdStatus: this.status(LeavesQty === 0n ? "filled" : "partlyFilled"),
    };
  }

  private stamp<Kind extends string>(kind: Kind): { kind: Kind; time: number; TradeDate: number } {
    return { kind, time: this.time, TradeDate: this.TradeDate };
  }

  private status(name: keyof Protocol["trading"]["ordStatus"]): string {
    return this.protocol.trading.ordStatus[name];
  }
}

function serial(count: number): string {
  return String(count).padStart(16, "0");
}
