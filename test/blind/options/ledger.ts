/** What the OMS stores: its requests, how each stands, and how far it has read each stream (3.2.5). */
import { decimal } from "../binary.ts";
import { DUPLICATE, SUCCESS } from "./codec.ts";
import { idName } from "./step.ts";

const newDay = (date) => ({ date, requests: new Map(), indexes: new Map() });
const sizeOf = ({ OrderQty, BidSize, OfferSize }) => OrderQty ?? (BidSize ?? 0n) + (OfferSize ?? 0n);

export class Ledger {
  constructor(store, bug) {
    Object.assign(this, { store, bug });
    if (!store.has("day")) store.set("day", newDay());
    if (!bug("restart-drops-combinations")) return;
    for (const [id, { fields }] of this.day.requests) if (fields.ReqID === "OML") this.day.requests.delete(id);
  }

  get day() {
    return this.store.get("day");
  }

  startDay(date) {
    this.day.date ??= date;
    if (this.day.date !== date) this.store.set("day", newDay(date));
  }

  add(terms) {
    this.store.set("lastId", (this.store.get("lastId") ?? 0) + 1);
    const id = `B${String(this.store.get("lastId")).padStart(9, "0")}`;
    const fields = { ...terms, [idName(terms.ReqID)]: id };
    const request = { id, fields, sends: 0, answered: false, filled: 0n, amount: 0n, cancelled: 0n, traded: new Set() };
    this.day.requests.set(id, request);
    return request;
  }

  find(BizPbu, id) {
    const request = this.day.requests.get(id);
    return request?.fields.BizPbu === BizPbu ? request : undefined;
  }

  unanswered() {
    return [...this.day.requests.values()].filter(({ answered }) => !answered);
  }

  lastIndex({ Pbu, SetID }) {
    return this.day.indexes.get(Pbu + SetID) ?? 0;
  }

  /** False for a repeat. */
  advance(report) {
    if (report.ReportIndex <= this.lastIndex(report)) return false;
    this.day.indexes.set(report.Pbu + report.SetID, report.ReportIndex);
    return true;
  }

  /** A General Response or an Order Request Reject. One for a request sent twice may only mean that the first arrived. */
  answered({ ReqID, BizPbu, Reff, Remark }) {
    const request = this.find(BizPbu, Reff);
    if (!request || request.answered) return;
    const refusesCopy = request.sends > 1 && Remark === DUPLICATE;
    if (refusesCopy && !(ReqID === "OQO" && this.bug("resent-quote-rejected-as-duplicate"))) return;
    request.answered = true;
    request.rejected = Remark !== SUCCESS;
  }

  report(fields) {
    const { MsgType, BizPbu } = fields;
    const request = this.find(BizPbu, fields.ClOrdID ?? fields.QuoteMsgID);
    if (request) request.answered = true;
    if (MsgType === "AJ" || MsgType === "AI") this.quoteAnswered(request, fields);
    else if (fields.ExecType === "6") this.cancelled(this.find(BizPbu, fields.OrigClOrdID) ?? request, fields);
    else if (!request) return;
    else if (MsgType === "U11" || MsgType === "U12") this.traded(request, fields);
    else if (MsgType !== "9") this.responded(request, fields);
  }

  /** 4.4.1.1: LeavesQty is what the exchange cancelled, unless the order may rest. */
  responded(order, { MsgType, ExecType, LeavesQty }) {
    order.rejected = ExecType === "8" && !(MsgType === "U14" && this.bug("refused-lock-shown-accepted"));
    const immediate = this.bug("killed-order-stays-open") ? ["3"] : ["3", "4"];
    if (immediate.includes(order.fields.TimeInForce)) order.cancelled = LeavesQty;
  }

  cancelled(order, { MsgType }) {
    if (order && !(MsgType === "U17" && this.bug("transfer-cancellation-unread"))) order.withdrawn = true;
  }

  quoteAnswered(request, { MsgType, ExecType, BizPbu, Withdrawn }) {
    if (request) request.rejected = ExecType === "8";
    if (ExecType === "8" && request?.target && this.bug("refused-quote-cancel-withdraws"))
      request.target.withdrawn = true;
    if (ExecType === "8") return;
    for (const { OrigClOrdID, LeavesQty } of Withdrawn) {
      const id = MsgType === "AJ" && this.bug("update-names-quote-by-bid") ? Withdrawn[0].OrigClOrdID : OrigClOrdID;
      const quote = this.find(BizPbu, id);
      if (quote) quote.cancelled += LeavesQty;
    }
  }

  traded(order, { MsgType, Side, LastQty, Legs, OrdStatus, TotalValueTraded = 0n }) {
    const byLeg = MsgType === "U12" && Side === "C" && this.bug("split-counted-by-leg");
    order.filled += byLeg ? Legs.reduce((sum, leg) => sum + leg.LegOrderQty, 0n) : LastQty;
    order.amount += TotalValueTraded;
    order.traded.add(Side);
    if (OrdStatus === "2" && this.bug("one-filled-side-fills-quote")) order.done = true;
  }

  view(id) {
    const order = this.day.requests.get(id);
    if (!order) return { status: "unknown", filled: "0" };
    return { status: statusOf(order), filled: String(order.filled), amount: decimal(order.amount, 2) };
  }
}

function statusOf({ fields, answered, rejected, withdrawn, done, filled, cancelled }) {
  if (rejected) return "rejected";
  if (done || (filled > 0n && filled >= sizeOf(fields))) return "filled";
  if (withdrawn || (cancelled > 0n && filled + cancelled >= sizeOf(fields))) return "cancelled";
  return answered ? "open" : "pending";
}
