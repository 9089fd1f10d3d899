/** A TDGW for the options platform: sessions, front checks, platform states and report streams (chapter 3). */
import { dateOf, scaled } from "../binary.ts";
import { DUPLICATE, OptionsLine, SET_OF, SUCCESS, timeOf } from "./codec.ts";
import { Exchange } from "./exchange.ts";
import { idName, readStep, requestFields, writeStep } from "./step.ts";

const STATES = ["NotOpen", "PreOpen", "Open", "Break", "Close"];
const SETS = [...new Set(Object.values(SET_OF))];
const REQUEST_TYPES = ["D", "F", "CH", "S", "Z"];
const PlatformID = 3;
const MALFORMED = 10000;
const NO_SUCH_ACCOUNT = 10004;
/** Reports wait in their stream while this much is unsent. */
const WINDOW_BYTES = 32_768;
const REPORT_BYTES = 300;

export class Gateway {
  backEndUp = true;
  lines = new Set();
  session;

  constructor({ clock, setup, bug }) {
    Object.assign(this, { clock, setup, bug });
    this.pbus = [setup.pbu, ...setup.subscriptions];
    this.startDay(dateOf(clock));
  }

  startDay(tradeDate) {
    const { clock, setup, bug } = this;
    this.tradeDate = tradeDate;
    this.state = "Open";
    /** The ReqID that took each id. */
    this.usedIds = new Map();
    /** What came during PreOpen. */
    this.held = [];
    this.streams = new Map();
    for (const Pbu of this.pbus) for (const SetID of SETS) this.streams.set(Pbu + SetID, { Pbu, SetID, reports: [] });
    this.exchange = new Exchange({ clock, setup, bug, tradeDate, publish: (fields) => this.publish(fields) });
  }

  accept(socket) {
    const owner = {
      message: (name, fields) => this.receive(line, name, fields),
      drained: () => this.push(),
      ended: () => this.leave(line),
    };
    const line = new OptionsLine(socket, this, owner);
    this.lines.add(line);
    line.after("logon", 5000, () => line.abort(5004));
  }

  leave(line) {
    if (!line.open) this.lines.delete(line);
    if (this.session?.line === line) this.session = undefined;
  }

  logOut(line, code) {
    line.cancel("logon");
    line.logOut(code);
    this.leave(line);
  }

  receive(line, name, fields) {
    if (line.loggedOut) return name === "Logout" ? line.close() : undefined;
    if (this.session?.line !== line) return name === "Logon" ? this.logOn(line, fields) : this.logOut(line, 5012);
    if (name === "Request") this.request(fields);
    else if (name === "Sync") this.sync(fields);
    else if (name === "Logout") this.logOut(line, 0);
    else if (name !== "Heartbeat") this.logOut(line, 5008);
    this.dropSlowReader();
  }

  logOn(line, { SenderCompID, TargetCompID, HeartBtInt }) {
    if (TargetCompID !== "TDGW") return this.logOut(line, 5005);
    if (!this.backEndUp) return this.logOut(line, 5006);
    if (this.session) return this.logOut(line, 5003);
    line.cancel("logon");
    this.session = { line, next: new Map(), waiting: 0 };
    const interval = Math.min(Math.max(HeartBtInt, 5), 60);
    const names = { SenderCompID: "TDGW", TargetCompID: SenderCompID };
    line.send("Logon", { ...names, HeartBtInt: interval, PrtclVersion: "1.00", TradeDate: this.tradeDate });
    line.keepAlive(interval);
    this.announceState();
    const [pbus, sets] = [this.pbus.map((Pbu) => ({ Pbu })), SETS.map((SetID) => ({ SetID }))];
    line.send("Info", { PlatformID, pbus, sets });
  }

  announceState() {
    this.session?.line.send("PlatformState", { PlatformID, PlatformState: STATES.indexOf(this.state) });
  }

  request(message) {
    const { line } = this.session;
    const { ReqID, BizPbu, Reff } = message;
    if (this.state !== "Open" && this.state !== "PreOpen") return line.send("Reject", { ...message, Remark: 5009 });
    const step = this.readRequest(message);
    const blank = ReqID === "OCE" && message.SecurityID === "";
    if (!blank && !this.setup.listed(ReqID, message.SecurityID)) return this.respond(line, message, 4012, "");
    if (!step) return line.send("Reject", { ...message, Remark: MALFORMED });
    const id = [BizPbu, Reff, this.bug("ids-kept-by-partition") ? SET_OF[ReqID] : ""].join("/");
    if (ReqID !== "OMR") {
      if (this.usedIds.has(id)) return line.send("Reject", { ...message, Remark: DUPLICATE });
      this.usedIds.set(id, ReqID);
    }
    const forward = () => {
      if (ReqID === "OMR") this.answerInquiry(line, message, step);
      else this.exchange.handle({ ...step, ReqID, Pbu: this.setup.pbu });
    };
    if (this.state === "PreOpen") this.held.push(forward);
    else forward();
  }

  /** Undefined unless the structure is sound and agrees with the message around it (4.3). */
  readRequest({ ReqID, SecurityID, BizPbu, Reff, text, extension }) {
    const unpadded = (digits, places) =>
      digits.includes(".") ? BigInt(digits.replace(".", "")) : scaled(digits, places);
    const step = readStep(ReqID, text, this.bug("short-fraction-not-padded") ? unpadded : scaled);
    if (!REQUEST_TYPES.includes(step?.MsgType) || step.BizPbu !== BizPbu || step[idName(ReqID)] !== Reff)
      return undefined;
    if (step.MsgType === "F" && extension.length > 0 && this.bug("extended-cancel-refused")) return undefined;
    const named = ReqID === "OCE" ? undefined : (step.SecurityID ?? step.UnderlyingSecurityID);
    return named === undefined || named === SecurityID ? step : undefined;
  }

  respond(line, message, Remark, text) {
    const BizPbu = this.bug("general-response-names-logon-pbu") ? this.setup.pbu : message.BizPbu;
    line.send("Response", { ...message, BizPbu, Remark, text });
  }

  /** 4.4.2.1. */
  answerInquiry(line, message, step) {
    const known = this.setup.memberPbus.includes(step.BizPbu) && step.MarginAccount.length === 25;
    const Margins = [
      { MarginAmt: known ? 500_000_000n : 0n, MarginAmtType: "22" },
      { MarginAmt: known ? 321_098_765n : 0n, MarginAmtType: "101" },
    ];
    const answer = {
      MsgType: "CJ",
      CxlRejReason: known ? "" : String(NO_SUCH_ACCOUNT),
      Time: timeOf(this.clock),
      Margins,
    };
    this.respond(line, message, known ? SUCCESS : NO_SUCH_ACCOUNT, writeStep("OMR", { ...step, ...answer }));
  }

  sync(request) {
    const { line, next } = this.session;
    const { Pbu, SetID, NextRptIndex } = request;
    const stream = this.streams.get(Pbu + SetID);
    if (!stream) return line.send("Sync", { ...request, Remark: this.pbus.includes(Pbu) ? 5010 : 5011 });
    if (NextRptIndex < 1 || NextRptIndex >= 2 ** 32) return line.send("Sync", { ...request, Remark: 5013 });
    line.send("Sync", { ...request, Remark: SUCCESS });
    next.set(stream, NextRptIndex);
    this.push();
  }

  publish(fields) {
    const { Pbu, ReqID } = fields;
    const stream = this.streams.get(Pbu + SET_OF[ReqID]);
    const ReportIndex = stream.reports.length + 1;
    stream.reports.push({ Pbu, SetID: stream.SetID, ReportIndex, ReqID, text: writeStep(ReqID, fields) });
    const { session } = this;
    if (!session?.next.has(stream)) return;
    this.push();
    session.waiting = session.next.get(stream) > ReportIndex ? 0 : session.waiting + 1;
    this.dropSlowReader();
  }

  /** 3.1.4. New reports that wait count towards the backlog; a replay that the OMS asked for does not. */
  dropSlowReader() {
    if (!this.session) return;
    const { line, waiting } = this.session;
    const unsent = line.socket.backlog > WINDOW_BYTES ? line.socket.backlog + waiting * REPORT_BYTES : 0;
    if (unsent > this.setup.slowReaderBytes) line.close("reset");
  }

  push() {
    if (!this.session) return;
    const { line, next } = this.session;
    for (const [stream, begin] of next) {
      const { reports } = stream;
      let index = begin;
      for (; index <= reports.length && line.socket.backlog <= WINDOW_BYTES; index++)
        line.send("Report", reports[index - 1]);
      next.set(stream, index);
      if (this.state !== "Close" || (index <= reports.length && !this.bug("end-cuts-long-replay"))) continue;
      line.send("EndOfStream", { ...stream, MaxReportIndex: reports.length });
      next.delete(stream);
    }
  }

  setState(state, callAuction = false) {
    if (this.exchange.inCallAuction) this.exchange.endCallAuction();
    this.exchange.inCallAuction = callAuction;
    if (state !== this.state) {
      this.state = state;
      this.announceState();
    }
    if (state === "Open") for (const forward of this.held.splice(0)) forward();
    this.push();
  }

  restart() {
    this.stop();
    if (!this.bug("restart-forgets-quote-ids")) return;
    for (const [id, ReqID] of this.usedIds) if (ReqID === "OQO") this.usedIds.delete(id);
  }

  nextDay() {
    this.stop();
    const [year, month, day] = /(....)(..)(..)/.exec(this.tradeDate).slice(1).map(Number);
    this.startDay(dateOf({ wall: () => Date.UTC(year, month - 1, day + 1) }));
  }

  operations = {
    setState: ({ state }) => this.setState(state),
    openCallAuction: () => this.setState("Open", true),
    closeDay: () => this.setState("Close"),
    restartGateway: () => this.restart(),
    nextDay: () => this.nextDay(),
    setBackEnd: ({ up }) => {
      this.backEndUp = up;
      if (!up && this.session) this.logOut(this.session.line, 5006);
    },
    fill: ({ BizPbu, ClOrdID, quantity }) => {
      const order = this.exchange.resting(BizPbu, ClOrdID, scaled(quantity, 0));
      if (!order) return { error: "So much of that order does not rest." };
      this.exchange.trade([order], order.limit, scaled(quantity, 0));
    },
    placeElsewhere: ({ Pbu, order }) =>
      this.exchange.handle({ ...requestFields(order), QuoteMsgID: order.ClOrdID, Pbu }),
  };

  stop() {
    for (const line of this.lines) line.close("reset");
  }
}
