/** What the OMS stores: its requests, how each stands, and how far it has read each stream (3.2.5). */
import { decimal } from "./codec.ts";
import { DUPLICATE } from "./front.ts";

const newDay = (date) => ({ date, requests: new Map(), indexes: new Map(), announced: new Map(), trades: new Set() });

export class Ledger {
  constructor(store, { bug, varies }) {
    Object.assign(this, { store, bug, varies });
    if (!store.has("day")) store.set("day", newDay());
  }

  keepOnly(streams) {
    const keys = streams.map((stream) => this.streamKey(stream));
    for (const key of this.day.indexes.keys()) if (!keys.includes(key)) this.day.indexes.delete(key);
  }

  giveUp() {
    for (const request of this.unanswered())
      Object.assign(request, { answered: true, rejected: true, abandoned: true });
  }

  reviveNotOpen() {
    const refused = [...this.day.requests.values()].filter(({ rejected, code }) => rejected && code === 5009);
    for (const request of refused) {
      request.code = undefined;
      this.add(request.name, request.fields);
    }
    return this.unanswered().filter(({ sends }) => sends === 0);
  }

  get day() {
    return this.store.get("day");
  }

  startDay(date) {
    const { day } = this;
    day.date ??= date;
    if (day.date === date) return;
    this.store.set("day", newDay(date));
    if (this.bug("trade-ids-kept-overnight")) this.day.trades = day.trades;
  }

  nextId() {
    this.store.set("lastId", (this.store.get("lastId") ?? 0) + 1);
    const count = this.store.get("lastId");
    if (this.varies("own-identifiers")) return (36 ** 10 - 7919 * count).toString(36);
    return `B${String(count).padStart(9, "0")}`;
  }

  add(name, fields) {
    const request = { name, fields, sends: 0, answered: false, filled: 0n, amount: 0n, cancelled: 0n };
    request.run = this.store.get("run");
    this.renumber(request);
    return request;
  }

  renumber(request) {
    const { OrigClOrdID } = request.fields;
    const derived = OrigClOrdID && this.bug("cancel-id-made-from-order-id");
    request.fields = { ...request.fields, ClOrdID: derived ? `C${OrigClOrdID.slice(1)}` : this.nextId() };
    this.day.requests.set(request.fields.ClOrdID, request);
  }

  find(BizPbu, ClOrdID) {
    const request = this.day.requests.get(this.bug("ids-ignore-case") ? ClOrdID?.toUpperCase() : ClOrdID);
    return request?.fields.BizPbu === BizPbu || this.bug("reports-matched-by-id-alone") ? request : undefined;
  }

  unanswered() {
    return [...this.day.requests.values()].filter(({ answered }) => !answered);
  }

  streamKey({ Pbu, SetID }) {
    return `${Pbu}/${SetID}`;
  }

  lastIndex(stream) {
    const key = this.streamKey(stream);
    return Math.max(this.day.indexes.get(key) ?? 0, this.day.announced.get(key) ?? 0);
  }

  /** An Order Reject. One for a request sent twice may only mean that the first arrived. */
  refused({ BizPbu, ClOrdID, OrdRejReason }) {
    const request = this.bug("reject-applied-to-latest-request")
      ? this.unanswered().at(-1)
      : this.find(BizPbu, ClOrdID);
    if (request?.answered && this.bug("late-duplicate-reject-rejects-order")) request.rejected = true;
    if (!request || request.answered || (request.sends > 1 && OrdRejReason === DUPLICATE)) return;
    request.answered = true;
    request.rejected = true;
    request.code = OrdRejReason;
    if (request.name === "Cancel") this.find(BizPbu, request.fields.OrigClOrdID).cancelling = false;
    if (request.name === "Cancel" && this.bug("front-reject-of-cancel-rejects-order"))
      this.find(BizPbu, request.fields.OrigClOrdID).rejected = true;
  }

  /** False for a repeat. */
  advance(fields) {
    const key = this.streamKey(fields);
    const index = fields.ReportIndex ?? fields.EndReportIndex;
    const fresh = index > (this.day.indexes.get(key) ?? 0);
    if (fresh || this.bug("repeat-rewinds-index")) this.day.indexes.set(key, index);
    return fresh;
  }

  report(name, fields) {
    if (!this.advance(fields) || name === "EndOfStream") return;
    const request = this.find(fields.BizPbu, fields.ClOrdID);
    const original = this.find(fields.BizPbu, fields.OrigClOrdID);
    if (request?.abandoned) return;
    if (request) request.answered = true;
    if (name === "CancelReject") this.cancelRefused(original);
    else if (fields.ExecType === "4")
      this.cancelled(request || !this.bug("cancellation-needs-own-cancel") ? (original ?? request) : undefined, fields);
    else if (request && name === "Trade") this.traded(request, fields);
    else if (request) this.responded(request, fields);
  }

  responded(order, { ExecType, CxlQty, OrdRejReason }) {
    order.rejected = ExecType === "8" || (OrdRejReason !== 0 && this.bug("reject-code-read-in-every-response"));
    // Appendix 5: CxlQty means something for this one type.
    const { OrdType } = order.fields;
    if (OrdType === "1" || (OrdType !== "2" && this.bug("cxl-qty-read-for-every-market-order")))
      order.cancelled = CxlQty;
    if (order.cancelled > 0n && this.bug("market-remainder-closes-order")) order.withdrawn = true;
  }

  cancelled(order, { CxlQty }) {
    if (!order) return;
    order.withdrawn = true;
    if (this.bug("filled-derived-from-cxl-qty")) order.filled = order.fields.OrderQty - CxlQty;
  }

  cancelRefused(order) {
    if (!order) return;
    order.cancelling = false;
    if (this.bug("refused-second-cancel-reopens")) order.withdrawn = false;
  }

  traded(order, { TrdCnfmID, LastPx, LastQty, LeavesQty, GrossTradeAmt }) {
    if (order.cancelled > 0n && this.bug("market-remainder-closes-order")) return;
    order.fills = (order.fills ?? 0) + 1;
    if (order.fills > 64 && this.bug("keeps-64-fills-an-order")) return;
    if (order.fields.BizID === 300021 && this.bug("convertible-rights-trade-ignored")) return;
    const tradeKey = this.bug("trades-kept-by-trade-id") ? TrdCnfmID : undefined;
    const overnightKey = this.bug("trade-ids-kept-overnight") ? `${order.fields.Side}/${TrdCnfmID}` : undefined;
    const key = tradeKey ?? overnightKey;
    if (key && this.day.trades.has(key)) return;
    if (key) this.day.trades.add(key);
    if (order.cancelling && order.filled > 0n && this.bug("fill-during-cancel-replaces-earlier-fills"))
      order.filled = 0n;
    order.filled += this.bug("fill-quantity-in-32-bits") ? BigInt.asUintN(32, LastQty) : LastQty;
    if (this.bug("filled-derived-from-leaves")) order.filled = order.fields.OrderQty - LeavesQty;
    const price = this.bug("overflow-valued-at-order-price") ? order.fields.Price : LastPx;
    order.amount += GrossTradeAmt === -1n ? (price * LastQty) / 1000n : GrossTradeAmt;
    if (this.bug("amount-in-whole-fen")) order.amount -= order.amount % 1000n;
    if (this.bug("amount-from-last-price")) order.amount = (LastPx * order.filled) / 1000n;
  }

  view(ClOrdID) {
    const order = this.day.requests.get(ClOrdID);
    if (order?.name !== "Order") return { status: "unknown", filled: "0" };
    return { status: statusOf(order), filled: decimal(order.filled, 3), amount: decimal(order.amount, 5) };
  }
}

export function statusOf({ fields, answered, rejected, withdrawn, filled, cancelled }) {
  if (rejected) return "rejected";
  if (filled >= fields.OrderQty) return "filled";
  if (withdrawn || (cancelled > 0n && filled + cancelled >= fields.OrderQty)) return "cancelled";
  return answered ? "open" : "pending";
}
