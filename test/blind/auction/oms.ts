/** An OMS for the auction platform: it keeps a session, recovers its streams, and sends again what went unanswered. */
import { dateOf, Reader } from "./codec.ts";
import { Delay } from "./delay.ts";
import { Desk } from "./desk.ts";
import { Ledger } from "./ledger.ts";
import { Line } from "./line.ts";
import { loseAtStart } from "./restart.ts";

const RECONNECT_MS = 1000;
/** 3.3: reports are recovered for a while before anything is sent again. */
const RECOVERY_MS = 2000;
const NOT_READY = 5006;
const REPORTS = ["Response", "Trade", "CancelReject", "EndOfStream"];
const [PRE_OPEN, OPEN, BREAK, CLOSE] = [1, 2, 3, 4];

export class Oms {
  wanted = true;
  loggedOn = false;
  endedSets = new Set();
  /** Connections since the last logon. */
  attempts = 0;
  /** Requests that wait for the session to be ready for them. */
  held = [];

  /** `connect` resolves to a socket. `store` is a Map that outlives a restart. */
  constructor({ connect, clock, store, setup, bug }) {
    const parts = { clock, setup, bug, varies: bug };
    Object.assign(this, parts, { parts, connect });
    this.reader = new Reader(bug);
    this.ledger = new Ledger(store, parts);
    loseAtStart(store, bug);
    this.desk = new Desk(parts, this.ledger, (request) => this.transmit(request));
    this.booking = new Delay(clock, this.varies("late-coarse-view") ? 800 : 0);
    if (this.varies("driver-without-log-out")) delete this.operations.logOut;
    this.dial();
  }

  async dial() {
    if (!this.wanted || this.line || this.dialling) return;
    this.dialling = true;
    const socket = await this.connect().catch(() => undefined);
    this.dialling = false;
    if (!socket) return this.ended();
    if (!this.wanted) return socket.close("reset");
    if (!this.bug("half-frame-kept-over-reconnect")) this.reader = new Reader(this.bug);
    const owner = { message: (name, fields) => this.receive(name, fields), ended: () => this.ended() };
    const line = new Line(socket, this.parts, owner, this.reader);
    this.line = line;
    if (this.bug("sequence-continues-after-refused-logon")) line.sequence = this.refusedSequence ?? 0;
    const names = { SenderCompID: "BLINDOMS", TargetCompID: "TDGW" };
    const usual = { HeartBtInt: 10, PrtclVersion: "0.57", TradeDate: dateOf(this.clock) };
    const other = { HeartBtInt: 120, PrtclVersion: "0.50", TradeDate: 0 };
    line.send("Logon", { ...names, ...(this.varies("other-logon") ? other : usual) });
    line.after("logon", 10_000, () => line.close());
  }

  ended() {
    this.line = undefined;
    this.loggedOn = false;
    this.info = undefined;
    this.state = undefined;
    this.isSynced = false;
    this.held = [];
    if (!this.wanted) return;
    const factor = this.varies("backs-off") ? Math.min(3 * 2 ** this.attempts++, 24) : 1;
    this.clock.after(factor * RECONNECT_MS, () => this.dial());
  }

  receive(name, fields) {
    if (name === "Logon") this.loggedOnWith(fields);
    else if (name === "Logout") this.loggedOut(fields);
    else if (name === "Info") this.informed(fields);
    else if (name === "SyncResponse") this.synced(fields.groups);
    else if (name === "PlatformState") this.stateChanged(fields.PlatformState);
    else if (name === "Reject") this.booking.add(() => this.ledger.refused(fields));
    else if (REPORTS.includes(name)) this.report(name, fields);
    else if (name === "Unknown" && this.bug("unknown-type-drops-rest-of-read")) this.reader.held = Buffer.alloc(0);
  }

  loggedOnWith({ HeartBtInt, TradeDate }) {
    this.loggedOn = true;
    this.attempts = 0;
    this.refusedSequence = 0;
    this.booking.finish();
    this.line.cancel("logon");
    this.firstInterval ??= HeartBtInt;
    this.line.keepAlive(this.bug("first-interval-kept") ? this.firstInterval : HeartBtInt);
    this.ledger.startDay(this.bug("new-day-by-own-clock") ? dateOf(this.clock) : TradeDate);
    this.endedSets.clear();
    this.unanswered = this.ledger.unanswered();
    if (this.bug("resends-what-was-refused-as-not-open")) this.unanswered.push(...this.ledger.reviveNotOpen());
  }

  stateChanged(state) {
    const opens = state === OPEN && this.state !== undefined && this.state !== OPEN;
    this.state = state;
    if (state === BREAK && this.bug("break-rejects-unanswered")) this.ledger.giveUp();
    if (opens && this.info && this.bug("syncs-again-at-each-open")) this.sync(this.info);
    this.sendHeld();
  }

  loggedOut({ SessionStatus }) {
    const { line } = this;
    if (SessionStatus !== NOT_READY && this.varies("stays-away-after-logout")) this.wanted = false;
    if (this.loggedOn) line.logOut(0);
    else if (this.bug("refused-logon-rejects-unanswered")) this.ledger.giveUp();
    if (!this.loggedOn) this.refusedSequence = line.sequence;
    line.close();
  }

  informed(info) {
    this.info = info;
    if (this.varies("late-syncs-one-by-one")) this.line.after("sync", 700, () => this.sync(info));
    else this.sync(info);
  }

  beginOf(stream) {
    const last = this.ledger.lastIndex(stream);
    if (this.varies("syncs-from-1")) return 1;
    return this.varies("syncs-with-overlap") ? Math.max(last - 2, 1) : last + 1;
  }

  sync({ pbus, sets }) {
    const streams = pbus.flatMap(({ Pbu }) => sets.map(({ SetID }) => ({ Pbu, SetID })));
    if (this.bug("forgets-streams-not-announced")) this.ledger.keepOnly(streams);
    this.logonPbu = pbus[0].Pbu;
    const groups = streams.map((stream) => ({ ...stream, BeginReportIndex: this.beginOf(stream) }));
    // The answer to 42 groups fills a frame.
    const most = this.varies("late-syncs-one-by-one") ? 1 : 42;
    while (groups.length > 0) {
      this.line.send("Sync", { groups: groups.splice(0, most) });
      if (this.bug("one-frame-of-streams-synced")) break;
    }
  }

  synced(groups) {
    if (this.bug("resumes-from-announced-end"))
      for (const group of groups) this.ledger.day.announced.set(this.ledger.streamKey(group), group.EndReportIndex);
    this.isSynced = true;
    this.sendHeld();
    this.line.after("resend", this.varies("resends-at-once") ? 0 : RECOVERY_MS, () => this.sendAgain());
  }

  sendAgain() {
    for (const request of this.unanswered.splice(0)) {
      if (request.answered || (request.sends > 0 && this.varies("never-resends"))) continue;
      if (request.sends === 2 && this.bug("second-resend-takes-new-id")) this.ledger.renumber(request);
      const untagged = request.sends > 0 && this.bug("resend-loses-credit-tag");
      if (untagged) request.fields = { ...request.fields, CreditTag: "" };
      if (request.name === "Cancel" && this.bug("resent-cancel-names-itself"))
        request.fields = { ...request.fields, OrigClOrdID: request.fields.ClOrdID };
      this.transmit(request);
    }
  }

  report(name, fields) {
    if (this.endedSets.has(fields.SetID) && this.bug("stream-end-closes-partition-of-every-pbu")) return;
    if (fields.Pbu !== this.logonPbu && this.bug("subscribed-streams-not-booked")) return this.ledger.advance(fields);
    if (this.line.loggedOut && this.bug("reports-after-own-logout-not-booked")) return this.ledger.advance(fields);
    if (this.state === CLOSE && this.bug("reports-after-close-not-booked")) return this.ledger.advance(fields);
    if (name === "EndOfStream") this.endedSets.add(fields.SetID);
    this.booking.add(() => this.ledger.report(name, fields));
  }

  transmit(request) {
    if (!this.loggedOn && !(this.line && this.bug("request-before-logon-reply"))) return;
    const ready = this.isSynced && (this.state === OPEN || this.state === PRE_OPEN);
    if (!ready && this.varies("holds-requests-until-ready")) return this.held.push(request);
    request.sends++;
    if (this.bug("requests-follow-logout")) this.line.write(request.name, request.fields);
    else this.line.send(request.name, request.fields);
  }

  sendHeld() {
    for (const request of this.held.splice(0)) this.transmit(request);
  }

  view(ClOrdID) {
    const { status, filled, amount } = this.ledger.view(ClOrdID);
    return this.varies("late-coarse-view") ? { status, filled: String(Number(filled)) } : { status, filled, amount };
  }

  operations = {
    place: ({ order }) => this.desk.place(order),
    cancel: ({ ClOrdID }) => this.desk.cancel(ClOrdID),
    view: ({ ClOrdID }) => this.view(ClOrdID),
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
    this.booking.finish();
  }
}
