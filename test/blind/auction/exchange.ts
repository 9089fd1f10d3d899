/** The trading system behind the gateway: it takes orders and cancels, and says what became of each (4.3). */
import { Books } from "./books.ts";
import { timeOf } from "./codec.ts";
import { Delay } from "./delay.ts";
import { isUsual, isValid, ISSUE, SPOT } from "./terms.ts";

const SETS = [1, 2, 3, 4, 5, 6, 20, 991];
const OTHER_SETS = [70_000, 12, 11, 300];
const LARGEST_AMOUNT = 99_999_999_999_999n;
const INVALID = 10001;
const CANNOT_CANCEL = 10002;

/** What a reused buffer leaves in the fields that mean nothing in this response (4.3.3.1, appendix 5). */
function staleFields({ BizID, ExecType, OrdType, OrderQty, ClOrdID }) {
  const accepted = ExecType === "0";
  const spot = BizID === SPOT;
  const stale = {};
  if (!(spot && accepted && /[345]/.test(OrdType))) stale.LeavesQty = OrderQty;
  if (!(spot && (ExecType === "4" || (accepted && OrdType === "1")))) stale.CxlQty = OrderQty;
  if (ExecType !== "4") stale.OrigClOrdID = ClOrdID;
  if (ExecType !== "8") stale.OrdRejReason = INVALID;
  if (!accepted) stale.OrdCnfmID = "9999999999999999";
  return stale;
}

export class Exchange {
  orders = new Map();
  confirmed = new Set();
  lastOrder = 0;
  lastTrade = 0;
  inCallAuction = false;

  constructor({ clock, setup, bug, varies }, publish) {
    Object.assign(this, { clock, setup, bug, varies, publish });
    this.books = new Books(bug, varies);
    this.sets = varies("other-partitions") ? OTHER_SETS : SETS;
    this.confirmations = new Delay(clock, varies("late-rights-trades") ? 1000 : 0);
  }

  /** The last partition is for the businesses that have no book. */
  setOf({ BizID, SecurityID }) {
    return this.sets.at(BizID === SPOT ? Number(SecurityID) % (this.sets.length - 1) : -1);
  }

  security({ BizID, SecurityID }) {
    return this.setup.securities.find(({ bizId, id }) => bizId === BizID && id === SecurityID);
  }

  key(BizPbu, ClOrdID) {
    return this.bug("orders-kept-by-id-alone") ? ClOrdID : `${BizPbu}/${ClOrdID}`;
  }

  takes(order) {
    if (!this.setup.memberPbus.includes(order.BizPbu) || !isValid(order)) return false;
    if (order.BizID !== SPOT) return true;
    if (order.OrdType !== "2" && this.inCallAuction) return false;
    return !this.varies("trading-rules") || isUsual(order, this.security(order));
  }

  report(name, Pbu, fields) {
    const asSpot = name === "CancelReject" && this.bug("cancel-rejects-on-spot-partition");
    if (name === "Trade" && this.bug("trade-branch-as-number")) fields.BranchID = String(Number(fields.BranchID));
    this.publish(name, {
      ...fields,
      ...(name === "Response" && this.varies("stale-meaningless-fields") ? staleFields(fields) : {}),
      Pbu,
      SetID: this.setOf(asSpot ? { ...fields, BizID: SPOT } : fields),
      TransactTime: timeOf(this.clock),
    });
  }

  nextOrderId() {
    this.lastOrder++;
    return this.varies("own-numbering") ? `N${this.lastOrder.toString(36)}` : String(this.lastOrder).padStart(16, "0");
  }

  nextTradeId() {
    this.lastTrade += this.varies("own-numbering") ? 1_000_003 : 1;
    return this.lastTrade.toString(this.bug("trade-id-in-hex") ? 16 : 10).padStart(16, "0");
  }

  enter(Pbu, request) {
    if (!this.takes(request))
      return this.report("Response", Pbu, { ...request, ExecType: "8", OrdStatus: "8", OrdRejReason: INVALID });
    const fields = { ...request, OrdCnfmID: this.nextOrderId() };
    const order = { Pbu, fields, leaves: request.OrderQty, limit: request.Price, arrival: this.lastOrder };
    this.orders.set(this.key(request.BizPbu, request.ClOrdID), order);
    if (request.BizID === SPOT) return this.match(order);
    this.report("Response", Pbu, { ...fields, ExecType: "0", OrdStatus: "0" });
    const again = this.confirmed.has(request.SecurityID) && this.bug("second-rights-order-unconfirmed");
    this.confirmed.add(request.SecurityID);
    if (request.BizID !== ISSUE && !again) this.confirmations.add(() => this.trade([order], order.limit, order.leaves));
  }

  match(order) {
    const { fields } = order;
    const { fills, left } = this.inCallAuction ? { fills: [], left: order.leaves } : this.books.findFills(fields);
    const restsAt = this.books.restingPrice(fields, fills);
    const [LeavesQty, CxlQty] = restsAt === undefined ? [0n, left] : [left, 0n];
    this.report("Response", order.Pbu, { ...fields, ExecType: "0", OrdStatus: "0", LeavesQty, CxlQty });
    for (const { resting, quantity } of fills) {
      const atFirstPrice = fields.Side === "2" && this.bug("sell-sweep-at-first-price");
      this.trade([order, resting], atFirstPrice ? fills[0].resting.limit : resting.limit, quantity);
    }
    if (restsAt === undefined && fills.length > 0 && this.bug("cancelled-remainder-rests"))
      return this.books.rest(order);
    order.leaves = LeavesQty;
    order.limit = restsAt;
    if (fields.OrdType === "3" && this.bug("converted-order-renumbered")) fields.OrdCnfmID = this.nextOrderId();
    this.books.rest(order);
  }

  trade(orders, LastPx, LastQty) {
    const TrdCnfmID = this.nextTradeId();
    for (const order of this.varies("resting-side-first") ? orders.toReversed() : orders) {
      const { fields } = order;
      order.leaves -= LastQty;
      order.lastFill = LastQty;
      if (order.leaves === 0n) this.books.remove(order);
      const exact = (LastPx * LastQty) / 1000n;
      const amount = this.bug("amount-in-whole-fen") ? exact - (exact % 1000n) : exact;
      const tested = this.bug("overflow-by-order-value") ? (LastPx * fields.OrderQty) / 1000n : amount;
      const passive = order === orders[1];
      const { Pbu } = this.bug("resting-trade-on-incoming-stream") ? orders[0] : order;
      this.report("Trade", Pbu, {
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
    this.books.withdraw(order);
    const priced =
      fields.OrdType === "2" || (fields.OrdType === "5" && this.bug("counterparty-best-cancelled-with-price"));
    const Price = fields.BizID === SPOT && !priced ? 0n : fields.Price;
    const cancelled = { ExecType: "4", OrdStatus: "4", ClOrdID, OrigClOrdID, UserInfo, Price, CxlQty };
    this.report("Response", Pbu, { ...fields, ...cancelled });
    return true;
  }

  endCallAuction() {
    this.inCallAuction = false;
    const sides = this.bug("call-auction-reports-buys-only") ? 1 : 2;
    for (const { id } of this.setup.securities) {
      const { pairs, price } = this.books.uncross(id);
      for (const { orders, quantity } of pairs) this.trade(orders.slice(0, sides), price, quantity);
    }
  }
}
