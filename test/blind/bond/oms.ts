/** An OMS for the bond platform, Binary 1.94. Requests wait in an outbox until a session can take them. */
import { dateOf, Reader, timeOf } from "../auction/codec.ts";
import { Line } from "../auction/line.ts";
import { orderFields } from "../auction/terms.ts";
import { Blotter } from "./blotter.ts";
import { REPO } from "./market.ts";

const [PRE_OPEN, OPEN, CLOSE] = [1, 2, 4];
/** 3.3: reports are recovered for a while before a request is sent again. */
const RECOVERY_MS = 1500;
/** The answer to so many groups fills a frame. */
const GROUPS = 42;
const REJECT = { type: 204, bodyBytes: 82 };

/** Takes an Order Reject of any other length than today's for an unknown message. */
class ExactReader extends Reader {
  next() {
    const frame = this.held;
    const message = super.next();
    const longer = message && frame.readUInt32BE(0) === REJECT.type && frame.readUInt32BE(12) > REJECT.bodyBytes;
    return longer ? { name: "Unknown" } : message;
  }
}

export class Oms {
  running = true;
  /** One of down, connecting, loggingOn, up. */
  phase = "down";
  inDoubt = [];

  constructor({ connect, clock, store, setup, bug, varies = bug }) {
    Object.assign(this, { connect, clock, setup, bug, varies });
    this.blotter = new Blotter({ store, setup, bug, varies });
    this.outbox = this.blotter.pending().filter(({ sent }) => sent === 0);
    this.call();
  }

  async call() {
    if (!this.running || this.phase !== "down") return;
    this.phase = "connecting";
    const socket = await this.connect().catch(() => undefined);
    if (!socket) return this.lost();
    const owner = { message: (name, fields) => this.receive(name, fields), ended: () => this.lost() };
    const reader = this.bug("longer-order-reject-ignored") ? new ExactReader(this.bug) : undefined;
    const line = new Line(socket, this, owner, reader);
    this.line = line;
    if (!this.running) return line.close("reset");
    this.phase = "loggingOn";
    line.send("Logon", {
      SenderCompID: "BondDesk7",
      TargetCompID: "TDGW",
      HeartBtInt: this.varies("asks-for-two-second-heartbeats") ? 2 : 15,
      PrtclVersion: this.varies("oldest-version") ? "1.90" : "1.94",
      TradeDate: dateOf(this.clock),
    });
    line.after("logon", 8000, () => line.close());
  }

  lost() {
    this.phase = "down";
    this.line = undefined;
    this.platformState = undefined;
    if (!this.bug("ready-flag-survives-drop")) this.ready = false;
    if (this.running) this.clock.after(this.varies("slow-to-reconnect") ? 12_000 : 500, () => this.call());
  }

  receive(name, fields) {
    if (name !== "Heartbeat" && this.bug("incoming-traffic-delays-heartbeat")) this.line.sentAt = this.clock.now();
    if (name === "Logon") this.loggedOn(fields);
    else if (name === "Logout") this.loggedOut();
    else if (name === "Info") this.announced(fields);
    else if (name === "PlatformState") this.stateChanged(fields.PlatformState);
    else if (name === "SyncResponse") this.line.after("recover", RECOVERY_MS, () => this.recover());
    else if (name === "Reject") this.blotter.record(name, fields);
    else if (["Response", "Trade", "CancelReject", "EndOfStream"].includes(name)) this.report(name, fields);
  }

  loggedOn({ HeartBtInt, TradeDate }) {
    const { blotter, line } = this;
    this.phase = "up";
    line.cancel("logon");
    line.keepAlive(HeartBtInt);
    if (TradeDate !== blotter.TradeDate) {
      // What was never sent belongs to the new day.
      const unsent = this.outbox.filter(({ name, sent }) => name === "Order" && sent === 0);
      blotter.record("Day", { TradeDate });
      this.outbox = [];
      for (const { fields } of unsent) this.queue("Order", fields);
    }
    this.inDoubt = blotter.pending().filter(({ sent }) => sent > 0);
  }

  loggedOut() {
    const { line } = this;
    this.ready = false;
    if (this.bug("answers-the-answer-to-its-logout")) line.loggedOut = false;
    if (this.phase === "up") line.logOut(0);
    line.close();
  }

  announced({ pbus, sets }) {
    const streams = pbus.flatMap(({ Pbu }) => sets.map(({ SetID }) => ({ Pbu, SetID })));
    if (!this.streams || !this.bug("first-stream-list-kept")) this.streams = streams;
    this.sync();
    this.ready = true;
    this.flush();
  }

  sync() {
    const begin = (stream) => (this.varies("always-syncs-from-1") ? 1 : this.blotter.position(stream) + 1);
    const groups = this.streams.map((stream) => ({ ...stream, BeginReportIndex: begin(stream) }));
    const size = this.varies("one-sync-a-stream") ? 1 : GROUPS;
    while (groups.length > 0) this.line.send("Sync", { groups: groups.splice(0, size) });
  }

  stateChanged(state) {
    const opens = state === OPEN && this.platformState !== undefined && this.platformState !== OPEN;
    this.platformState = state;
    if (opens && this.ready && this.bug("syncs-at-every-open")) this.sync();
    this.flush();
  }

  report(name, fields) {
    if (this.platformState === CLOSE && this.bug("reports-after-close-ignored")) return;
    this.blotter.read(name, fields);
    this.flush();
  }

  recover() {
    const unanswered = this.inDoubt.splice(0).filter(({ status }) => status === "pending");
    if (this.varies("never-sends-again")) return;
    this.outbox = [...new Set([...unanswered, ...this.outbox])];
    this.flush();
  }

  mustWait({ name, fields }) {
    const shut = this.platformState !== OPEN && this.platformState !== PRE_OPEN;
    if (shut && this.varies("holds-requests-while-shut")) return true;
    if (name !== "Cancel") return false;
    // A cancel stays behind an order that may have to be sent again.
    const order = this.blotter.tickets.get(fields.orderId);
    const waits = this.inDoubt.includes(order) || this.varies("cancels-only-once-confirmed");
    return waits && order.status === "pending";
  }

  flush() {
    if (!this.ready || !this.line || this.line.loggedOut) return;
    for (const ticket of this.outbox.splice(0)) {
      if (ticket.status !== "pending") continue;
      if (this.mustWait(ticket)) this.outbox.push(ticket);
      else this.transmit(ticket);
    }
  }

  transmit({ name, fields }) {
    this.blotter.record("Sent", { ClOrdID: fields.ClOrdID });
    this.line.send(name, fields);
  }

  queue(name, terms) {
    const ClOrdID = this.blotter.nextId(terms);
    const UserInfo = this.varies("fills-user-info") ? `desk 7 ${ClOrdID}`.padEnd(32, "z") : "";
    this.blotter.record(name, { ...terms, ClOrdID, UserInfo, TransactTime: timeOf(this.clock) });
    this.outbox.push(this.blotter.tickets.get(ClOrdID));
  }

  place(terms) {
    const OwnerType = Number(terms.OwnerType ?? (this.varies("proprietary-desk") ? 104 : 103));
    const order = { ...orderFields(terms, this.clock), BizPbu: this.setup.pbu, OwnerType, BranchID: "01207" };
    if (order.BizID === REPO && this.bug("repo-rate-in-basis-points")) order.Price -= order.Price % 1000n;
    if (this.bug("credit-tag-stays-for-next-order")) order.CreditTag ||= this.lastTag ?? "";
    this.lastTag = terms.CreditTag;
    this.queue("Order", order);
    this.flush();
  }

  cancel(orderId) {
    const order = this.blotter.tickets.get(orderId);
    if (order?.name !== "Order") return { error: "There is no such order." };
    if (!this.ready && this.bug("cancel-while-offline-dropped")) return undefined;
    const chained = this.bug("second-cancel-names-the-first") ? order.lastCancel : undefined;
    this.queue("Cancel", { ...order.fields, orderId, OrigClOrdID: chained ?? orderId });
    this.flush();
  }

  operations = {
    place: ({ order }) => this.place(order),
    cancel: ({ ClOrdID }) => this.cancel(ClOrdID),
    view: ({ ClOrdID }) => this.blotter.view(ClOrdID),
    logOut: () => {
      this.running = false;
      if (this.phase === "up") this.line.logOut(0);
      else this.line?.close();
    },
    logOn: () => {
      this.running = true;
      this.call();
    },
  };

  stop() {
    this.running = false;
    this.line?.close("reset");
  }
}
