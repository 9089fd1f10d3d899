/** The trading system's handling of new orders and cancels: checks, the books, and what reports say (4.5, 7.1). */
import { timeOf } from "./codec.ts";

export const INVALID = 20009;
export const CANNOT_CANCEL = 20096;
const [SPOT, REPO, ETF] = ["010", "020", "120"];

/** Table 4-7, by TimeInForce, OrdType and MaxPriceLevels. */
const TYPES = { "020": "limit", "0U0": "own-best", "011": "counterparty-best", 310: "immediate", 315: "immediate" };
const typeOf = ({ TimeInForce, OrdType, MaxPriceLevels }) => TYPES[`${TimeInForce}${OrdType}${MaxPriceLevels}`];

const smaller = (a, b) => (a < b ? a : b);
const opposite = (side) => (side === "1" ? "2" : "1");
const reaches = (side, limit, price) => (side === "1" ? price <= limit : price >= limit);

export class Exchange {
  orders = new Map();
  books = new Map();

  /** `publish` sends a report, `nextId` gives an OrderID, and `listed` a request's security. */
  constructor({ clock, setup, bug, publish, nextId, listed }) {
    Object.assign(this, { clock, setup, bug, publish, nextId, listed });
  }

  /** Best price first, and then by time. */
  queue(SecurityID, side) {
    const key = `${SecurityID}/${side}`;
    if (!this.books.has(key)) this.books.set(key, []);
    return this.books.get(key);
  }

  find(pbu, id) {
    return this.orders.get(`${pbu}/${id}`);
  }

  valid(fields) {
    const { ApplID, AccountID, Side, OrdType, OrderQty, Price, MinQty, CashMargin } = fields;
    if (AccountID === "" || OrderQty <= 0n) return false;
    if (ApplID === ETF) return /^[DE]$/.test(Side) && OrdType === "2";
    const type = typeOf(fields);
    if (!type || !/^[12]$/.test(Side)) return false;
    if (type === "limit" && (Price <= 0n || Price % this.listed(fields).tick !== 0n)) return false;
    const allOrNone = type === "immediate" && fields.MaxPriceLevels === 0 && MinQty === OrderQty;
    if (MinQty !== 0n && !allOrNone) return false;
    return ApplID === REPO ? type === "limit" : /^[123]$/.test(CashMargin);
  }

  respond(order, ExecType, more = {}) {
    const fields = { ...order.fields, ExecType, OrdStatus: ExecType, LeavesQty: order.leaves, CumQty: order.filled };
    if (this.bug("one-restriction-kept")) fields.OrderRestrictions = fields.OrderRestrictions.slice(0, 1);
    order.status = ExecType;
    this.publish("Response", { ...fields, ...more });
  }

  enter(request) {
    const order = { fields: { ...request, OrderID: this.nextId() }, leaves: 0n, filled: 0n };
    this.orders.set(`${request.SubmittingPBUID}/${request.ClOrdID}`, order);
    if (!this.valid(request)) return this.respond(order, "8", { OrdRejReason: INVALID });
    order.leaves = request.OrderQty;
    if (request.ApplID === ETF) return this.respond(order, "0", { Securities: this.basket(request) });
    this.respond(order, "0");
    this.match(order);
  }

  basket({ OrderQty }) {
    const share = { UnderlyingSecurityIDSource: "102", DeliveryQty: OrderQty };
    return ["000001", "000002"].map((UnderlyingSecurityID) => ({ ...share, UnderlyingSecurityID }));
  }

  match(order) {
    const { SecurityID, Side, Price, MinQty } = order.fields;
    const type = typeOf(order.fields);
    const best = (side) => this.queue(SecurityID, side)[0]?.limit;
    order.limit = { limit: Price, "own-best": best(Side), "counterparty-best": best(opposite(Side)) }[type];
    const reachable = type === "immediate" || order.limit !== undefined ? this.reachable(order) : [];
    const available = reachable.reduce((sum, { leaves }) => sum + leaves, 0n);
    const enough = this.bug("fill-or-kill-needs-more-than-enough") ? available > MinQty : available >= MinQty;
    for (const resting of enough ? reachable : []) {
      if (order.leaves > 0n) this.trade([order, resting], resting.limit, smaller(order.leaves, resting.leaves));
    }
    if (order.leaves === 0n) return;
    if (order.limit !== undefined) return this.rest(order);
    order.leaves = 0n;
    this.respond(order, "4", this.bug("cancelled-remainder-has-no-cum-qty") ? { CumQty: 0n } : {});
  }

  /** The resting orders that this one may trade with. */
  reachable({ fields: { SecurityID, Side, MaxPriceLevels }, limit }) {
    const levels = new Set();
    const found = [];
    for (const resting of this.queue(SecurityID, opposite(Side))) {
      levels.add(resting.limit);
      if (MaxPriceLevels > 0 && levels.size > MaxPriceLevels) break;
      if (limit !== undefined && !reaches(Side, limit, resting.limit)) break;
      found.push(resting);
    }
    return found;
  }

  rest(order) {
    const { SecurityID, Side } = order.fields;
    const queue = this.queue(SecurityID, Side);
    queue.splice(queue.findLastIndex(({ limit }) => reaches(Side, limit, order.limit)) + 1, 0, order);
  }

  remove(order) {
    const queue = this.queue(order.fields.SecurityID, order.fields.Side);
    if (queue.includes(order)) queue.splice(queue.indexOf(order), 1);
  }

  trade(orders, LastPx, LastQty) {
    for (const order of orders) {
      order.leaves -= LastQty;
      order.filled += LastQty;
      order.status = order.leaves === 0n ? "2" : "1";
      if (order.leaves === 0n) this.remove(order);
      const progress = { ExecType: "F", OrdStatus: order.status, LeavesQty: order.leaves, CumQty: order.filled };
      const fields = { ...order.fields, ...progress, LastPx, LastQty };
      if (fields.ApplID === REPO) fields.MaturityDate = this.tomorrow();
      if (fields.CashMargin === "3" && this.bug("closing-trade-marked-as-opening")) fields.CashMargin = "2";
      this.publish("Trade", fields);
    }
  }

  tomorrow() {
    return timeOf({ wall: () => this.clock.wall() + 86_400_000 }) / 1_000_000_000n;
  }

  cancel(request) {
    const { ApplID, SecurityID, ClOrdID, OrigClOrdID, OrderQty, UserInfo } = request;
    const found = this.find(request.SubmittingPBUID, OrigClOrdID);
    const same = found?.fields.ApplID === ApplID && found.fields.SecurityID === SecurityID;
    const forgotten = found?.status === "4" && this.bug("cancelled-order-forgotten");
    const order = same && !forgotten ? found : undefined;
    const cancellable = ApplID === SPOT || ApplID === REPO || this.bug("etf-order-can-be-cancelled");
    const differs = OrderQty !== 0n && OrderQty !== order?.fields.OrderQty && this.bug("cancel-checks-order-qty");
    if (!order || order.leaves === 0n || !cancellable || differs) return this.refuseCancel(request, order);
    this.remove(order);
    order.leaves = 0n;
    this.respond(order, "4", { ClOrdID, OrigClOrdID, UserInfo });
  }

  refuseCancel(request, order) {
    const text = order ? "原订单不可撤销" : "无此订单";
    this.publish("CancelReject", {
      ...request,
      Side: order?.fields.Side ?? request.Side,
      OrderID: order?.fields.OrderID,
      OrdStatus: order?.status ?? "8",
      CxlRejReason: CANNOT_CANCEL,
      RejectText: this.bug("reject-text-cut-inside-a-character") ? Buffer.from(text) : text,
    });
  }
}
