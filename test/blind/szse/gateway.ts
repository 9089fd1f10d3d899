/** A TGW for one platform: sessions, basic checks, states and partitions (2.2, 3.3, 3.15, chapter 5). */
import { scaled } from "../auction/codec.ts";
import { timeOf } from "./codec.ts";
import { Exchange } from "./exchange.ts";
import { Line, STATUS } from "./line.ts";
import { Negotiation } from "./negotiation.ts";

const STATES = ["NotOpen", "PreOpen", "Open", "Break", "Close"];
/** 5.6: each state's TradingSessionSubID, with its start and end. */
const SESSIONS = {
  NotOpen: [0, "0000", "0900"],
  PreOpen: [0, "0000", "0900"],
  Open: [200, "0930", "1000"],
  Break: [300, "1130", "1300"],
  Afternoon: [430, "1330", "1500"],
  Close: [600, "1530", "2359"],
};
const FIXED_INCOME = 6;
const PARTITIONS = [1, 2, 5, 12];
const CODES = { duplicate: 20099, business: 20101, security: 20102, notOpen: 20104, invalid: 20106, type: 20107 };
/** Reports wait in their partition while this much is unsent. */
const WINDOW_BYTES = 32_768;

export class Gateway {
  state = "Open";
  tradingSession = SESSIONS.Open;
  usedIds = new Set();
  lines = new Set();
  partitions = new Map(PARTITIONS.map((number) => [number, []]));
  /** The next ReportIndex to send, for each partition that is synced. */
  next = new Map();
  lastId = 0;
  line;

  constructor({ clock, setup, bug }) {
    Object.assign(this, { clock, setup, bug, date: String(timeOf(clock)).slice(0, 8) });
    const parts = {
      publish: (name, fields) => this.publish(name, fields),
      nextId: () => this.nextId(),
      listed: (fields) => this.listed(fields),
    };
    this.exchange = new Exchange({ clock, setup, bug, ...parts });
    this.negotiation = new Negotiation({ bug, ...parts });
  }

  nextId(number = ++this.lastId) {
    return this.date + String(number).padStart(8, "0");
  }

  listed({ ApplID, SecurityID }) {
    return this.setup.securities.find(({ business, id }) => business === ApplID && id === SecurityID);
  }

  accept(socket) {
    const line = new Line(socket, this, {
      message: (message) => this.receive(line, message),
      drained: () => this.push(),
      ended: () => this.leave(line),
    });
    this.lines.add(line);
    line.after("logon", 10_000, () => line.close());
  }

  leave(line) {
    if (!line.open) this.lines.delete(line);
    if (this.line !== line) return;
    this.line = undefined;
    this.synced = false;
    if (!this.bug("partitions-stay-synced-over-reconnect")) this.next.clear();
  }

  receive(line, message) {
    const { name, fields } = message;
    if (line.loggedOut) return;
    if (this.line !== line) return name === "Logon" ? this.logOn(line, fields) : line.abort(STATUS.invalid);
    if (name === "Order" || name === "Cancel" || name === "Capture") this.request(message);
    else if (name === "Sync") this.sync(message);
    else if (name === "Logon") line.abort(STATUS.invalid);
    else if (name === "Logout") this.answerLogout(line);
    else if (name !== "Heartbeat") this.refuse(message, CODES.type);
  }

  answerLogout(line) {
    line.logOut(STATUS.loggedOut);
    this.leave(line);
  }

  logOn(line, { SenderCompID, TargetCompID, HeartBtInt, Password, DefaultApplVerID }) {
    const { setup } = this;
    const given = this.bug("password-compared-to-its-length") ? Password.slice(0, setup.password.length) : Password;
    const known = SenderCompID === setup.senderCompId && TargetCompID === setup.targetCompId;
    if (!known || given !== setup.password) return line.abort(STATUS.badPassword);
    if (this.line || HeartBtInt <= 0 || !/^1\.(0\d|1[0-8])$/.test(DefaultApplVerID)) return line.abort(STATUS.other);
    line.cancel("logon");
    this.line = line;
    line.send("Logon", { SenderCompID: TargetCompID, TargetCompID: SenderCompID, HeartBtInt, DefaultApplVerID });
    line.keepAlive(HeartBtInt);
    const Partitions = PARTITIONS.map((PartitionNo) => ({ PartitionNo }));
    this.announceState();
    line.send("PlatformInfo", { PlatformID: setup.platform, Partitions });
    if (!this.bug("session-status-once-a-session")) this.announcedSession = undefined;
    this.announceSession();
  }

  announceState() {
    this.line?.send("PlatformState", { PlatformID: this.setup.platform, PlatformState: STATES.indexOf(this.state) });
  }

  announceSession() {
    if (this.setup.platform !== FIXED_INCOME || !this.line || this.announcedSession === this.tradingSession) return;
    this.announcedSession = this.tradingSession;
    const [id, start, end] = this.tradingSession;
    this.line.send("SessionStatus", {
      MarketSegmentID: String(FIXED_INCOME),
      TradingSessionSubID: String(id),
      TradSesStartTime: `${this.date}${start}00000`,
      TradSesEndTime: `${this.date}${end}00000`,
    });
  }

  refuse({ type, fields }, BusinessRejectReason) {
    const captureId = this.bug("business-reject-of-capture-has-no-id") ? undefined : fields.TradeReportID;
    this.line.send("BusinessReject", {
      ...fields,
      TransactTime: timeOf(this.clock),
      RefSeqNum: this.line.received,
      RefMsgType: type,
      BusinessRejectRefID: fields.ClOrdID ?? captureId,
      BusinessRejectReason,
    });
  }

  request(message) {
    const { name, fields } = message;
    const id = `${fields.SubmittingPBUID}/${fields.ClOrdID ?? fields.TradeReportID}`;
    const code = this.basicCheck(message) ?? (this.usedIds.has(id) ? CODES.duplicate : undefined);
    if (code) return this.refuse(message, code);
    this.usedIds.add(id);
    if (name === "Order") this.exchange.enter(fields);
    else if (name === "Cancel") this.exchange.cancel(fields);
    else this.negotiation.enter(fields);
  }

  basicCheck({ fields, business = fields.ApplID }) {
    if (this.state !== "Open") return CODES.notOpen;
    if (business !== fields.ApplID || !this.setup.businesses.includes(business)) return CODES.business;
    if (!this.listed(fields) || fields.SecurityIDSource !== "102") return CODES.security;
    const named = /^[0-9a-zA-Z ]+$/.test(fields.ClOrdID ?? fields.TradeReportID);
    return named && this.setup.memberPbus.includes(fields.SubmittingPBUID) ? undefined : CODES.invalid;
  }

  sync(message) {
    const groups = message.fields.Partitions;
    const bad = groups.findIndex(
      ({ PartitionNo, ReportIndex }, at) =>
        !this.partitions.has(PartitionNo) ||
        ReportIndex < 1 ||
        groups.findIndex((group) => group.PartitionNo === PartitionNo) < at,
    );
    if (bad >= 0) this.refuse(message, CODES.invalid);
    if (bad >= 0 && !this.bug("refused-sync-partly-applied")) return;
    for (const { PartitionNo, ReportIndex } of bad >= 0 ? groups.slice(0, bad) : groups) {
      const end = this.partitions.get(PartitionNo).length + 1;
      this.next.set(PartitionNo, this.bug("index-ahead-cut-to-the-end") ? Math.min(ReportIndex, end) : ReportIndex);
    }
    this.synced = true;
    this.push();
  }

  publish(name, fields, PartitionNo = PARTITIONS[Number(fields.SecurityID) % PARTITIONS.length]) {
    const reports = this.partitions.get(PartitionNo);
    const ReportIndex = reports.length + 1;
    const ExecID = this.nextId(this.bug("exec-ids-counted-by-partition") ? ReportIndex : undefined);
    const stamp = { ReportingPBUID: fields.SubmittingPBUID, TransactTime: timeOf(this.clock) };
    reports.push({ name, fields: { ...fields, ...stamp, PartitionNo, ReportIndex, ExecID } });
    this.push();
  }

  push() {
    const { line, next } = this;
    if (!this.synced) return;
    for (const [number, begin] of next) {
      const reports = this.partitions.get(number);
      let index = begin;
      for (; index <= reports.length && line.socket.backlog <= WINDOW_BYTES; index++) {
        const report = reports[index - 1];
        if (report.name === "Finished" && report.sent && this.bug("report-finished-sent-once")) continue;
        report.sent = true;
        line.send(report.name, report.fields);
      }
      next.set(number, index);
    }
  }

  setState(state) {
    if (state === this.state) return;
    this.state = state;
    const repeated = state === (this.lastBroadcast ?? "Open") && this.bug("change-compared-with-last-broadcast");
    if (this.line) this.lastBroadcast = state;
    if (!repeated) this.announceState();
    // 5.6: a day's trading sessions only go forward.
    const later = [SESSIONS[state], ...(state === "Open" ? [SESSIONS.Afternoon] : [])];
    this.tradingSession = later.find(([id]) => id >= this.tradingSession[0]) ?? this.tradingSession;
    this.announceSession();
  }

  operations = {
    setState: ({ state }) => this.setState(state),
    closeDay: () => {
      this.setState("Close");
      for (const number of PARTITIONS) this.publish("Finished", { PlatformID: this.setup.platform }, number);
    },
    fill: ({ BizPbu, ClOrdID, quantity }) => {
      const order = this.exchange.find(BizPbu, ClOrdID);
      if (!order?.limit || order.leaves < scaled(quantity, 2)) return { error: "So much of that order does not rest." };
      this.exchange.trade([order], order.limit, scaled(quantity, 2));
    },
  };

  stop() {
    for (const line of this.lines) line.close("reset");
  }
}
