/** What has been told of one order, and every view of it that is then right. */
import type { Order, State } from "../../protocols/message.ts";
import { businessOf, type Protocol } from "../../protocols/protocol.ts";

export interface OrderRecord {
  readonly order: Order;
  /** How often it went out. */
  copies: number;
  /** Of the latest Order Reject. */
  rejectCode?: number;
  outcome?: "accepted" | "rejected";
  filled: bigint;
  /** Undefined if no document says what a trade of it is worth. */
  amount: bigint | undefined;
  /** A trade of it had the status of a filled order. */
  toldFilled: boolean;
  cancelledOnEntry: bigint;
  cancelled: boolean;
  /** A quote that a later one has followed. */
  replaced: boolean;
  readonly unansweredCancels: Set<string>;
}

export function newRecord(order: Order): OrderRecord {
  return {
    order,
    copies: 1,
    filled: 0n,
    amount: 0n,
    toldFilled: false,
    cancelledOnEntry: 0n,
    cancelled: false,
    replaced: false,
    unansweredCancels: new Set(),
  };
}

/** As a driver names them. */
export type Status = "pending" | "open" | "filled" | "cancelled" | "rejected" | "unknown";

/** What is left undefined is free. */
export interface ExpectedView {
  /** The plainest comes first. */
  readonly statuses: readonly Status[];
  readonly filled?: bigint;
  readonly amount?: bigint;
}

export function expectedView(protocol: Protocol, record: OrderRecord, state: State): ExpectedView {
  const { order, outcome, filled, amount } = record;
  if (outcome === "rejected") return { statuses: ["rejected"], filled, amount };
  if (outcome === undefined) return { statuses: unconfirmed(protocol, record, state), filled, amount };
  if (record.cancelled) return { statuses: ["cancelled"], filled, amount };

  // An instruction that never trades may be shown as done once it is acknowledged.
  const business = businessOf(protocol, order);
  if (business?.trades === "never") return { statuses: [...resting(record, state), "filled"] };

  const quantity = quantityOf(order);
  if (filled >= quantity) return { statuses: ["filled"], filled, amount };
  const lapsed = filled + record.cancelledOnEntry >= quantity;
  const statuses: Status[] = lapsed ? ["cancelled"] : resting(record, state);
  return { statuses: record.toldFilled ? [...statuses, "filled"] : statuses, filled, amount };
}

/** A quote's is that of both its sides, and a response's that of the quotes which it hits. */
function quantityOf({ OrderQty, BidSize = 0n, OfferSize = 0n, Quotes = [] }: Order): bigint {
  return OrderQty || Quotes.reduce((sum, { QuoteQty = 0n }) => sum + QuoteQty, BidSize + OfferSize);
}

function resting({ unansweredCancels, cancelledOnEntry, replaced }: OrderRecord, state: State): Status[] {
  const statuses: Status[] = ["open"];
  if (unansweredCancels.size > 0) statuses.push("pending");
  // An order is good for the day, and no report tells of its end.
  if (cancelledOnEntry > 0n || replaced || state === "Close") statuses.push("cancelled");
  return statuses;
}

function unconfirmed({ codes, codesUnconfirmed }: Protocol, record: OrderRecord, state: State): Status[] {
  const { rejectCode, copies } = record;
  if (state === "Close") return ["pending", "unknown", "rejected", "cancelled"];
  if (rejectCode === undefined) return ["pending", "unknown"];
  if (copies > 1) {
    // The reject of a second copy says nothing of the first. Only a code that the document states tells it apart.
    const plainlyDuplicate = rejectCode === codes.duplicate && !codesUnconfirmed;
    return plainlyDuplicate ? ["pending", "unknown", "open"] : ["pending", "unknown", "open", "rejected"];
  }
  // The OMS may mean to send it again when the platform opens.
  return rejectCode === codes.notOpen && state !== "Open" ? ["rejected", "pending"] : ["rejected"];
}
