/** The trading system behind the gateway: business checks, and what each request's reports say (4.3.1, 4.4.1). */
import { Book, BUY, SELL } from "./book.ts";
import { timeOf } from "./codec.ts";

const RESPONSES = { OTO: "8", OML: "U13", OTU: "U14", OTE: "U15", OCE: "U16", OTT: "U17" };
const CANCELLABLE = ["OTO", "OTE", "OCE", "OTT"];
const OWNER_TYPES = [1n, 101n, 102n, 103n, 104n, 105n];
/** OrdType and TimeInForce (4.3.1.1). */
const ORDER_TYPES = ["20", "24", "13", "14", "K0"];
const QUOTE_SIDES = { [BUY]: "Bid", [SELL]: "Offer" };
const INVALID = "10001";
const CANNOT_CANCEL = "10002";
const CANNOT_FILL = "10003";

const outcome = (code) => ({ ExecType: code, OrdStatus: code });
const isEffect = (text) => text === "O" || text === "C";
const idOf = ({ BizPbu }, ClOrdID) => `${BizPbu}/${ClOrdID}`;

export class Exchange {
  orders = new Map();
  /** The latest order on each side of a market maker's contract. */
  quoted = new Map();
  books = new Map();
  serials = { order: 0, trade: 0, combination: 0, combinationTrade: 0 };
  inCallAuction = false;

  constructor({ clock, setup, bug, tradeDate, publish }) {
    Object.assign(this, { clock, setup, bug, tradeDate, publish });
  }

  book(SecurityID) {
    if (!this.books.has(SecurityID)) this.books.set(SecurityID, new Book());
    return this.books.get(SecurityID);
  }

  next(serial, digits = 16) {
    return String(++this.serials[serial]).padStart(digits, "0");
  }

  /** `request` has the fields of its STEP structure, its ReqID, and the logon Pbu. */
  handle(fields) {
    const request = { ...fields, OrderID: this.next("order"), OrigTime: timeOf(this.clock) };
    if (request.MsgType === "F") this.cancel(request);
    else if (request.MsgType === "Z") this.cancelQuote(request);
    else if (request.MsgType === "S") this.quote(request);
    else if (!this.valid(request)) this.refuse(request, INVALID);
    else if (request.ReqID === "OTO") this.order(request);
    else this.instruction(request);
  }

  report(request, MsgType, fields) {
    this.publish({ ...request, MsgType, Time: timeOf(this.clock), ...fields });
  }

  refuse(request, OrdRejReason) {
    this.report(request, RESPONSES[request.ReqID], { ...outcome("8"), OrdRejReason });
  }

  known({ BizPbu, Account, SubAccount, OwnerType = 1n }) {
    if (SubAccount !== "888") return false;
    return this.setup.memberPbus.includes(BizPbu) && Account !== "" && OWNER_TYPES.includes(OwnerType);
  }

  valid(request) {
    const { ReqID, Side, OrderQty, Legs, SecondaryOrderID } = request;
    if (!this.known(request) || OrderQty === 0n) return false;
    if (ReqID === "OTO") return this.validOrder(request);
    if (ReqID === "OTU") return Side === "Z" || Side === "Y";
    if (ReqID === "OTT") return /^[ZR]$/.test(request.ExerciseMethod);
    if (ReqID === "OCE") return Legs.length === 2;
    if (ReqID !== "OML") return true;
    if (Legs.length > 4 || Legs.some(({ LegSide }) => !/^[LS]$/.test(LegSide))) return false;
    if (Side === "B") return SecondaryOrderID === "" && Legs.length > 0;
    return Side === "C" && SecondaryOrderID !== "" && request.SecurityID !== "ZBD";
  }

  validOrder({ Side, Price, OrdType, TimeInForce, PositionEffect, CoveredOrUncovered }) {
    const type = OrdType + TimeInForce;
    if (!ORDER_TYPES.includes(type) || !(Side in QUOTE_SIDES) || !isEffect(PositionEffect)) return false;
    if (OrdType === "2" && Price === 0n) return false;
    const callable = this.bug("call-auction-takes-limit-fill-or-kill") ? OrdType === "2" : type === "20";
    if (this.inCallAuction && !callable) return false;
    if (CoveredOrUncovered === "") return true;
    if (Side === SELL && this.bug("covered-sell-to-close-taken")) return CoveredOrUncovered === "1";
    return CoveredOrUncovered === "1" && PositionEffect === (Side === BUY ? "C" : "O");
  }

  instruction(request) {
    this.orders.set(idOf(request, request.ClOrdID), { ...request, leaves: request.OrderQty });
    this.report(request, RESPONSES[request.ReqID], outcome("0"));
    if (request.ReqID !== "OML") return;
    const splits = request.Side === "C";
    if (splits && this.serials.combination > 0 && this.bug("split-frees-combination-number"))
      this.serials.combination--;
    this.report(request, "U12", {
      ExecID: `9${this.next("combinationTrade", 15)}`,
      LastQty: request.OrderQty,
      SecondaryOrderID: splits ? request.SecondaryOrderID : `${this.tradeDate}${this.next("combination", 8)}`,
    });
  }

  order(request) {
    const { OrdType, TimeInForce, Side } = request;
    const order = { ...request, leaves: request.OrderQty, limit: OrdType === "2" ? request.Price : undefined };
    const book = this.book(order.SecurityID);
    const { fills, left } = this.fillsOf(order);
    const short = this.bug("fill-or-kill-counts-past-limit") ? book.fills({ ...order, limit: undefined }).left : left;
    const killed = TimeInForce === "4" && short > 0n && !this.inCallAuction;
    if (OrdType === "K") order.limit = fills.at(-1)?.resting.limit ?? book.queues[Side][0]?.limit;
    // LeavesQty can tell of a cancelled remainder only for a market order, so these two are refused.
    if ((killed && OrdType === "2") || (OrdType === "K" && !order.limit)) return this.refuse(request, CANNOT_FILL);
    this.orders.set(idOf(order, order.ClOrdID), order);
    const remainder = killed ? order.leaves : left;
    const DiscretionPrice = OrdType === "K" && left > 0n ? order.limit : 0n;
    this.report(order, "8", { ...outcome("0"), DiscretionPrice, LeavesQty: OrdType === "2" ? 0n : remainder });
    if (OrdType === "K" && this.bug("converted-remainder-rests-at-order-price")) order.limit = order.Price;
    this.execute(order, killed ? [] : fills, TimeInForce === "0" || this.inCallAuction);
  }

  fillsOf(order) {
    return this.inCallAuction ? { fills: [], left: order.leaves } : this.book(order.SecurityID).fills(order);
  }

  execute(order, fills, rests) {
    for (const { resting, quantity } of fills) this.trade([order, resting], resting.limit, quantity);
    if (!rests) order.leaves = 0n;
    if (order.leaves > 0n) this.book(order.SecurityID).add(order);
  }

  trade(orders, LastPx, LastQty) {
    const ExecID = this.next("trade");
    for (const order of orders) {
      order.leaves -= LastQty;
      if (order.leaves === 0n) this.book(order.SecurityID).remove(order);
      const value = (LastPx * LastQty * this.setup.multiplier(order.SecurityID) + 50n) / 100n;
      order.value = (order.value ?? 0n) + value;
      this.report(order, "U11", {
        ExecID,
        LastPx,
        LastQty,
        LeavesQty: order.leaves,
        ExecType: "F",
        OrdStatus: order.leaves === 0n ? "2" : "1",
        TotalValueTraded: this.bug("value-traded-accumulates") ? order.value : value,
      });
      if (this.bug("fill-overwrites-orig-time")) order.OrigTime = timeOf(this.clock);
    }
  }

  /** Returns how much was left. */
  withdraw(order) {
    const { leaves } = order;
    if (order.limit !== undefined) this.book(order.SecurityID).remove(order);
    order.leaves = 0n;
    return leaves;
  }

  cancel(request) {
    const { ReqID, ClOrdID, OrigClOrdID } = request;
    const order = this.orders.get(idOf(request, OrigClOrdID));
    const security = order?.SecurityID ?? order?.UnderlyingSecurityID ?? "";
    const same = order?.ReqID === ReqID && security === request.SecurityID && order.Account === request.Account;
    if (!same || !CANCELLABLE.includes(ReqID) || order.leaves === 0n)
      return this.report(request, "9", { OrdStatus: "8", CxlRejReason: CANNOT_CANCEL, CxlRejResponseTo: "1" });
    const LeavesQty = ReqID === "OTT" && this.bug("transfer-cancelled-twice") ? order.leaves : this.withdraw(order);
    const cancelled = { ...outcome("6"), ClOrdID, OrigClOrdID, LeavesQty, Pbu: request.Pbu };
    if (ReqID === "OCE" && this.bug("cancelled-exercise-repeats-first-leg"))
      cancelled.Legs = [order.Legs[0], order.Legs[0]];
    this.report(order, RESPONSES[ReqID], cancelled);
  }

  quoteKey({ BizPbu, Account, SecurityID }, Side) {
    return [BizPbu, Account, SecurityID, Side].join("/");
  }

  /** The NoOrders group, after taking the earlier quote off those sides. */
  withdrawQuote(request, sides) {
    return [BUY, SELL].map((Side) => {
      const order = this.quoted.get(this.quoteKey(request, Side));
      if (!sides.includes(Side) || !order?.leaves) return { Side };
      const updates = request.MsgType === "S";
      const stays = updates && order.leaves < order.OrderQty && this.bug("part-filled-side-outlives-update");
      const left = stays ? order.leaves : this.withdraw(order);
      const LeavesQty = !updates && this.bug("quote-cancel-reports-quoted-size") ? order.OrderQty : left;
      return { Side, OrigClOrdID: order.ClOrdID, LeavesQty };
    });
  }

  refuseQuote(request, MsgType, QuoteRejectReason) {
    this.report(request, MsgType, { ...outcome("8"), QuoteRejectReason, Withdrawn: [{ Side: BUY }, { Side: SELL }] });
  }

  /** A quote replaces the earlier one on each side that it quotes. */
  quote(request) {
    const orders = Object.entries(QUOTE_SIDES)
      .map(([Side, name]) => ({
        ...request,
        Side,
        ClOrdID: request.QuoteMsgID,
        PositionEffect: request[`${name}PositionEffect`],
        OrderQty: request[`${name}Size`],
        leaves: request[`${name}Size`],
        limit: request[`${name}Px`],
      }))
      .filter(({ leaves }) => leaves > 0n);
    const sides = orders.map(({ Side }) => Side);
    const shown = {
      ...request,
      BidPx: request.BidSize && request.BidPx,
      OfferPx: request.OfferSize && request.OfferPx,
    };
    const crossed = orders.length === 2 && request.BidPx >= request.OfferPx;
    const sound = orders.every(({ limit, PositionEffect }) => limit > 0n && isEffect(PositionEffect));
    if (!this.known(request) || orders.length === 0 || crossed || !sound) {
      if (this.bug("refused-quote-withdraws-earlier")) this.withdrawQuote(request, [BUY, SELL]);
      return this.refuseQuote(shown, "AJ", INVALID);
    }
    this.report(shown, "AJ", { ...outcome("0"), Withdrawn: this.withdrawQuote(request, sides) });
    for (const order of orders) {
      if (this.bug("offer-trades-with-bid-effect")) order.PositionEffect = request.BidPositionEffect;
      this.quoted.set(this.quoteKey(request, order.Side), order);
      this.execute(order, this.fillsOf(order).fills, true);
    }
  }

  /** 4.3.1.10: a size of 0 marks the side to cancel. */
  cancelQuote(request) {
    const marked = [BUY, SELL].filter((Side) => request[`${QUOTE_SIDES[Side]}Size`] === 0n);
    const both = marked.includes(BUY) && this.bug("bid-cancel-takes-offer-too");
    const Withdrawn = this.withdrawQuote(request, both ? [BUY, SELL] : marked);
    if (Withdrawn.some(({ LeavesQty }) => LeavesQty)) this.report(request, "AI", { ...outcome("6"), Withdrawn });
    else this.refuseQuote(request, "AI", CANNOT_CANCEL);
  }

  /** An order, or a side of a quote, with so much left. */
  resting(BizPbu, ClOrdID, quantity) {
    const id = idOf({ BizPbu }, ClOrdID);
    const sides = [...this.quoted.values()].filter((order) => idOf(order, order.ClOrdID) === id);
    return [this.orders.get(id), ...sides].find((order) => order?.limit !== undefined && order.leaves >= quantity);
  }

  endCallAuction() {
    this.inCallAuction = false;
    for (const book of this.books.values()) {
      const { pairs, price } = book.uncross();
      for (const { orders, quantity } of pairs) this.trade(orders, price, quantity);
    }
  }
}
