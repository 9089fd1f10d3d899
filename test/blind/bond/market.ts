/** The bond trading system: business checks, a book of price levels for each security, and reports (4.3.3). */
import { timeOf } from "../auction/codec.ts";

export const REPO = 2;
const OWNER_TYPES = [1, 103, 104];
/** 4.1.3: N13(5) and N15(3). */
const PRICE_LIMIT = 10n ** 13n;
const QUANTITY_LIMIT = 10n ** 15n;
const AMOUNT_LIMIT = 10n ** 18n;
const PAR = 100_00000n;
/** 4.3.2. */
const REPEATED_BY_CANCEL = ["BizID", "SecurityID", "Account", "OwnerType", "Side", "BranchID"];
const CODES = { pbu: 20001, terms: 20002, noSuchOrder: 20003, mismatch: 20004, tooLate: 20005 };

/** One side of a book. Its levels are kept with the best first. */
class Side {
  levels = [];

  constructor(better) {
    this.better = better;
  }

  add(order) {
    const { Price } = order.terms;
    const found = this.levels.findIndex((level) => !this.better(level.Price, Price));
    const at = found < 0 ? this.levels.length : found;
    if (this.levels[at]?.Price !== Price) this.levels.splice(at, 0, { Price, orders: new Set() });
    order.level = this.levels[at];
    order.level.orders.add(order);
  }

  remove(order, keepLevel = false) {
    const { level } = order;
    level.orders.delete(order);
    if (level.orders.size === 0 && !keepLevel) this.levels.splice(this.levels.indexOf(level), 1);
  }

  /** The first order that a limit on the other side reaches. */
  firstWithin(limit) {
    const [level] = this.levels;
    if (!level || this.better(limit, level.Price)) return undefined;
    return level.orders.values().next().value;
  }
}

export class Market {
  orders = new Map();
  books = new Map();
  numbers = { order: 0, trade: 0 };

  constructor({ clock, setup, bug, varies, publish }) {
    Object.assign(this, { clock, setup, bug, varies, publish });
    for (const { id } of setup.securities)
      this.books.set(id, { 1: new Side((a, b) => a > b), 2: new Side((a, b) => a < b) });
  }

  number(kind) {
    const next = ++this.numbers[kind];
    return this.varies("short-exchange-ids") ? `${kind[0]}${next.toString(36)}` : String(next).padStart(16, "0");
  }

  find(BizPbu, ClOrdID) {
    return this.orders.get(`${BizPbu} ${ClOrdID}`);
  }

  sideOf({ terms }) {
    return this.books.get(terms.SecurityID)[terms.Side];
  }

  refusal({ BizID, BizPbu, Account, OwnerType, Side, Price, OrderQty, OrdType, TimeInForce, CreditTag }) {
    if (!this.setup.memberPbus.includes(BizPbu)) return CODES.pbu;
    const lawful = [
      Account !== "" && OWNER_TYPES.includes(OwnerType),
      Side === "1" || Side === "2",
      Price > 0n && Price < PRICE_LIMIT,
      OrderQty > 0n && OrderQty < QUANTITY_LIMIT && OrderQty % 1000n === 0n,
      ((BizID === REPO ? PAR : Price) * OrderQty) / 100n < AMOUNT_LIMIT,
      OrdType === "2" && TimeInForce === "0",
      ["", "XY", "RZ", "PC"].includes(CreditTag),
    ];
    return lawful.every(Boolean) ? 0 : CODES.terms;
  }

  /** `Pbu` is the logon PBU through which the order came. */
  enter(Pbu, terms) {
    const OrdRejReason = this.refusal(terms);
    if (OrdRejReason) {
      const OrdCnfmID = this.varies("rejected-orders-numbered") ? this.number("order") : "";
      return this.publish("Response", { ...terms, Pbu, ExecType: "8", OrdStatus: "8", OrdRejReason, OrdCnfmID });
    }
    const OrderEntryTime = this.varies("entry-time-of-arrival") ? timeOf(this.clock) : terms.TransactTime;
    const order = { terms: { ...terms, Pbu, OrdCnfmID: this.number("order"), OrderEntryTime }, open: terms.OrderQty };
    this.orders.set(`${terms.BizPbu} ${terms.ClOrdID}`, order);
    this.publish("Response", { ...order.terms, ExecType: "0", OrdStatus: "0", LeavesQty: order.open });
    if (this.bug("stored-user-info-loses-last-byte")) order.terms.UserInfo = terms.UserInfo?.slice(0, 31);
    this.cross(order);
    if (order.open > 0n) this.sideOf(order).add(order);
    else order.finished = !this.bug("filled-on-entry-can-be-cancelled");
  }

  cross(order) {
    const { SecurityID, Side, Price } = order.terms;
    const other = this.books.get(SecurityID)[Side === "1" ? "2" : "1"];
    while (order.open > 0n) {
      const resting = other.firstWithin(Price);
      if (!resting) return;
      const parties = this.varies("resting-side-reported-first") ? [resting, order] : [order, resting];
      this.execute(parties, resting.terms.Price, order.open < resting.open ? order.open : resting.open);
    }
  }

  execute(parties, LastPx, LastQty) {
    const TrdCnfmID = this.number("trade");
    for (const order of parties) {
      const { terms } = order;
      order.open -= LastQty;
      if (order.open === 0n && order.level) this.finish(order);
      const merged = terms.OwnerType === 104 && this.bug("proprietary-trades-as-institution");
      this.publish("Trade", {
        ...terms,
        ExecType: "F",
        OwnerType: merged ? 103 : terms.OwnerType,
        LastPx,
        LastQty,
        GrossTradeAmt: this.amount(terms, LastPx, LastQty),
        LeavesQty: order.open,
        OrdStatus: order.open === 0n ? "2" : "1",
        TrdCnfmID,
      });
    }
  }

  /** Appendix 5, GrossTradeAmt. */
  amount({ BizID, OrderQty }, price, quantity) {
    if (BizID === REPO) return (PAR * (this.bug("repo-amount-of-whole-order") ? OrderQty : quantity) * 10n) / 1000n;
    if (this.bug("amount-scaled-before-multiplying")) return (price / 1000n) * quantity * 10n;
    return (price * quantity * 10n) / 1000n;
  }

  finish(order, keepLevel) {
    order.finished = true;
    if (order.level) this.sideOf(order).remove(order, keepLevel);
  }

  cancelRefusal(order, request) {
    if (!order) return CODES.noSuchOrder;
    if (REPEATED_BY_CANCEL.some((name) => request[name] !== order.terms[name])) return CODES.mismatch;
    return order.finished ? CODES.tooLate : 0;
  }

  cancel(Pbu, request) {
    const { BizPbu, ClOrdID, OrigClOrdID, UserInfo } = request;
    const order = this.find(BizPbu, OrigClOrdID);
    const CxlRejReason = this.cancelRefusal(order, request);
    if (CxlRejReason) return this.publish("CancelReject", { ...request, Pbu, CxlRejReason });
    this.finish(order, this.bug("cancel-leaves-empty-level"));
    const original = order.terms.OrdCnfmID;
    const own = this.varies("cancel-has-order-id-twice") ? original : this.number("order");
    const [OrdCnfmID, OrigOrdCnfmID] = this.bug("cancel-exchange-ids-swapped") ? [original, own] : [own, original];
    const ids = { Pbu, ClOrdID, OrigClOrdID, OrdCnfmID, OrigOrdCnfmID, UserInfo };
    this.publish("Response", { ...order.terms, ...ids, ExecType: "4", OrdStatus: "4", CxlQty: order.open });
  }
}
