/** The OMS's orders. Every event is written to a journal, and a restart reads the journal again (3.2.5). */
import { decimal } from "../auction/codec.ts";
import { REPO } from "./market.ts";

const DUPLICATE = 11270;

export class Blotter {
  /** Orders and cancels, by ClOrdID. */
  tickets = new Map();
  /** The last index read, by PBU and then by partition. */
  positions = new Map();
  counts = new Map();

  constructor({ store, setup, bug, varies }) {
    Object.assign(this, { setup, bug, varies });
    if (!store.has("journal")) store.set("journal", []);
    this.journal = store.get("journal");
    for (const [event, fields] of this.journal) this.restore(event, fields);
    const [event, last] = this.journal.findLast(([, fields]) => fields.ReportIndex) ?? [];
    if (event && bug("restart-reads-last-report-again")) this.setPosition(last, last.ReportIndex - 1);
  }

  restore(event, fields) {
    if (event === "Reject" && this.bug("restart-forgets-order-rejects")) return;
    const unbranched = event === "Order" && this.bug("restart-forgets-branch");
    this.events[event](unbranched ? { ...fields, BranchID: "" } : fields);
  }

  record(event, fields) {
    this.journal.push([event, fields]);
    this.events[event](fields);
  }

  nextId({ BizID }) {
    const count = (this.counts.get(this.counterOf(BizID)) ?? 0) + 1;
    return this.varies("short-lower-case-ids") ? `q${count.toString(36)}` : String(count).padStart(10, "0");
  }

  counterOf(BizID) {
    return this.bug("ids-counted-per-business") ? BizID : 0;
  }

  position({ Pbu, SetID }) {
    return this.positions.get(Pbu)?.get(SetID) ?? 0;
  }

  setPosition({ Pbu, SetID }, index) {
    if (!this.positions.has(Pbu)) this.positions.set(Pbu, new Map());
    this.positions.get(Pbu).set(SetID, index);
  }

  /** Records a message of a stream, unless it has been read before. */
  read(name, fields) {
    const index = fields.ReportIndex ?? fields.EndReportIndex;
    if (index > this.position(fields)) this.record(name, fields);
    else if (this.bug("repeat-moves-position-back")) this.setPosition(fields, index);
  }

  ticket(BizPbu, ClOrdID) {
    const ticket = this.tickets.get(ClOrdID);
    return ticket?.fields.BizPbu === BizPbu ? ticket : undefined;
  }

  open(name, fields) {
    const counter = this.counterOf(fields.BizID);
    this.counts.set(counter, (this.counts.get(counter) ?? 0) + 1);
    this.tickets.set(fields.ClOrdID, { name, fields, status: "pending", sent: 0, filled: 0n, amount: 0n });
  }

  /** Moves the stream on, and gives the request that the report answers if it is ours. */
  reported(fields) {
    this.setPosition(fields, fields.ReportIndex);
    return this.ticket(fields.BizPbu, fields.ClOrdID);
  }

  move(ticket, status) {
    if (ticket && !ticket.writtenOff) ticket.status = status;
  }

  events = {
    Day: ({ TradeDate }) => {
      this.TradeDate = TradeDate;
      this.tickets.clear();
      if (this.bug("new-day-resets-own-pbu-only")) this.positions.delete(this.setup.pbu);
      else this.positions.clear();
    },
    Order: (fields) => this.open("Order", fields),
    Cancel: (fields) => {
      this.open("Cancel", fields);
      const order = this.tickets.get(fields.orderId);
      order.lastCancel = fields.ClOrdID;
    },
    Sent: ({ ClOrdID }) => this.tickets.get(ClOrdID).sent++,
    Reject: ({ BizPbu, ClOrdID, OrdRejReason }) => {
      const ticket = this.ticket(BizPbu, ClOrdID);
      if (ticket?.status !== "pending") return;
      const repeat = ticket.sent > 1 && OrdRejReason === DUPLICATE;
      if (repeat && !this.bug("duplicate-reject-is-final")) return;
      ticket.status = "rejected";
      ticket.writtenOff = repeat;
    },
    Response: (fields) => {
      const ticket = this.reported(fields);
      this.move(ticket, { 0: "open", 4: "cancelled", 8: "rejected" }[fields.ExecType]);
      if (fields.ExecType === "4") this.move(this.ticket(fields.BizPbu, fields.OrigClOrdID), "cancelled");
    },
    CancelReject: (fields) => this.move(this.reported(fields), "rejected"),
    Trade: (fields) => {
      const order = this.reported(fields);
      if (order && !order.writtenOff) this.fill(order, fields);
    },
    EndOfStream: (fields) => this.setPosition(fields, fields.EndReportIndex),
  };

  fill(order, { BizID, LastPx, LastQty, GrossTradeAmt, TransactTime }) {
    const print = `${TransactTime} ${LastPx} ${LastQty}`;
    if (print === order.lastPrint && this.bug("equal-fills-taken-for-repeats")) return;
    order.lastPrint = print;
    order.filled += LastQty;
    const priced = BizID === REPO && this.bug("repo-valued-at-its-rate");
    order.amount += priced ? (LastPx * LastQty) / 100n : GrossTradeAmt;
    if (order.status !== "cancelled") order.status = order.filled < order.fields.OrderQty ? "open" : "filled";
  }

  pending() {
    return [...this.tickets.values()].filter(({ status }) => status === "pending");
  }

  view(ClOrdID) {
    const order = this.tickets.get(ClOrdID);
    if (order?.name !== "Order") return { status: "unknown", filled: "0" };
    const view = { status: order.status, filled: decimal(order.filled, 3) };
    return this.varies("keeps-no-amount") ? view : { ...view, amount: decimal(order.amount, 5) };
  }
}
