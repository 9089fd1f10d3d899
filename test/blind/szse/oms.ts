/** An OMS for one platform: it keeps a session, recovers its partitions, and sends again what went unanswered. */
import { scaled } from "../auction/codec.ts";
import { timeOf } from "./codec.ts";
import { Ledger } from "./ledger.ts";
import { Line, STATUS } from "./line.ts";
import { TRANS } from "./negotiation.ts";

const RECONNECT_MS = 2000;
/** 3.15: reports are recovered for this long before anything is sent again. */
const RECOVERY_MS = 3000;
const [OPEN, CLOSE] = [2, 4];
const TRADING_SESSIONS = [0, 100, 130, 150, 170, 200, 230, 300, 400, 430, 450, 480, 600];

export class Oms {
  wanted = true;
  /** Requests that go out once the session is synced and the platform is open. */
  outbox = new Set();

  /** `connect` resolves to a socket. */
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
    const line = new Line(socket, this, { message: (message) => this.receive(message), ended: () => this.ended() });
    this.line = line;
    const { senderCompId: SenderCompID, targetCompId: TargetCompID, password: Password } = this.setup;
    line.send("Logon", { SenderCompID, TargetCompID, HeartBtInt: 10, Password, DefaultApplVerID: "1.18" });
    line.after("logon", 10_000, () => line.close());
  }

  ended() {
    Object.assign(this, { line: undefined, loggedOn: false, synced: false, state: undefined });
    if (this.wanted) this.clock.after(RECONNECT_MS, () => this.dial());
  }

  receive({ name, fields }) {
    const text = fields.BusinessRejectText ?? fields.RejectText ?? "";
    if (this.bug("chinese-text-drops-the-message") && /[^ -~]/.test(text)) return;
    if (name === "Logon") this.loggedOnWith(fields);
    else if (name === "Logout") this.loggedOut(fields);
    else if (name === "PlatformInfo") this.sync(fields.Partitions.map(({ PartitionNo }) => PartitionNo));
    else if (name === "PlatformState") this.stateChanged(fields.PlatformState);
    else if (name === "SessionStatus") this.sessionChanged(Number(fields.TradingSessionSubID));
    else if (name === "BusinessReject") this.ledger.refused(fields);
    else if (fields.ReportIndex) this.ledger.report(name, fields);
  }

  loggedOnWith({ HeartBtInt }) {
    this.loggedOn = true;
    this.line.cancel("logon");
    this.line.keepAlive(HeartBtInt);
  }

  loggedOut({ SessionStatus }) {
    const { line } = this;
    const unanswered = SessionStatus !== STATUS.loggedOut && this.bug("only-a-normal-logout-is-answered");
    if (this.loggedOn && !unanswered) line.logOut(STATUS.loggedOut);
    line.close();
  }

  stateChanged(state) {
    this.state = state;
    this.flush();
  }

  sessionChanged(id) {
    if (!TRADING_SESSIONS.includes(id) && this.bug("unknown-trading-session-is-fatal")) this.line.abort(STATUS.invalid);
  }

  sync(announced) {
    this.firstPartitions ??= announced;
    let numbers = this.bug("first-partition-list-kept") ? this.firstPartitions : announced;
    if (this.bug("partitions-taken-as-consecutive")) numbers = numbers.map((_, at) => numbers[0] + at);
    const next = (PartitionNo) => ({ PartitionNo, ReportIndex: this.ledger.lastIndex(PartitionNo) + 1 });
    this.line.send("Sync", { Partitions: numbers.map(next) });
    const unanswered = this.ledger.unanswered().filter((request) => !this.outbox.has(request));
    this.line.after("resend", RECOVERY_MS, () => {
      this.outbox = new Set([...unanswered, ...this.outbox]);
      this.flush();
    });
    this.synced = true;
    this.flush();
  }

  flush() {
    const open = this.state === OPEN || (this.state === CLOSE && this.bug("close-counts-as-open"));
    if (!this.synced || !open || this.line.loggedOut) return;
    for (const request of this.outbox) {
      if (request.status !== "pending") continue;
      request.sends++;
      this.line.send(request.name, request.fields);
    }
    this.outbox.clear();
  }

  submit(name, fields, original) {
    const now = String(timeOf(this.clock));
    const TransactTime = this.bug("milliseconds-not-padded") ? now.slice(0, 14) + Number(now.slice(14)) : now;
    const request = this.ledger.add(name, { ...fields, TransactTime });
    request.original = original;
    this.outbox.add(request);
    this.flush();
  }

  place(terms) {
    const { pbu, businesses } = this.setup;
    if (!businesses.includes(terms.BizID)) return { error: "That business is not offered." };
    const fields = {
      ...terms,
      ApplID: terms.BizID,
      SubmittingPBUID: pbu,
      SecurityIDSource: "102",
      OwnerType: 1,
      ClearingFirm: "01",
      AccountID: terms.Account,
      BranchID: "0001",
      OrdType: terms.OrdType || "2",
      Price: scaled(terms.Price ?? "0", 4),
      OrderQty: scaled(terms.OrderQty, 2),
      MinQty: scaled(terms.MinQty ?? "0", this.bug("min-qty-not-scaled") ? 0 : 2),
      CashMargin: terms.CreditTag || "1",
    };
    if (this.bug("price-levels-left-from-last-order")) fields.MaxPriceLevels ||= this.lastLevels;
    this.lastLevels = terms.MaxPriceLevels;
    if (fields.ApplID !== "053") return this.submit("Order", fields);
    const half = { TradeHandlingInstr: "2", LastPx: fields.Price, LastQty: fields.OrderQty, PBUID: pbu };
    this.submit("Capture", { ...fields, ...half });
  }

  cancel(id) {
    const order = this.ledger.requests.get(id);
    if (!order) return { error: "There is no such order." };
    if (order.cancelling) return;
    order.cancelling = true;
    const { name, fields } = order;
    if (name === "Capture")
      return this.submit(name, { ...fields, TradeReportTransType: TRANS.cancel, TradeReportRefID: id }, order);
    const Side = this.bug("cancel-has-default-side") ? "1" : fields.Side;
    this.submit("Cancel", { ...fields, OrigClOrdID: id, Side }, order);
  }

  operations = {
    place: ({ order }) => this.place(order),
    cancel: ({ ClOrdID }) => this.cancel(ClOrdID),
    view: ({ ClOrdID }) => this.ledger.view(ClOrdID),
    logOut: () => {
      this.wanted = false;
      this.line?.logOut(STATUS.loggedOut);
    },
    logOn: () => {
      if (this.wanted) return;
      this.wanted = true;
      this.dial();
    },
  };

  stop() {
    this.wanted = false;
    this.line?.close("reset");
  }
}
