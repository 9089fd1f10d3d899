/** An OMS's faults in synchronising and recovering. */
import { hasPartitions } from "../../../protocols/profile.ts";
import { isReport, streamKey, streamsOf, type Message, type Sync, type SyncGroup } from "../../../protocols/message.ts";
import type { Classes } from "../../parts.ts";
import {
  all,
  altersOutbound,
  overrideMethod,
  fault,
  only,
  closesOn,
  altersInbound,
  omits,
  overrides,
  sends,
  intercepts,
} from "../mutations.ts";
import type { Faults, Mutation } from "../mutations.ts";

function asksFor(change: (group: SyncGroup) => Partial<SyncGroup>): Mutation {
  return altersOutbound("sync", ({ Groups }) => ({ Groups: Groups.map((group) => ({ ...group, ...change(group) })) }));
}

/** Skips a report whenever it resumes a stream. */
const resumesLate = asksFor(({ BeginReportIndex: next }) => ({ BeginReportIndex: next > 1n ? next + 1n : next }));

const storesOnlyWhenStopped = overrides(
  "Oms",
  (Base) =>
    class extends Base {
      private readonly save: () => void;

      constructor(...[parts, journal, dial]: ConstructorParameters<Classes["Oms"]>) {
        const unsaved: Message[] = [];
        super(parts, { ...journal, append: (message) => unsaved.push(message) }, dial);
        this.save = () => unsaved.splice(0).forEach((message) => journal.append(message));
      }

      override stop(): void {
        this.save();
        super.stop();
      }
    },
);

/** A connection that is refused leaves it waiting for ever. */
const givesUpWhenRefused = overrides(
  "Oms",
  (Base) =>
    class extends Base {
      constructor(...[parts, journal, dial]: ConstructorParameters<Classes["Oms"]>) {
        super(parts, journal, () => dial().catch(() => new Promise(() => undefined)));
      }
    },
);

const booksOnlyLogonPbu: Mutation = (parts) => {
  let logonPbu: string | undefined;
  const watches = altersInbound("streamInfo", ({ Pbus }) => {
    logonPbu = Pbus[0]?.Pbu;
    return false;
  });
  const skips = overrideMethod("OrderTable", "update", (right, answer) => {
    if (!isReport(answer) || answer.Pbu === (logonPbu ?? answer.Pbu)) right();
  });
  return all(watches, skips)(parts);
};

const forgetsStreamsLeftOut: Mutation = (parts) => {
  let announced: string[] = [];
  const watches = altersInbound("streamInfo", (info) => {
    announced = streamsOf(info).map(streamKey);
    return false;
  });
  const forgets = overrideMethod("OrderTable", "nextIndex", function (right): bigint {
    for (const key of this.next.keys()) if (!announced.includes(key)) this.next.delete(key);
    return right();
  });
  return all(watches, forgets)(parts);
};

export const omsRecovery: Faults = [
  fault(
    "silent-during-replay",
    "heartbeat.send",
    intercepts((link, { clock }) => {
      let busyUntil = 0;
      return {
        receive(frame, listener) {
          if (isReport(frame.message)) busyUntil = clock.now() + 500;
          listener.frame(frame);
        },
        send(message, damage) {
          if (message.kind !== "heartbeat" || clock.now() >= busyUntil) link.send(message, damage);
        },
      };
    }),
  ),
  fault("never-syncs", "sync.all", omits("sync")),
  only(
    hasPartitions,
    fault(
      "fixed-partitions",
      "sync.all",
      altersInbound("streamInfo", (_, { protocol }) => ({
        Sets: protocol.trading.businesses[0]!.partitions.map((SetID) => ({ SetID })),
      })),
    ),
  ),
  fault(
    "syncs-logon-pbu-only",
    "subscription.sync",
    altersInbound("streamInfo", ({ Pbus }) => ({ Pbus: Pbus.slice(0, 1) })),
  ),
  fault(
    "syncs-from-zero",
    "sync.index-limit",
    asksFor(({ BeginReportIndex }) => ({ BeginReportIndex: BeginReportIndex - 1n })),
  ),
  fault(
    "syncs-on-a-timer",
    "sync.sparing",
    sends("sync", (sync, link, { clock }) => {
      link.send(sync);
      clock.after(15_000, () => link.send(sync));
    }),
  ),
  fault(
    "syncs-after-each-report",
    "sync.sparing",
    intercepts((link) => ({
      receive(frame, listener) {
        const { message } = frame;
        listener.frame(frame);
        if (!isReport(message)) return;
        const { Pbu, SetID, ReportIndex } = message;
        link.send({ kind: "sync", Groups: [{ Pbu, SetID, BeginReportIndex: ReportIndex + 1n }] } satisfies Sync);
      },
    })),
  ),
  fault(
    "quits-at-first-end-of-stream",
    "end.read",
    closesOn(({ message }) => message.kind === "endOfStream"),
  ),

  fault("resumes-one-late", "recovery.no-gap", resumesLate),
  fault(
    "starts-at-two",
    "recovery.no-gap",
    asksFor(({ BeginReportIndex }) => ({ BeginReportIndex: BeginReportIndex + 1n })),
  ),
  only(
    hasPartitions,
    fault(
      "one-index-for-all-streams",
      "recovery.no-gap",
      overrideMethod("OrderTable", "nextIndex", function (right): bigint {
        return [...this.next.values()].reduce((most, next) => (next > most ? next : most), right());
      }),
    ),
  ),
  fault("no-sync-after-not-ready", "recovery.retry", (parts) => {
    let refused = false;
    return all(
      overrideMethod("OmsSession", "answerLogout", (right) => {
        refused = true;
        return right();
      }),
      overrideMethod("OmsSession", "synchronise", (right) => {
        if (!refused) right();
      }),
    )(parts);
  }),
  fault(
    "stores-only-its-place",
    "recovery.persist",
    overrides(
      "OrderTable",
      (Base) =>
        class extends Base {
          constructor(...[parts, journal]: ConstructorParameters<Classes["OrderTable"]>) {
            const emptied = (message: Message): Message =>
              message.kind === "trade" ? { ...message, LastQty: 0n } : message;
            super(parts, { ...journal, read: () => journal.read().map(emptied) });
          }
        },
    ),
  ),
  fault("stores-only-when-stopped", "recovery.persist", storesOnlyWhenStopped),
  fault("gives-up-when-refused", "recovery.retry", givesUpWhenRefused),
  fault("books-only-the-logon-pbu", "recovery.standby", booksOnlyLogonPbu),
  fault("forgets-streams-left-out", "recovery.standby", forgetsStreamsLeftOut),
  fault(
    "counts-repeats",
    "recovery.repeats",
    overrideMethod("OrderTable", "take", function (right, report) {
      if (isReport(report)) this.next.set(streamKey(report), report.ReportIndex);
      return right();
    }),
  ),
  fault(
    "resends-before-recovering",
    "recovery.reports-first",
    overrideMethod("OmsSession", "synchronise", function (right) {
      this.resend();
      right();
    }),
  ),
  fault(
    "resends-under-new-id",
    "recovery.same-id",
    overrideMethod("OmsSession", "resend", function () {
      for (const { request } of this.unconfirmed) this.send({ ...request, ClOrdID: `R${request.ClOrdID.slice(1)}` });
    }),
  ),
];
