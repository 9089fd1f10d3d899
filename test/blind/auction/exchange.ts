/** The trading system behind the gateway: business checks, the books, and what each order's reports say (4.3). */
import { timeOf } from "./codec.ts";

export const SPOT = 100010;
const ISSUE = 300010;
export const SETS = [1, 2, 3, 4, 5, 6, 20, 991];
const LARGEST_AMOUNT = 99_999_999_999_999n;
const INVALID = 10001;
const CANNOT_CANCEL = 10002;

const smaller = (a, b) => (a < b ? a : b);
const opposite = (side) => (side === "1" ? "2" : "1");
const reaches = (side, limit, price) => (side === "1" ? price <= limit : price >= limit);
const setOf = ({ BizID, SecurityID }) => (BizID === SPOT ? SETS[Number(SecurityID) % 7] : 991);

export class Exchange {
  orders = new Map();
  books = new Map();
  confirmed = new Set();
  lastOrder = 0;
  lastTrade = 0;
  inCallAuction = false;

  constructor({ clock, setup, bug, publish }) {
    Object.assign(this, { clock, setup, bug, publish });
  }

  security({ BizID, SecurityID }) {
    return this.setup.securities.find(({ bizId, id }) => bizId === BizID && id === SecurityID);
  }

  /** Best price first, and then by time. */
  queue(SecurityID, side) {
    const key = `${SecurityID}/${side}`;
    if (!this.books.has(key)) this.books.set(key, []);
    return this.books.get(key);
  }

  key(BizPbu, ClOrdID) {
    return this.bug("orders-kept-by-id-alone") ? ClOrdID : `${BizPbu}/${ClOrdID}`;
  }

  valid(order) {
    const { BizID, BizPbu, Side, Price, OrderQty, OrdType, CreditTag, Account } = order;
    if (!this.setup.memberPbus.includes(BizPbu) || Account === "") return false;
    if (OrderQty <= 0n || OrderQty >= 1_000_000_000_000n || Price <= 0n) return false;
    if (BizID !== SPOT) return Side === (BizID === ISSUE ? "1" : "2");
    if (!/^[12]$/.test(Side) || !/^[1-5]$/.test(OrdType) || order.TimeInForce !== "0") return false;
    if (Price >= 1_000_000_000n) return false;
    if (OrdType !== "2" && (this.inCallAuction || (CreditTag === "RQ" && Side === "2"))) return false;
    return Account.startsWith("E") ? /^(XY|RZ|RQ|PC)$/.test(CreditTag) : CreditTag === "";
  }

  report(name, Pbu, fields) {
    const asSpot = name === "CancelReject" && this.bug("cancel-rejects-on-spot-partition");
    if (name === "Trade" && this.bug("trade-branch-as-number")) fields.BranchID = String(Number(fields.BranchID));
    this.publish(name, {
      ...fields,
      Pbu,
      SetID: setOf(asSpot ? { ...fields, BizID: SPOT } : fields),
      TransactTime: timeOf(this.clock),
    });
  }

  nextOrderId() {
    return String(++this.lastOrder).padStart(16, "0");
  }

  enter(Pbu, request) {
    if (!this.valid(request))
      return this.report("Response", Pbu, { ...request, ExecType: "8", OrdStatus: "8", OrdRejReason: INVALID });
    const fields = { ...request, OrdCnfmID: this.nextOrderId() };
    const order = { Pbu, fields, leaves: request.OrderQty, limit: request.Price };
    this.orders.set(this.key(request.BizPbu, request.ClOrdID), order);
    if (request.BizID === SPOT) return this.match(order);
    this.report("Response", Pbu, { ...fields, ExecType: "0", OrdStatus: "0" });
    const again = this.confirmed.has(request.SecurityID) && this.bug("second-rights-order-unconfirmed");
    this.confirmed.add(request.SecurityID);
    if (request.BizID !== ISSUE && !again) this.trade([order], order.limit, order.leaves);
  }

  match(order) {
    const { fields } = order;
    const { fills, left } = this.findFills(order);
    const restsAt = this.restingPrice(order, fills);
    const [LeavesQty, CxlQty] = restsAt === undefined ? [0n, left] : [left, 0n];
    this.report("Response", order.Pbu, { ...fields, ExecType: "0", OrdStatus: "0", LeavesQty, CxlQty });
    for (const { resting, quantity } of fills) {
      const atFirstPrice = fields.Side === "2" && this.bug("sell-sweep-at-first-price");
      this.trade([order, resting], atFirstPrice ? fills[0].resting.limit : resting.limit, quantity);
    }
    if (restsAt === undefined && fills.length > 0 && this.bug("cancelled-remainder-rests")) return this.rest(order);
    order.leaves = LeavesQty;
    order.limit = restsAt;
    if (fields.OrdType === "3" && this.bug("converted-order-renumbered")) fields.OrdCnfmID = this.nextOrderId();
    this.rest(order);
  }

  /** 4.3.1, notes 3 and 6. */
  findFills({ fields: { SecurityID, Side, OrdType, Price, OrderQty } }) {
    const five = this.bug("five-orders-for-five-levels") ? "orders" : "levels";
    const depth = this.inCallAuction ? 0 : { 1: 5, 2: Infinity, 3: 5, 4: 0, 5: 1 }[OrdType];
    const levels = new Set();
    const fills = [];
    let left = OrderQty;
    for (const resting of this.queue(SecurityID, opposite(Side))) {
      levels.add(five === "orders" ? resting : resting.limit);
      const unprotected =
        OrdType !== "2" && Side === "2" && fills.length > 0 && this.bug("sell-protection-checked-once");
      if (left === 0n || levels.size > depth || !(unprotected || reaches(Side, Price, resting.limit))) break;
      const quantity = smaller(left, resting.leaves);
      fills.push({ resting, quantity });
      left -= quantity;
    }
    return { fills, left };
  }

  /** Undefined if what is left is cancelled. */
  restingPrice({ fields: { SecurityID, Side, OrdType, Price } }, fills) {
    if (OrdType === "2") return Price;
    const last = fills.at(this.bug("remainder-at-first-trade-price") ? 0 : -1)?.resting.limit;
    const own = this.queue(SecurityID, Side)[0]?.limit;
    const other = this.queue(SecurityID, opposite(Side))[0]?.limit;
    const price = { 3: last ?? own, 4: own, 5: other }[OrdType];
    if (price === undefined) return undefined;
    return reaches(Side, Price, price) ? price : Price;
  }

  rest(order) {
    if (order.leaves === 0n) return;
    const { SecurityID, Side } = order.fields;
    const queue = this.queue(SecurityID, Side);
    queue.splice(queue.findLastIndex(({ limit }) => reaches(Side, limit, order.limit)) + 1, 0, order);
  }

  remove(order) {
    const queue = this.queue(order.fields.SecurityID, order.fields.Side);
    if (queue.includes(order)) queue.splice(queue.indexOf(order), 1);
  }

  trade(orders, LastPx, LastQty) {
    const TrdCnfmID = String(++this.lastTrade).padStart(16, "0");
    for (const order of orders) {
      const { fields } = order;
      order.leaves -= LastQty;
      order.lastFill = LastQty;
      if (order.leaves === 0n) this.remove(order);
      const exact = (LastPx * LastQty) / 1000n;
      const amount = this.bug("amount-in-whole-fen") ? exact - (exact % 1000n) : exact;
      const tested = this.bug("overflow-by-order-value") ? (LastPx * fields.OrderQty) / 1000n : amount;
      const passive = order === orders[1];
      this.report("Trade", order.Pbu, {
        ...fields,
        ExecType: "F",
        OrderEntryTime: fields.TransactTime,
        LastPx,
        LastQty,
        GrossTradeAmt: tested > LARGEST_AMOUNT ? -1n : amount,
        LeavesQty: order.leaves,
        OrdStatus: order.leaves === 0n ? "2" : "1",
        CreditTag: (passive && this.bug("resting-trade-takes-credit-tag") ? orders[0] : order).fields.CreditTag,
        TrdCnfmID,
      });
    }
  }

  /** Says whether the order was cancelled. */
  cancel(Pbu, request) {
    const { ClOrdID, OrigClOrdID, UserInfo } = request;
    const order = this.orders.get(this.key(request.BizPbu, OrigClOrdID));
    if (order && this.bug("refused-cancel-overwrites-user-info")) order.fields.UserInfo = UserInfo;
    const same = order?.fields.BizID === request.BizID && order.fields.SecurityID === request.SecurityID;
    if (!same || order.leaves === 0n || !(request.BizID === SPOT || this.security(request).cancellable)) {
      this.report("CancelReject", Pbu, { ...request, BranchID: "", CxlRejReason: CANNOT_CANCEL });
      return false;
    }
    const { fields } = order;
    const CxlQty = this.bug("cancel-counts-last-fill-only") ? fields.OrderQty - (order.lastFill ?? 0n) : order.leaves;
    const queue = this.queue(fields.SecurityID, fields.Side);
    const firstAtPrice = queue.find(({ limit }) => limit === order.limit);
    if (firstAtPrice && this.bug("cancel-removes-first-at-price")) this.remove(firstAtPrice);
    else this.remove(order);
    if (!queue.includes(order)) order.leaves = 0n;
    const priced =
      fields.OrdType === "2" || (fields.OrdType === "5" && this.bug("counterparty-best-cancelled-with-price"));
    const Price = fields.BizID === SPOT && !priced ? 0n : fields.Price;
    const cancelled = { ExecType: "4", OrdStatus: "4", ClOrdID, OrigClOrdID, UserInfo, Price, CxlQty };
    this.report("Response", Pbu, { ...fields, ...cancelled });
    return true;
  }

  /** Trades each book at the one price at which most can trade. */
  endCallAuction() {
    this.inCallAuction = false;
    for (const { id } of this.setup.securities) {
      const [buys, sells] = [this.queue(id, "1"), this.queue(id, "2")];
      const pairs = [];
      const left = new Map([...buys, ...sells].map((order) => [order, order.leaves]));
      let [buy, sell] = [0, 0];
      while (buys[buy] && sells[sell] && buys[buy].limit >= sells[sell].limit) {
        const orders = [buys[buy], sells[sell]];
        const quantity = smaller(left.get(orders[0]), left.get(orders[1]));
        pairs.push({ orders, quantity });
        for (const order of orders) left.set(order, left.get(order) - quantity);
        if (left.get(orders[0]) === 0n) buy++;
        if (left.get(orders[1]) === 0n) sell++;
      }
      const last = pairs.at(-1)?.orders;
      const price = last && (last.find((order) => left.get(order) > 0n) ?? last[1]).limit;
      const sides = this.bug("call-auction-reports-buys-only") ? 1 : 2;
      for (const { orders, quantity } of pairs) this.trade(orders.slice(0, sides), price, quantity);
    }
  }
}
