/** When each case runs. It saves time, and changes no outcome: every case can run alone. */
import type { PlannedCase } from "../../harness/scenario/case.ts";

/**
 * A long-lived OMS pays its back-off for each new connection. In each of these rows, a case can go on in the session
 * that the one before it leaves. They run first, and the other cases follow by topic.
 */
export const SHARING: readonly (readonly string[])[] = [
  ["session.logon.first", "session.logout.answered"],
  ["session.logon.refused"],
  [
    "session.logon.waits",
    "reports.sync.announced",
    // From here on, a case can end with a view in place of a logout.
    "orders.outcome.accepted",
    "reports.sync.not-for-each-report",
    "session.logout.answer-status",
  ],
  [
    "session.heartbeat.obeys-reply",
    "session.heartbeat.when-idle",
    "reports.sync.not-on-a-timer",
    "session.logout.then-silence",
  ],
  [
    "recovery.resume.mid-replay",
    "reports.sync.from-start",
    "reports.end.one-stream",
    "reports.end.then-reconnect",
    "recovery.resume.each-stream",
    "recovery.long-replay",
    "session.heartbeat.any-message",
    "session.heartbeat.no-early-timeout",
    "session.heartbeat.timeout",
  ],
  ["reports.volume.many-streams", "reports.sync.several-pbus", "recovery.repeated-report"],
  ["reports.sync.before-the-open", "platform.break.no-orders", "reports.volume.long-stream"],
  [
    "reports.sync.streams-before-state",
    "orders.volume.many-fills",
    "orders.volume.many-orders",
    "recovery.days.resends",
    "orders.days.slow-answers",
    "session.heartbeat.longer-interval",
    "orders.days.trading",
    "recovery.days.lost-sessions",
    "recovery.days.logouts",
    "recovery.days.restarts",
    "recovery.days.repeats",
    "reports.days.close",
  ],
  // These two leave no session to go on in, and the third needs none.
  ["reports.sync.unusual-partitions"],
  ["session.frame.split-writes"],
  ["session.extension.longer-bodies"],
];

/** About how long the slow cases take, by their waits or by their work. Side by side, the slowest start first. */
export const SECONDS: Readonly<Record<string, number>> = {
  "reports.sync.not-on-a-timer": 17,
  "reports.volume.long-stream": 14,
  "orders.days.slow-answers": 13,
  "session.heartbeat.longer-interval": 12,
  "session.heartbeat.any-message": 12,
  "session.heartbeat.when-idle": 12,
  "recovery.days.restarts": 12,
  "orders.days.trading": 11,
  "recovery.days.resends": 11,
  "session.heartbeat.timeout": 10,
  "recovery.long-replay": 10,
  "session.heartbeat.no-early-timeout": 9,
  "recovery.days.lost-sessions": 8,
  "recovery.days.logouts": 8,
  "recovery.days.repeats": 8,
  "orders.volume.many-orders": 8,
  "recovery.restart.after-crash": 7,
  "session.heartbeat.obeys-reply": 6,
  "recovery.resend.same-id": 6,
  "recovery.days.next-day": 5,
  "session.frame.split-writes": 5,
  "session.logout.awaits-answer": 4,
  "recovery.resume.after-refusal": 4,
  "session.logon.waits": 3,
  "recovery.resend.after-reports": 3,
  "session.frame.split-reads": 3,
  "platform.break.no-orders": 2,
};

export function scheduled(cases: readonly PlannedCase[]): PlannedCase[] {
  const first = SHARING.flat();
  const turnOf = ({ id }: PlannedCase): number => (first.includes(id) ? first.indexOf(id) : first.length);
  return cases.toSorted((a, b) => turnOf(a) - turnOf(b)).map((one) => ({ ...one, seconds: SECONDS[one.id] }));
}
