/** A TDGW for the auction platform: sessions, front checks, platform states and report streams (chapter 3). */
import { dateOf, Reader, scaled, timeOf } from "./codec.ts";
import { Exchange, SETS } from "./exchange.ts";
import { Line } from "./line.ts";
import { orderFields } from "./terms.ts";

const STATES = ["NotOpen", "PreOpen", "Open", "Break", "Close"];
/** Reports wait in their stream while this much is unsent. */
const WINDOW_BYTES = 32_768;
const REPORT_BYTES = 230;

export class Gateway {
  state = "Open";
  backEndUp = true;
  usedIds = new Set();
  /** What came during PreOpen. */
  held = [];
  lines = new Set();
  reader = new Reader();
  session;

  /** `store` is a Map, and keeps the day's reports. */
  constructor({ clock, store, setup, bug }) {
    Object.assign(this, { clock, streams: store, setup, bug });
    this.tradeDate = dateOf(clock);
    this.pbus = [setup.pbu, ...setup.subscriptions];
    for (const Pbu of this.pbus) for (const SetID of SETS) store.set(`${Pbu}/${SetID}`, { Pbu, SetID, reports: [] });
    this.exchange = new Exchange({ clock, setup, bug, publish: (name, fields) => this.publish(name, fields) });
  }

  accept(socket) {
    const line = new Line(
      socket,
      this.clock,
      {
        message: (name, fields) => this.receive(line, name, fields),
        drained: () => this.push(),
        ended: () => this.leave(line),
      },
      this.bug("one-reader-for-all-connections") ? this.reader : undefined,
    );
    this.lines.add(line);
    line.after("logon", 5000, () => line.abort(5004));
  }

  leave(line) {
    if (!line.open) this.lines.delete(line);
    if (!line.open && this.session && this.bug("any-close-frees-the-logon")) this.session.displaceable = true;
    if (this.session?.line !== line) return;
    this.session = undefined;
    if (this.bug("held-orders-die-with-session")) this.held = [];
  }

  logOut(line, code) {
    line.cancel("logon");
    line.logOut(code);
    this.leave(line);
  }

  receive(line, name, fields) {
    if (line.loggedOut) return name === "Logout" ? line.close() : undefined;
    if (this.session?.line !== line) return name === "Logon" ? this.logOn(line, fields) : this.logOut(line, 5012);
    if (name === "Order" || name === "Cancel") this.request(name, fields);
    else if (name === "Sync") this.sync(fields.groups);
    else if (name === "Logout") this.logOut(line, 0);
    else if (name !== "Heartbeat") this.logOut(line, name === "Logon" ? 5015 : 5008);
    this.dropSlowReader();
  }

  logOn(line, { SenderCompID, TargetCompID, HeartBtInt, PrtclVersion }) {
    if (TargetCompID !== "TDGW") return this.logOut(line, 5005);
    if (!/^\d+\.\d\d$/.test(PrtclVersion) || Number(PrtclVersion) < 0.5) return this.logOut(line, 5014);
    if (!this.backEndUp) return this.logOut(line, 5006);
    if (this.session && !this.session.displaceable) return this.logOut(line, 5003);
    line.cancel("logon");
    this.session = { line, next: new Map(), waiting: 0 };
    this.firstSender ??= SenderCompID;
    const interval = Math.min(Math.max(HeartBtInt, 5), 60);
    const names = {
      SenderCompID: "TDGW",
      TargetCompID: this.bug("first-sender-kept") ? this.firstSender : SenderCompID,
    };
    line.send("Logon", { ...names, HeartBtInt: interval, PrtclVersion: "0.50", TradeDate: this.tradeDate });
    this.firstInterval ??= interval;
    line.keepAlive(this.bug("first-interval-kept") ? this.firstInterval : interval);
    this.announceState();
    line.send("Info", { pbus: this.pbus.map((Pbu) => ({ Pbu })), sets: SETS.map((SetID) => ({ SetID })) });
  }

  announceState() {
    this.session?.line.send("PlatformState", { PlatformState: STATES.indexOf(this.state) });
  }

  request(name, fields) {
    const id = `${fields.BizPbu}/${this.bug("ids-ignore-case") ? fields.ClOrdID.toUpperCase() : fields.ClOrdID}`;
    const OrdRejReason = this.frontCheck(id, fields);
    if (OrdRejReason) {
      const stamp = { TradeDate: this.tradeDate, TransactTime: timeOf(this.clock) };
      const blanked = name === "Cancel" && this.bug("cancel-refused-under-original-id");
      const ClOrdID = blanked ? fields.OrigClOrdID : fields.ClOrdID;
      this.session.line.send("Reject", { ...fields, ...stamp, ClOrdID, OrdRejReason });
      if (OrdRejReason === 11270 && this.bug("duplicate-reject-frees-id")) this.usedIds.delete(id);
      return;
    }
    this.usedIds.add(id);
    const forward = () => {
      if (name === "Order") return this.exchange.enter(this.setup.pbu, fields);
      const cancelled = this.exchange.cancel(this.setup.pbu, fields);
      if (!cancelled && this.bug("refused-cancel-frees-id")) this.usedIds.delete(id);
    };
    const overtakes = name === "Cancel" && this.bug("pre-open-cancel-overtakes");
    const full = this.held.length >= 256 && this.bug("holds-256-in-pre-open");
    if (this.state === "PreOpen" && full) return;
    if (this.state === "PreOpen" && !overtakes) this.held.push(forward);
    else forward();
  }

  frontCheck(id, fields) {
    const lateCancel = this.state === "Close" && fields.OrigClOrdID && this.bug("cancels-taken-after-close");
    if (this.state !== "Open" && this.state !== "PreOpen" && !lateCancel) return 5009;
    if (!/^[0-9a-zA-Z]{10}$/.test(fields.ClOrdID)) return 5016;
    if (!this.exchange.security(fields)) return 4012;
    return this.usedIds.has(id) ? 11270 : 0;
  }

  sync(groups) {
    const { line, next } = this.session;
    const answers = groups.map((group) => {
      const stream = this.streams.get(`${group.Pbu}/${group.SetID}`);
      const begin = Number(group.BeginReportIndex);
      if (stream && begin === 0 && this.bug("refused-sync-stops-stream")) next.delete(stream);
      if (!stream) return { ...group, RejReason: this.pbus.includes(group.Pbu) ? 5010 : 5011 };
      if (begin < 1 || begin >= 2 ** 32) return { ...group, RejReason: 5013 };
      next.set(stream, begin);
      const pushed =
        this.bug("end-index-counts-pushed-reports") && stream.reports.findLastIndex(({ sent }) => sent) + 1;
      return { ...group, EndReportIndex: pushed === false ? stream.reports.length : pushed };
    });
    if (this.bug("answers-42-groups")) answers.splice(42);
    // 42 groups fill a frame.
    do line.send("SyncResponse", { groups: answers.splice(0, 42) });
    while (answers.length > 0);
    this.push();
  }

  publish(name, fields) {
    const stream = this.streams.get(`${fields.Pbu}/${fields.SetID}`);
    const index = stream.reports.length + 1;
    const report = {
      name,
      fields: { ...fields, TradeDate: this.tradeDate, ReportIndex: index, EndReportIndex: index },
    };
    stream.reports.push(report);
    const { session } = this;
    if (!session?.next.has(stream)) return;
    if (session.next.get(stream) < index && this.bug("live-report-ends-replay")) session.next.set(stream, index);
    this.push();
    session.waiting = session.next.get(stream) > index ? 0 : session.waiting + 1;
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
      let index = begin;
      for (; index <= stream.reports.length && line.socket.backlog <= WINDOW_BYTES; index++) {
        const report = stream.reports[index - 1];
        const current = report.sent && report.name === "Trade" && this.bug("replayed-trade-has-current-leaves");
        line.send(report.name, current ? this.withCurrentLeaves(report.fields) : report.fields);
        report.sent = true;
      }
      next.set(stream, index);
    }
  }

  withCurrentLeaves(fields) {
    return { ...fields, LeavesQty: this.exchange.orders.get(`${fields.BizPbu}/${fields.ClOrdID}`).leaves };
  }

  setState(state, callAuction = false) {
    if (this.exchange.inCallAuction) this.exchange.endCallAuction();
    this.exchange.inCallAuction = callAuction;
    if (state !== this.state) {
      this.state = state;
      this.announceState();
    }
    if (state === "Break" && this.bug("break-clears-books")) this.exchange.books.clear();
    if (state !== "Open") return;
    for (const forward of this.held) forward();
    if (!this.bug("held-orders-forwarded-at-each-open")) this.held = [];
  }

  operations = {
    setState: ({ state }) => this.setState(state),
    openCallAuction: () => this.setState("Open", true),
    closeDay: () => {
      this.setState("Close");
      for (const { Pbu, SetID } of this.streams.values()) {
        const unsynced = !this.session?.next.has(this.streams.get(`${Pbu}/${SetID}`));
        if (Pbu !== this.setup.pbu && this.bug("subscribed-streams-never-end")) continue;
        if (!(unsynced && this.bug("only-synced-streams-end"))) this.publish("EndOfStream", { Pbu, SetID });
      }
    },
    setBackEnd: ({ up }) => {
      this.backEndUp = up;
      if (!up && this.bug("back-end-loss-drops-held-orders")) this.held = [];
      if (!up && this.session) this.logOut(this.session.line, 5006);
    },
    fill: ({ BizPbu, ClOrdID, quantity }) => {
      const order = this.exchange.orders.get(this.exchange.key(BizPbu, ClOrdID));
      if (!order || order.leaves < scaled(quantity, 3)) return { error: "So much of that order does not rest." };
      this.exchange.trade([order], order.limit, scaled(quantity, 3));
    },
    placeElsewhere: ({ Pbu, order }) => this.exchange.enter(Pbu, orderFields(order, this.clock)),
  };

  stop() {
    for (const line of this.lines) line.close("reset");
  }
}
