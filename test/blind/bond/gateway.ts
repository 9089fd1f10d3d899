/** A TDGW for the bond platform, Binary 1.94: sessions, platform states and front checks (chapter 3). */
import { dateOf, scaled, timeOf } from "../auction/codec.ts";
import { Line } from "../auction/line.ts";
import { orderFields } from "../auction/terms.ts";
import { Feed } from "./feed.ts";
import { Market } from "./market.ts";

const PLATFORM = 2;
const PARTITION = 801;
const STATES = { NotOpen: 0, PreOpen: 1, Open: 2, Break: 3, Close: 4 };
const BACK_END_MS = 20;

export class Gateway {
  state = "Open";
  lastAnnounced = "Open";
  linked = true;
  /** The first request under each id, with the time of its first report. */
  seen = new Map();
  /** Requests on their way to the trading system. */
  inbound = [];
  lines = new Set();
  feed;

  constructor({ clock, setup, bug, varies = bug }) {
    Object.assign(this, { clock, setup, bug, varies });
    this.TradeDate = dateOf(clock);
    this.pbus = [setup.pbu, ...setup.subscriptions];
    this.sets = varies("idle-second-partition") ? [PARTITION, 802] : [PARTITION];
    this.streams = this.pbus.flatMap((Pbu) => this.sets.map((SetID) => ({ Pbu, SetID, reports: [] })));
    this.market = new Market({ clock, setup, bug, varies, publish: (name, fields) => this.publish(name, fields) });
  }

  accept(socket) {
    const owner = {
      bytes: () => {
        if (!this.feedOf(line) && !line.loggedOut && this.bug("any-byte-restarts-logon-timer")) awaitLogon();
      },
      message: (name, fields) => this.receive(line, name, fields),
      drained: () => this.feedOf(line)?.drained(),
      ended: () => {
        this.lines.delete(line);
        this.detach(line);
      },
    };
    const awaitLogon = () => line.after("logon", 5000, () => line.abort(5004));
    const line = new Line(socket, this, owner);
    this.lines.add(line);
    awaitLogon();
  }

  feedOf(line) {
    return this.feed?.line === line ? this.feed : undefined;
  }

  detach(line) {
    if (this.feedOf(line)) this.feed = undefined;
  }

  dismiss(line, code) {
    line.cancel("logon");
    line.logOut(code);
    this.detach(line);
  }

  receive(line, name, fields) {
    if (line.loggedOut) return name === "Logout" ? line.close() : undefined;
    const feed = this.feedOf(line);
    if (!feed) return name === "Logon" ? this.logOn(line, fields) : this.dismiss(line, 5012);
    const handlers = {
      Heartbeat: () => {},
      Logon: () => this.dismiss(line, 5015),
      Logout: () => this.dismiss(line, 0),
      Sync: () => feed.sync(fields.groups),
      Order: () => this.submit(name, fields),
      Cancel: () => this.submit(name, fields),
    };
    if (!handlers[name]) return this.dismiss(line, 5008);
    handlers[name]();
    feed.checkBacklog();
  }

  supports(version) {
    if (!/^\d{1,2}\.\d\d$/.test(version)) return false;
    const [major, minor] = version.split(".").map(Number);
    if (this.bug("version-judged-by-minor")) return major > 1 || minor >= 90;
    return major * 100 + minor >= 190;
  }

  logonRefusal({ TargetCompID, PrtclVersion }) {
    if (!this.linked) return 5006;
    if (this.feed) return 5003;
    if (TargetCompID !== "TDGW") return 5005;
    return this.supports(PrtclVersion) ? 0 : 5014;
  }

  logOn(line, logon) {
    const refusal = this.logonRefusal(logon);
    if (refusal) return this.dismiss(line, refusal);
    const { streams, setup, bug, TradeDate } = this;
    const HeartBtInt = Math.max(5, Math.min(60, logon.HeartBtInt));
    const PrtclVersion = this.varies("echoes-version") ? logon.PrtclVersion : "1.94";
    line.cancel("logon");
    line.send("Logon", { SenderCompID: "TDGW", TargetCompID: logon.SenderCompID, HeartBtInt, PrtclVersion, TradeDate });
    line.keepAlive(HeartBtInt);
    this.feed = new Feed({ line, streams, setup, bug, cursors: this.keptCursors ?? new Map() });
    this.keptCursors = undefined;
    const pbus = this.pbus.map((Pbu) => ({ Pbu }));
    const greetings = [
      () => this.announce(bug("logon-gets-last-announced-state") ? this.lastAnnounced : this.state),
      () => line.send("Info", { PlatformID: PLATFORM, pbus, sets: this.sets.map((SetID) => ({ SetID })) }),
    ];
    for (const greet of this.varies("streams-announced-first") ? greetings.reverse() : greetings) greet();
  }

  announce(state) {
    if (!this.feed) return;
    this.lastAnnounced = state;
    this.feed.line.send("PlatformState", { PlatformID: PLATFORM, PlatformState: STATES[state] });
  }

  idOf({ BizID, BizPbu, ClOrdID }) {
    return `${BizPbu} ${ClOrdID} ${this.bug("ids-kept-per-business") ? BizID : ""}`;
  }

  /** What an Order Reject says, if the request earns one. */
  frontCheck(request) {
    const { BizID, BizPbu, ClOrdID, SecurityID } = request;
    if (this.state !== "PreOpen" && this.state !== "Open") return { OrdRejReason: 5009 };
    if (!/^[0-9A-Za-z][0-9A-Za-z ]*$/.test(ClOrdID)) return { OrdRejReason: 5015 };
    if (!this.setup.securities.some(({ bizId, id }) => bizId === BizID && id === SecurityID))
      return { OrdRejReason: 4012 };
    if (!this.setup.memberPbus.includes(BizPbu) && this.varies("foreign-pbu-refused-in-front"))
      return { OrdRejReason: 5011 };
    const first = this.seen.get(this.idOf(request));
    if (!first) return undefined;
    // 4.3.4, footnote 5: an order that is sent again gets the time of the first one's report.
    const stamped = first.reportedAt && !this.bug("repeat-rejected-with-present-time");
    return {
      OrdRejReason: 11270,
      TransactTime: stamped ? first.reportedAt : timeOf(this.clock),
      UserInfo: (this.bug("repeat-rejected-with-first-user-info") ? first : request).UserInfo,
    };
  }

  submit(name, request) {
    const refusal = this.frontCheck(request);
    const stamp = { TradeDate: this.TradeDate, TransactTime: timeOf(this.clock) };
    if (refusal) return this.feed.line.send("Reject", { ...request, ...stamp, ...refusal });
    if (!this.bug("ids-reserved-on-forwarding")) this.reserve(request);
    this.inbound.push({ name, request });
    if (this.state !== "Open") return;
    if (this.varies("slow-back-end")) this.clock.after(BACK_END_MS, () => this.forwardIfOpen());
    else this.forward();
  }

  reserve(request) {
    const id = this.idOf(request);
    if (!this.seen.has(id)) this.seen.set(id, { UserInfo: request.UserInfo });
  }

  forwardIfOpen() {
    if (this.state === "Open") this.forward();
  }

  forward() {
    for (const { name, request } of this.inbound.splice(0)) {
      this.reserve(request);
      this.seen.get(this.idOf(request)).reportedAt ??= timeOf(this.clock);
      if (name === "Order") this.market.enter(this.setup.pbu, request);
      else this.market.cancel(this.setup.pbu, request);
    }
  }

  publish(name, fields) {
    const byBizPbu = this.bug("stream-chosen-by-business-pbu") && this.pbus.includes(fields.BizPbu);
    const Pbu = byBizPbu ? fields.BizPbu : fields.Pbu;
    const stream = this.streams.find((stream) => stream.Pbu === Pbu);
    this.append(stream, name, { ...fields, TradeDate: this.TradeDate, TransactTime: timeOf(this.clock) });
  }

  append(stream, name, fields = {}) {
    const { Pbu, SetID, reports } = stream;
    const index = reports.length + 1;
    reports.push({ name, fields: { ...fields, Pbu, SetID, ReportIndex: index, EndReportIndex: index } });
    this.feed?.grew(stream);
  }

  enterState(state) {
    if (state === this.state) return;
    this.forwardIfOpen();
    this.state = state;
    this.announce(state);
    this.forwardIfOpen();
  }

  setLink(up) {
    const restored = up && !this.linked;
    this.linked = up;
    if (restored && this.bug("restored-link-forwards-held-orders")) this.forward();
    if (up || !this.feed) return;
    if (this.bug("cursors-outlive-lost-link")) this.keptCursors = this.feed.cursors;
    this.dismiss(this.feed.line, 5006);
  }

  operations = {
    setState: ({ state }) => this.enterState(state),
    setBackEnd: ({ up }) => this.setLink(up),
    closeDay: () => {
      if (this.state === "Close") return;
      this.enterState("Close");
      for (const stream of this.streams) this.append(stream, "EndOfStream");
    },
    fill: ({ BizPbu, ClOrdID, quantity }) => {
      const order = this.market.find(BizPbu, ClOrdID);
      const LastQty = scaled(quantity, 3);
      if (!order || order.finished || order.open < LastQty) return { error: "So much of that order does not rest." };
      this.market.execute([order], order.terms.Price, LastQty);
    },
    placeElsewhere: ({ Pbu, order }) => {
      const terms = { BranchID: "01000", ...orderFields(order, this.clock), OwnerType: Number(order.OwnerType ?? 1) };
      this.reserve(terms);
      this.market.enter(Pbu, terms);
    },
  };

  stop() {
    for (const line of this.lines) line.close("reset");
  }
}
