/** A TDGW for the auction platform: its sessions, its platform states and its driver (chapter 3). */
import { dateOf, Reader, scaled, timeOf } from "./codec.ts";
import { Exchange } from "./exchange.ts";
import { Front } from "./front.ts";
import { Line } from "./line.ts";
import { Streams } from "./streams.ts";
import { orderFields } from "./terms.ts";

const STATES = ["NotOpen", "PreOpen", "Open", "Break", "Close"];

export class Gateway {
  state = "Open";
  backEndUp = true;
  lines = new Set();
  session;

  constructor({ clock, setup, bug }) {
    const parts = { clock, setup, bug, varies: bug };
    Object.assign(this, parts, { parts });
    this.tradeDate = dateOf(clock);
    this.reader = new Reader(bug);
    this.exchange = new Exchange(parts, (name, fields) => this.publish(name, fields));
    this.front = new Front(parts, this.exchange);
    this.streams = new Streams(parts, [setup.pbu, ...setup.subscriptions], this.exchange);
    if (this.varies("driver-without-fill")) delete this.operations.fill;
    if (this.varies("driver-without-back-end")) delete this.operations.setBackEnd;
  }

  accept(socket) {
    const line = new Line(
      socket,
      this.parts,
      {
        bytes: () => {
          const early = !line.loggedOut && this.session?.line !== line;
          if (early && this.bug("logon-timer-restarted-by-bytes")) this.awaitLogon(line);
        },
        message: (name, fields) => this.receive(line, name, fields),
        drained: () => this.streams.push(),
        ended: () => this.leave(line),
      },
      this.bug("one-reader-for-all-connections") ? this.reader : undefined,
    );
    this.lines.add(line);
    this.awaitLogon(line);
  }

  awaitLogon(line) {
    line.after("logon", 5000, () => line.abort(5004));
  }

  leave(line) {
    if (!line.open) this.lines.delete(line);
    if (!line.open && this.session && this.bug("any-close-frees-the-logon")) this.session.displaceable = true;
    if (this.session?.line !== line) return;
    this.session = undefined;
    if (!this.bug("reports-follow-logout")) this.streams.detach();
    if (this.bug("held-orders-die-with-session")) this.front.held = [];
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
    else if (name === "Sync") this.streams.sync(fields.groups);
    else if (name === "Logout") this.logOut(line, 0);
    else if (name !== "Heartbeat") this.logOut(line, name === "Logon" ? 5015 : 5008);
    this.streams.dropSlowReader();
  }

  logOn(line, { SenderCompID, TargetCompID, HeartBtInt, PrtclVersion }) {
    if (TargetCompID !== "TDGW") return this.logOut(line, 5005);
    if (!/^\d+\.\d\d$/.test(PrtclVersion) || Number(PrtclVersion) < 0.5) return this.logOut(line, 5014);
    if (!this.backEndUp) return this.logOut(line, 5006);
    if (this.session && !this.session.displaceable) return this.logOut(line, 5003);
    line.cancel("logon");
    this.session = { line };
    this.streams.attach(line);
    this.firstSender ??= SenderCompID;
    const interval = Math.min(Math.max(HeartBtInt, 5), 60);
    const names = {
      SenderCompID: "TDGW",
      TargetCompID: this.bug("first-sender-kept") ? this.firstSender : SenderCompID,
    };
    line.send("Logon", { ...names, HeartBtInt: interval, PrtclVersion: "0.50", TradeDate: this.tradeDate });
    this.firstInterval ??= interval;
    line.keepAlive(this.bug("first-interval-kept") ? this.firstInterval : interval);
    if (this.varies("late-platform-state")) line.after("state", 500, () => this.announceState());
    else this.announceState();
    this.streams.announce();
  }

  announceState() {
    this.session?.line.send("PlatformState", { PlatformState: STATES.indexOf(this.state) });
  }

  request(name, received) {
    const fields = { ...received };
    if (this.bug("user-info-trimmed")) fields.UserInfo = fields.UserInfo.trim();
    if (this.varies("few-words")) fields.UserInfo = fields.UserInfo.slice(0, 12);
    const OrdRejReason = this.front.take(name, fields, this.state);
    if (!OrdRejReason) return;
    const stamp = { TradeDate: this.tradeDate, TransactTime: timeOf(this.clock) };
    const misnamed = name === "Cancel" && this.bug("cancel-refused-under-original-id");
    const ClOrdID = misnamed ? fields.OrigClOrdID : fields.ClOrdID;
    this.session.line.send("Reject", { ...fields, ...stamp, ClOrdID, OrdRejReason });
  }

  publish(name, fields) {
    if (!this.backEndUp && this.bug("reports-lost-while-back-end-down")) return;
    this.streams.publish(name, { ...fields, TradeDate: this.tradeDate });
  }

  setState(state, callAuction = false) {
    this.front.underWay.finish();
    this.exchange.confirmations.finish();
    if (this.exchange.inCallAuction) this.exchange.endCallAuction();
    this.exchange.inCallAuction = callAuction;
    if (state !== this.state) {
      this.state = state;
      this.announceState();
    }
    if (state === "Break" && this.bug("break-clears-books")) this.exchange.books.clear();
    if (state === "PreOpen" && this.bug("ids-cleared-at-pre-open")) this.front.usedIds.clear();
    if (state === "Open") this.front.forwardHeld();
  }

  operations = {
    setState: ({ state }) => this.setState(state),
    openCallAuction: () => this.setState("Open", true),
    closeDay: () => {
      this.setState("Close");
      this.streams.end();
    },
    setBackEnd: ({ up }) => {
      const returns = up && !this.backEndUp;
      this.backEndUp = up;
      if (returns && this.bug("back-end-return-opens-platform")) this.setState("Open");
      if (!up && this.bug("back-end-loss-drops-held-orders")) this.front.held = [];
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
