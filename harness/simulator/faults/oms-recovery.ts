/** An OMS's faults in synchronising and recovering. */
import { isReport, streamKey, type Message, type Sync, type SyncGroup } from "../../protocols/message.ts";
import type { Classes } from "../parts.ts";
import { all, alters, bends, fault, hangsUpOn, mishears, omits, overrides, sends, taps } from "./quirks.ts";
import type { Faults, Quirk } from "./quirks.ts";

function asksFor(change: (group: SyncGroup) => Partial<SyncGroup>): Quirk {
  return alters("sync", ({ Groups }) => ({ Groups: Groups.map((group) => ({ ...group, ...change(group) })) }));
}

/** Skips a report whenever it resumes a stream. */
const resumesLate = asksFor(({ BeginReportIndex: next }) => ({ BeginReportIndex: next > 1n ? next + 1n : next }));

export const omsRecovery: Faults = [
  fault(
    "silent-during-replay",
    "heartbeat.send",
    taps((line, { clock }) => {
      let busyUntil = 0;
      return {
        hear(frame, listener) {
          if (isReport(frame.message)) busyUntil = clock.now() + 500;
          listener.frame(frame);
        },
        send(message, damage) {
          if (message.kind !== "heartbeat" || clock.now() >= busyUntil) line.send(message, damage);
        },
      };
    }),
  ),
  fault("never-syncs", "sync.all", omits("sync")),
  fault(
    "fixed-partitions",
    "sync.all",
    mishears("streamInfo", (_, { protocol }) => ({
      Sets: protocol.trading.businesses[0]!.partitions.map((SetID) => ({ SetID })),
    })),
  ),
  fault(
    "syncs-logon-pbu-only",
    "subscription.sync",
    mishears("streamInfo", ({ Pbus }) => ({ Pbus: Pbus.slice(0, 1) })),
  ),
  fault(
    "syncs-from-zero",
    "sync.index-limit",
    asksFor(({ BeginReportIndex }) => ({ BeginReportIndex: BeginReportIndex - 1n })),
  ),
  fault(
    "syncs-on-a-timer",
    "sync.sparing",
    sends("sync", (sync, line, { clock }) => {
      line.send(sync);
      clock.after(10_000, () => line.send(sync));
    }),
  ),
  fault(
    "syncs-after-each-report",
    "sync.sparing",
    taps((line) => ({
      hear(frame, listener) {
        const { message } = frame;
        listener.frame(frame);
        if (!isReport(message)) return;
        const { Pbu, SetID, ReportIndex } = message;
        line.send({ kind: "sync", Groups: [{ Pbu, SetID, BeginReportIndex: ReportIndex + 1n }] } satisfies Sync);
      },
    })),
  ),
  fault(
    "quits-at-first-end-of-stream",
    "end.read",
    hangsUpOn(({ message }) => message.kind === "endOfStream"),
  ),

  fault("resumes-one-late", "recovery.no-gap", resumesLate),
  fault(
    "starts-at-two",
    "recovery.no-gap",
    asksFor(({ BeginReportIndex }) => ({ BeginReportIndex: BeginReportIndex + 1n })),
  ),
  fault(
    "one-index-for-all-streams",
    "recovery.no-gap",
    bends("Blotter", "nextIndex", function (right): bigint {
      return [...this.next.values()].reduce((most, next) => (next > most ? next : most), right());
    }),
  ),
  fault("no-sync-after-not-ready", "recovery.retry", (parts) => {
    let refused = false;
    return all(
      bends("OmsSession", "answerLogout", (right) => ((refused = true), right())),
      bends("OmsSession", "synchronise", (right) => void (refused || right())),
    )(parts);
  }),
  fault(
    "stores-only-its-place",
    "recovery.persist",
    overrides(
      "Blotter",
      (Base) =>
        class extends Base {
          constructor(...[parts, journal]: ConstructorParameters<Classes["Blotter"]>) {
            const emptied = (message: Message): Message =>
              message.kind === "trade" ? { ...message, LastQty: 0n } : message;
            super(parts, { ...journal, read: () => journal.read().map(emptied) });
          }
        },
    ),
  ),
  fault(
    "counts-repeats",
    "recovery.repeats",
    bends("Blotter", "take", function (right, report) {
      if (isReport(report)) this.next.set(streamKey(report), report.ReportIndex);
      return right();
    }),
  ),
  fault(
    "resends-before-recovering",
    "recovery.reports-first",
    bends("OmsSession", "synchronise", function (right) {
      this.resend();
      right();
    }),
  ),
  fault(
    "resends-under-new-id",
    "recovery.same-id",
    bends("OmsSession", "resend", function () {
      for (const { request } of this.unconfirmed) this.send({ ...request, ClOrdID: `R${request.ClOrdID.slice(1)}` });
    }),
  ),
];
