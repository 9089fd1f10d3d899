/** An OMS's faults that only a second order, a second time or an overlap brings out. */
import { isReport, SELL, streamKey } from "../../../protocols/message.ts";
import type { Message, Order, Request, StreamId } from "../../../protocols/message.ts";
import { cites, orderTypeOf, type Protocol } from "../../../protocols/protocol.ts";
import { Framer } from "../../../wire/framer.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { Classes } from "../../parts.ts";
import { all, altersInbound, altersOutbound, fault, ignores, intercepts, only, onSockets } from "../mutations.ts";
import { inDays, overrideMethod, overrides, type Faults, type Mutation } from "../mutations.ts";

const subscribes = (protocol: Protocol): boolean => cites(protocol, "subscription.sync");
const lapsesOnEntry = ({ trading }: Protocol): boolean =>
  !trading.reportsAutoCancel && trading.orderTypes.some(({ remainder }) => remainder === "cancelled");

const NO_TERMS = { SecurityID: "", Account: "", Side: "", Price: 0n, OrderQty: 0n };

/** What the OMS finds in its store when it starts. */
function remembers(change: (messages: Message[]) => Message[]): Mutation {
  return overrides(
    "OrderTable",
    (Base) =>
      class extends Base {
        constructor(...[parts, journal]: ConstructorParameters<Classes["OrderTable"]>) {
          super(parts, { ...journal, read: () => change(journal.read()) });
        }
      },
  );
}

/** As in FIX, each request on an order names the one before it. */
const chainsCancels: Mutation = (parts) => {
  const latest = new Map<string, string>();
  return altersOutbound("cancel", ({ ClOrdID, OrigClOrdID }) => {
    const before = latest.get(OrigClOrdID);
    if (!OrigClOrdID || before === ClOrdID) return false;
    latest.set(OrigClOrdID, ClOrdID);
    return before !== undefined && { OrigClOrdID: before };
  })(parts);
};

/** Once it has had a session, it sends orders on any connection, without waiting for the answer to its Logon. */
const staysReady: Mutation = (parts) => {
  let hadSession = false;
  return overrides(
    "OmsSession",
    (Base) =>
      class extends Base {
        private readonly early = hadSession;
        override get takesOrders(): boolean {
          hadSession ||= super.takesOrders;
          return super.takesOrders || (this.early && this.phase === "loggingOn");
        }
        override submit(request: Request): void {
          super.submit(request);
          if (this.phase === "loggingOn") this.link.send(request);
        }
      },
  )(parts);
};

/** Until the answer to its Logout comes, it takes the session for a live one. */
const sendsWhileLoggingOut = overrides(
  "OmsSession",
  (Base) =>
    class extends Base {
      override get takesOrders(): boolean {
        return super.takesOrders || this.phase === "loggingOut";
      }
      override submit(request: Request): void {
        super.submit(request);
        if (this.phase === "loggingOut") this.link.send(request);
      }
    },
);

const dropsEqualFill: Mutation = (parts) => {
  const seen = new Set<string>();
  return overrideMethod("OrderTable", "update", (right, answer) => {
    const key = `${answer.ClOrdID} ${answer.LastPx} ${answer.LastQty}`;
    if (answer.kind !== "trade" || !seen.has(key)) right();
    seen.add(key);
  })(parts);
};

const dropsTradeWhileCancelling: Mutation = overrideMethod("OrderTable", "update", function (right, answer) {
  const cancelling = [...this.rows.values()].some(
    ({ request, status }) =>
      request.kind === "cancel" && status === "pending" && request.OrigClOrdID === answer.ClOrdID,
  );
  if (answer.kind !== "trade" || !cancelling) right();
});

/** Takes its place in the stream, and books nothing. */
function skipsReports(when: (state: { closed: boolean; loggingOut: boolean }) => boolean): Mutation {
  return (parts) => {
    const state = { closed: false, loggingOut: false };
    const watches = intercepts((link) => {
      state.loggingOut = false;
      return {
        send(message, damage) {
          state.loggingOut ||= message.kind === "logout";
          link.send(message, damage);
        },
        receive(frame, listener) {
          if (frame.message.kind === "platformState") state.closed = frame.message.State === "Close";
          listener.frame(frame);
        },
      };
    });
    const skips = overrideMethod("OrderTable", "update", (right) => {
      if (!when(state)) right();
    });
    return all(watches, skips)(parts);
  };
}

const sending: Faults = [
  fault(
    "rounds-to-whole-lots",
    "order.follow",
    altersOutbound("order", ({ OrderQty }, { profile }) => {
      const lot = profile.securities[0]?.lot ?? 1n;
      return { OrderQty: lot > 1n ? OrderQty - (OrderQty % lot) : OrderQty % 2n ** 16n };
    }),
  ),
  only(
    ({ trading }) => trading.businesses[0]?.sample.lot !== "1",
    fault(
      "drops-odd-lots",
      "order.send",
      overrideMethod("Oms", "place", function (right, { OrderQty = 0n }: Partial<Order>) {
        if (OrderQty % (this.parts.profile.securities[0]?.lot ?? 1n) === 0n) right();
      }),
    ),
  ),
  fault("keeps-the-last-account", "order.follow", (parts) => {
    const accounts = new Map<string, string>();
    return altersOutbound("order", ({ SecurityID, Account, CreditTag = "" }) => {
      const key = SecurityID + CreditTag;
      accounts.set(key, accounts.get(key) ?? Account);
      return { Account: accounts.get(key) };
    })(parts);
  }),
  only(
    (protocol) => cites(protocol, "options.covered"),
    fault(
      "makes-every-sale-covered",
      "order.send",
      altersOutbound(
        "order",
        ({ Side, PositionEffect }) => Side === SELL && PositionEffect === "O" && { CoveredOrUncovered: "1" },
      ),
    ),
  ),
  fault(
    "loses-orders-while-away",
    "order.follow",
    overrideMethod("Oms", "place", function (right) {
      if (this.session?.takesOrders) right();
    }),
  ),
  fault(
    "places-again-when-the-answer-is-late",
    "order.follow",
    overrideMethod("OmsSession", "submit", function (right, request) {
      right();
      this.oms.parts.clock.after(10_000, () => {
        const ClOrdID = `R${request.ClOrdID.slice(1)}`;
        if (this.oms.find(request.ClOrdID)?.status === "pending") this.send({ ...request, ClOrdID });
      });
    }),
  ),
  fault(
    "keeps-256-orders",
    "order.follow",
    overrideMethod("OrderTable", "apply", function (right) {
      right();
      const [oldest = ""] = this.rows.keys();
      if (this.rows.size > 256) this.rows.delete(oldest);
    }),
  ),
];

/** It takes the first read of a frame's last bytes for the whole of them. */
const readsChecksumEarly: Mutation = onSockets((socket, { protocol }) => ({
  listen(listener) {
    const framer = new Framer(protocol.codec);
    const data = (bytes: Buffer): void => {
      Array.from(framer.push(bytes));
      const length = protocol.codec.measure(framer.rest, 0);
      const missing = typeof length === "number" ? length - framer.rest.length : 0;
      listener.data(
        missing > 0 && missing < 4 && bytes.length > 4 ? Buffer.concat([bytes, Buffer.alloc(missing)]) : bytes,
      );
    };
    socket.listen({ ...listener, data });
  },
}));

const reading: Faults = [
  fault("reads-the-checksum-early", "link.byte-stream", readsChecksumEarly),
  only(
    ({ trading }) => trading.businesses.some(({ name }) => name === "margin-inquiry"),
    fault(
      "leaves-queries-pending",
      "order.outcome",
      overrideMethod("OmsSession", "submit", function (right, request) {
        if (request.kind === "query") this.oms.orderTable.record({ ...request, ...NO_TERMS, kind: "order" });
        right();
      }),
    ),
  ),
  fault(
    "rejected-cancel-reopens-the-order",
    "order.follow",
    overrideMethod("OrderTable", "update", function (right, answer) {
      right();
      if (answer.kind !== "cancelRejected") return;
      const order = [...this.rows.values()].find(({ request }) => request.ClOrdID === answer.OrigClOrdID);
      if (order?.status === "cancelled") order.status = "open";
    }),
  ),
  fault("keeps-255-fills-an-order", "order.follow", (parts) => {
    const fills = new Map<string, number>();
    return overrideMethod("OrderTable", "update", (right, { kind, ClOrdID }) => {
      const count = (fills.get(ClOrdID) ?? 0) + Number(kind === "trade");
      fills.set(ClOrdID, count);
      if (count <= 255) right();
    })(parts);
  }),
  fault(
    "knows-only-its-own-cancels",
    "cancel.succeeds",
    overrideMethod("OrderTable", "update", function (right, { ClOrdID }) {
      if ([...this.rows.values()].some(({ request }) => request.ClOrdID === ClOrdID)) right();
    }),
  ),
  fault("drops-an-equal-fill", "order.follow", dropsEqualFill),
  fault("drops-a-trade-that-crosses-a-cancel", "order.follow", dropsTradeWhileCancelling),
  fault(
    "refused-cancel-kills-the-order",
    "order.follow",
    overrideMethod("OrderTable", "update", function (right, answer) {
      const rows = [...this.rows.values()];
      const cancel = rows.find(({ request }) => request.ClOrdID === answer.ClOrdID)?.request;
      const order = cancel?.kind === "cancel" && rows.find(({ request }) => request.ClOrdID === cancel.OrigClOrdID);
      if (order && answer.kind === "orderReject") order.status = "rejected";
      right();
    }),
  ),
  fault(
    "knows-orders-by-id-alone",
    "order.follow",
    altersInbound(["accepted", "trade"], (_, { profile }) => ({ BizPbu: profile.pbu })),
  ),
  only(
    lapsesOnEntry,
    fault(
      "ignores-what-is-cancelled-on-entry",
      "order.follow",
      altersInbound(
        "accepted",
        (report, { protocol }) => orderTypeOf(protocol, report)?.remainder === "cancelled" && { CxlQty: 0n },
      ),
    ),
  ),
  fault(
    "loses-reports-past-65535",
    "stream.long",
    ignores(({ message }) => isReport(message) && message.ReportIndex > 65_535n),
  ),
  fault(
    "books-nothing-after-the-close",
    "end.read",
    skipsReports(({ closed }) => closed),
  ),
];

/** On a restart it counts on from its last order, and overlooks a cancel that came after. */
const reusesLastCancelId: Mutation = overrides(
  "Oms",
  (Base) =>
    class extends Base {
      private last = [...this.orderTable.rows.values()].at(-1)?.request;

      override place(terms: Fields): void {
        super.place(this.last?.kind === "cancel" ? { ...terms, ClOrdID: this.last.ClOrdID } : terms);
        this.last = undefined;
      }
    },
);

const recovering: Faults = [
  only(
    subscribes,
    fault(
      "keeps-its-place-by-partition-alone",
      "recovery.orders",
      overrideMethod("OrderTable", "nextIndex", function (right, { SetID }: StreamId): bigint {
        const alike = [...this.next].filter(([key]) => key.endsWith(`/${SetID}`));
        return alike.reduce((most, [, next]) => (next > most ? next : most), right());
      }),
    ),
  ),
  only(
    subscribes,
    fault(
      "keeps-64-streams",
      "subscription.sync",
      altersInbound("streamInfo", ({ Pbus, Sets }) => ({ Pbus: Pbus.slice(0, Math.floor(64 / Sets.length)) })),
    ),
  ),
  fault(
    "takes-a-new-id-for-the-third-copy",
    "recovery.orders",
    overrideMethod("OmsSession", "submit", function (right, request) {
      const third = request.kind === "order" && this.oms.find(request.ClOrdID)?.sent === 2;
      right(third ? { ...request, ClOrdID: `R${request.ClOrdID.slice(1)}` } : request);
    }),
  ),
  fault("reuses-the-last-cancels-id", "recovery.persist", reusesLastCancelId),
  fault("gives-up-on-unanswered-orders", "recovery.orders", (parts) => {
    const abandoned = new Set<string>();
    const abandons = overrideMethod("Oms", "sessionEnded", function (right) {
      for (const { request, status } of this.orderTable.rows.values()) {
        if (status === "pending") abandoned.add(request.ClOrdID);
      }
      right();
    });
    const ignoresThem = overrideMethod("OrderTable", "update", (right, { ClOrdID }) => {
      if (!abandoned.has(ClOrdID)) right();
    });
    return all(abandons, ignoresThem)(parts);
  }),
  fault(
    "duplicate-reject-kills-the-order",
    "recovery.orders",
    overrideMethod("OrderTable", "update", function (right, answer) {
      const row = [...this.rows.values()].find(({ request }) => request.ClOrdID === answer.ClOrdID);
      if (row && answer.kind === "orderReject") row.status = "rejected";
      else right();
    }),
  ),
  fault(
    "books-nothing-after-its-logout",
    "recovery.orders",
    skipsReports(({ loggingOut }) => loggingOut),
  ),
  fault(
    "stores-its-place-every-ten-reports",
    "recovery.persist",
    overrides(
      "OrderTable",
      (Base) =>
        class extends Base {
          constructor(...call: ConstructorParameters<Classes["OrderTable"]>) {
            super(...call);
            for (const [key, next] of this.next) this.next.set(key, next - ((next - 1n) % 10n));
          }
        },
    ),
  ),
  fault(
    "forgets-order-rejects",
    "recovery.persist",
    remembers((messages) => messages.filter(({ kind }) => kind !== "orderReject")),
  ),
  fault(
    "knows-only-the-latest-repeat",
    "recovery.repeats",
    overrideMethod("OrderTable", "take", function (right, report) {
      if (isReport(report) && report.ReportIndex + 1n < this.nextIndex(report)) {
        this.next.set(streamKey(report), report.ReportIndex);
      }
      return right();
    }),
  ),
  inDays("orders.days.trading", fault("second-cancel-names-the-first", "cancel.repeat", chainsCancels)),
  inDays("recovery.days.lost-sessions", fault("still-ready-after-a-drop", "logon.wait", staysReady)),
  inDays("recovery.days.logouts", fault("orders-follow-its-logout", "logout.silence", sendsWhileLoggingOut)),
  fault(
    "keeps-its-place-overnight",
    "logon.adopt-trade-date",
    altersInbound("logon", () => ({ TradeDate: 20250106 })),
  ),
];

export const omsDays: Faults = [...sending, ...reading, ...recovering];
