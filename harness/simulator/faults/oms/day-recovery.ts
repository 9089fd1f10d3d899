/** Faults that an OMS shows only when a session or its process ends in the middle of a day. */
import { isReport, streamKey } from "../../../protocols/message.ts";
import type { Message, Request, StreamId } from "../../../protocols/message.ts";
import { cites, type Protocol } from "../../../protocols/protocol.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { Classes } from "../../parts.ts";
import { all, altersInbound, altersOutbound, fault, only } from "../mutations.ts";
import { inDays, overrideMethod, overrides, type Faults, type Mutation } from "../mutations.ts";
import { skipsReports } from "./day-reading.ts";

const subscribes = (protocol: Protocol): boolean => cites(protocol, "subscription.sync");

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

export const omsDayRecovery: Faults = [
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
