/** An OMS for the auction platform: it keeps a session, recovers its streams, and sends again what went unanswered. */
import { dateOf, Reader, timeOf } from "./codec.ts";
import { Ledger } from "./ledger.ts";
import { Line } from "./line.ts";
import { orderFields } from "./terms.ts";

const RECONNECT_MS = 1000;
/** 3.3: reports are recovered for a while before anything is sent again. */
const RECOVERY_MS = 2000;
const REPORTS = ["Response", "Trade", "CancelReject", "EndOfStream"];

export class Oms {
  wanted = true;
  loggedOn = false;
  reader = new Reader();
  endedSets = new Set();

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
    if (!this.bug("half-frame-kept-over-reconnect")) this.reader = new Reader();
    const owner = { message: (name, fields) => this.receive(name, fields), ended: () => this.ended() };
    const line = new Line(socket, this.clock, owner, this.reader);
    this.line = line;
    const names = { SenderCompID: "BLINDOMS", TargetCompID: "TDGW" };
    line.send("Logon", { ...names, HeartBtInt: 10, PrtclVersion: "0.57", TradeDate: dateOf(this.clock) });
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
    else if (name === "SyncResponse") this.synced(fields.groups);
    else if (name === "PlatformState") this.stateChanged(fields.PlatformState);
    else if (name === "Reject") this.ledger.refused(fields);
    else if (REPORTS.includes(name)) this.report(name, fields);
    else if (name === "Unknown" && this.bug("unknown-type-drops-rest-of-read")) this.reader.held = Buffer.alloc(0);
  }

  loggedOnWith({ HeartBtInt, TradeDate }) {
    this.loggedOn = true;
    this.line.cancel("logon");
    this.firstInterval ??= HeartBtInt;
    this.line.keepAlive(this.bug("first-interval-kept") ? this.firstInterval : HeartBtInt);
    this.ledger.startDay(TradeDate);
    this.endedSets.clear();
    this.unanswered = this.ledger.unanswered();
    if (this.bug("resends-what-was-refused-as-not-open")) this.unanswered.push(...this.ledger.reviveNotOpen());
  }

  stateChanged(state) {
    if (state === 3 && this.bug("break-rejects-unanswered")) this.ledger.giveUp();
  }

  loggedOut() {
    const { line } = this;
    if (this.loggedOn) line.logOut(0);
    else if (this.bug("refused-logon-rejects-unanswered")) this.ledger.giveUp();
    line.close();
  }

  sync({ pbus, sets }) {
    this.pbu = this.setup.pbu ?? pbus[0].Pbu;
    const streams = pbus.flatMap(({ Pbu }) => sets.map(({ SetID }) => ({ Pbu, SetID })));
    if (this.bug("forgets-streams-not-announced")) this.ledger.keepOnly(streams);
    this.logonPbu = pbus[0].Pbu;
    const groups = streams.map((stream) => ({ ...stream, BeginReportIndex: this.ledger.lastIndex(stream) + 1 }));
    // The answer to 42 groups fills a frame.
    while (groups.length > 0) {
      this.line.send("Sync", { groups: groups.splice(0, 42) });
      if (this.bug("one-frame-of-streams-synced")) break;
    }
  }

  synced(groups) {
    if (this.bug("resumes-from-announced-end"))
      for (const group of groups) this.ledger.day.announced.set(this.ledger.streamKey(group), group.EndReportIndex);
    this.line.after("resend", RECOVERY_MS, () => this.sendAgain());
  }

  sendAgain() {
    for (const request of this.unanswered.splice(0)) {
      if (request.answered) continue;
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
    if (name === "EndOfStream") this.endedSets.add(fields.SetID);
    this.ledger.report(name, fields);
  }

  transmit(request) {
    if (!this.loggedOn) return;
    request.sends++;
    this.line.send(request.name, request.fields);
  }

  place(terms) {
    const fields = { ...orderFields(terms, this.clock), BizPbu: this.pbu ?? this.setup.pbu, BranchID: "00001" };
    if (fields.Side === "2" && fields.CreditTag === "RZ" && this.bug("sale-to-repay-sent-as-collateral"))
      fields.CreditTag = "XY";
    if (fields.OrdType === "4" && fields.Side === "2" && this.bug("own-best-sell-unprotected")) fields.Price = 1000n;
    if (this.bug("quantity-in-31-bits")) fields.OrderQty = BigInt.asUintN(31, fields.OrderQty);
    if (this.bug("price-through-float")) fields.Price = BigInt(Math.trunc(Number(terms.Price) * 1e5));
    if (fields.BizID === 100010) this.latestSecurity = fields.SecurityID;
    this.transmit(this.ledger.add("Order", fields));
  }

  cancel(OrigClOrdID) {
    const order = this.ledger.day.requests.get(OrigClOrdID);
    if (!order) return { error: "There is no such order." };
    const { BizID, BizPbu, SecurityID } = order.fields;
    const fields = { BizID, BizPbu, SecurityID, OrigClOrdID, TransactTime: timeOf(this.clock) };
    if (this.bug("cancel-names-latest-security")) fields.SecurityID = this.latestSecurity ?? SecurityID;
    if (this.bug("cancel-always-spot")) fields.BizID = 100010;
    order.cancelling = true;
    this.transmit(this.ledger.add("Cancel", fields));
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
