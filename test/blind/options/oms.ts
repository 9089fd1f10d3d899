/** An OMS for the options platform: it keeps a session, recovers its streams, and sends again what went unanswered. */
import { dateOf, scaled } from "../binary.ts";
import { BUY, SELL } from "./book.ts";
import { OptionsLine, SET_OF } from "./codec.ts";
import { Ledger } from "./ledger.ts";
import { numberText, readStep, requestFields, writeStep } from "./step.ts";

const RECONNECT_MS = 1000;
/** 3.3: reports are recovered for a while before anything is sent again. */
const RECOVERY_MS = 2000;

export class Oms {
  wanted = true;
  loggedOn = false;

  /** `connect` resolves to a socket. `store` is a Map that outlives a restart. */
  constructor({ connect, clock, store, setup, bug }) {
    Object.assign(this, { connect, clock, setup, bug });
    this.ledger = new Ledger(store, bug);
    this.dial();
  }

  async dial() {
    if (!this.wanted || this.line || this.dialling) return;
    this.dialling = true;
    const socket = await this.connect().catch(() => undefined);
    this.dialling = false;
    if (!socket) return this.ended();
    if (!this.wanted) return socket.close("reset");
    const owner = { message: (name, fields) => this.receive(name, fields), ended: () => this.ended() };
    const line = new OptionsLine(socket, this, owner);
    this.line = line;
    const names = { SenderCompID: "BLINDOMS", TargetCompID: "TDGW" };
    line.send("Logon", { ...names, HeartBtInt: 10, PrtclVersion: "1.00", TradeDate: dateOf(this.clock) });
    line.after("logon", 10_000, () => line.close());
  }

  ended() {
    this.line = undefined;
    this.loggedOn = false;
    if (this.wanted) this.clock.after(RECONNECT_MS, () => this.dial());
  }

  receive(name, fields) {
    if (name === "Logon") this.loggedOnWith(fields);
    else if (name === "Logout") this.loggedOut();
    else if (name === "Info") this.sync(fields);
    else if (name === "Sync") this.line.after("resend", RECOVERY_MS, () => this.sendAgain());
    else if (name === "Report") this.report(fields);
    else if (name === "Reject") this.ledger.answered(fields);
    else if (name === "Response") this.response(fields);
  }

  loggedOnWith({ HeartBtInt, TradeDate }) {
    this.loggedOn = true;
    this.line.cancel("logon");
    this.line.keepAlive(HeartBtInt);
    this.ledger.startDay(TradeDate);
    this.unanswered = this.ledger.unanswered();
  }

  loggedOut() {
    const { line } = this;
    if (this.loggedOn) line.logOut(0);
    line.close();
  }

  sync({ pbus, sets }) {
    for (const { Pbu } of pbus)
      for (const { SetID } of sets)
        this.line.send("Sync", { Pbu, SetID, NextRptIndex: this.ledger.lastIndex({ Pbu, SetID }) + 1 });
  }

  sendAgain() {
    for (const request of this.unanswered.splice(0)) if (!request.answered) this.transmit(request);
  }

  response(fields) {
    if (fields.ReqID === "OMR" || !this.bug("general-response-only-for-inquiries")) this.ledger.answered(fields);
  }

  report(report) {
    const { ReqID, SetID, extension } = report;
    const text = this.bug("step-read-to-end-of-body") ? report.text + extension.toString("latin1") : report.text;
    const pointless = (digits, places) => (digits.includes(".") ? scaled(digits, places) : BigInt(digits));
    const fields = readStep(ReqID, text, this.bug("whole-amount-read-as-fen") ? pointless : scaled);
    if (fields?.Side === "F" && this.bug("forced-split-ends-session")) return this.line.close();
    if (!this.ledger.advance(report) || !fields) return;
    if (SET_OF[ReqID] === "301" && SetID !== "301" && this.bug("exercise-read-from-301-only")) return;
    this.ledger.report(fields);
  }

  transmit(request) {
    if (!this.loggedOn) return;
    request.sends++;
    const { fields, id } = request;
    const { ReqID, BizPbu, SecurityID } = fields;
    const unpadded = (value, places) => numberText(value, places).replace(/\.0+(?=\d)/, ".");
    const text = writeStep(ReqID, fields, this.bug("fraction-loses-leading-zeros") ? unpadded : numberText);
    this.line.send("Request", { ReqID, SecurityID, BizPbu, Reff: id, text });
  }

  place(terms) {
    const fields = { ...requestFields(terms), BizPbu: this.setup.pbu };
    if (fields.Side === BUY && this.bug("covered-only-on-sells")) fields.CoveredOrUncovered = "";
    if (fields.BidSize === 0n && this.bug("lone-offer-takes-bid-effect"))
      fields.OfferPositionEffect = fields.BidPositionEffect;
    if (fields.ReqID === "OML" && this.bug("leg-quantity-from-order"))
      fields.Legs = fields.Legs.map((leg) => ({ ...leg, LegOrderQty: fields.OrderQty }));
    this.transmit(this.ledger.add(fields));
  }

  cancel(OrigClOrdID) {
    const order = this.ledger.day.requests.get(OrigClOrdID);
    if (!order) return { error: "There is no such order." };
    const { ReqID } = order.fields;
    if (["OTU", "OML", "OMR"].includes(ReqID)) return { error: "That business has no cancel." };
    if (ReqID === "OQO") return this.cancelQuote(order);
    const blank = ReqID === "OCE" && !this.bug("combined-exercise-cancel-names-contract");
    const SecurityID = blank ? "" : order.fields.SecurityID;
    this.transmit(this.ledger.add({ ...order.fields, MsgType: "F", OrigClOrdID, SecurityID }));
  }

  /** 4.3.1.10: a size of 0 marks the side to cancel. A side that this quote left alone may be another's. */
  cancelQuote(quote) {
    const mark = (size, side) => {
      const skipped = quote.traded.has(side) && this.bug("quote-cancel-skips-traded-side");
      return size === 0n || skipped ? 1n : 0n;
    };
    const { fields } = quote;
    const sizes = { BidSize: mark(fields.BidSize, BUY), OfferSize: mark(fields.OfferSize, SELL) };
    const request = this.ledger.add({ ...fields, ...sizes, MsgType: "Z" });
    request.target = quote;
    this.transmit(request);
  }

  operations = {
    place: ({ order }) => this.place(order),
    cancel: ({ ClOrdID }) => this.cancel(ClOrdID),
    view: ({ ClOrdID }) => this.ledger.view(ClOrdID),
    logOut: () => {
      this.wanted = false;
      this.line?.logOut(0);
    },
    logOn: () => {
      this.wanted = true;
      this.dial();
    },
  };

  stop() {
    this.wanted = false;
    this.line?.close("reset");
  }
}
