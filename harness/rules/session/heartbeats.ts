/** Neither side is silent for longer than the interval, or calls the other silent too soon. */
import { phrase, say } from "../../base/wording.ts";
import type { Entry } from "../../link/transcript.ts";
import { opposite, type Role } from "../../wire/schema.ts";
import { perConnection, seconds, type Rule } from "../rule.ts";

interface Pulse {
  /** Undefined outside a session, and once the gaps that we see are no longer the sender's own. */
  intervalMs?: number;
  readonly last: Partial<Record<Role, Entry>>;
  /** Already blamed for the present silence. */
  readonly overdue: Partial<Record<Role, boolean>>;
  /** The message that ended a side's last long silence. */
  readonly woke: Partial<Record<Role, Entry>>;
}

const ROLES: readonly Role[] = ["gateway", "oms"];

/** The time between two entries that the recorder itself was not held up for. */
function running(from: Entry, to: Entry): number {
  return to.at - from.at - (to.stalled - from.stalled);
}

export const heartbeatRules: Rule = ({ check, protocol, toleranceMs }) => {
  if (toleranceMs === undefined) return () => undefined;
  const pulses = perConnection<Pulse>(() => ({ last: {}, overdue: {}, woke: {} }));

  return (entry) => {
    const pulse = pulses(entry);
    if (entry.event === "hole" || entry.event === "pause" || entry.event === "garbage") pulse.intervalMs = undefined;
    if (entry.event !== "frame" && entry.event !== "close") return;
    const { from } = entry;
    const message = entry.event === "frame" ? entry.frame.message : undefined;
    if (message?.kind === "logon" && from === "gateway" && message.HeartBtInt > 0) {
      pulse.intervalMs = message.HeartBtInt * 1000;
      pulse.last.gateway = entry;
      pulse.last.oms = entry;
    }
    const { intervalMs, last } = pulse;
    if (intervalMs === undefined) return;

    const patienceMs = protocol.session.silentIntervals * intervalMs;
    for (const side of ROLES) {
      const gap = running(last[side]!, entry);
      // A side that may already have given up on a silent peer owes it nothing more.
      const excused = last[side]!.at + intervalMs + toleranceMs - last[opposite(side)]!.at >= patienceMs;
      const late = gap > intervalMs + toleranceMs && !(excused && last[side]!.at > last[opposite(side)]!.at);
      if (pulse.overdue[side] || !(late || (side === from && message?.kind === "heartbeat"))) continue;
      const expected = say(
        `a message at least every ${seconds(intervalMs)} (tolerance ${seconds(toleranceMs)})`,
        `至少每 ${seconds(intervalMs)} 发送一条消息（容差 ${seconds(toleranceMs)}）`,
      );
      check(
        "heartbeat.send",
        entry,
        !late,
        () => ({ expected, received: say(`nothing for ${seconds(gap)}`, `${seconds(gap)} 内没有消息`) }),
        side,
      );
      pulse.overdue[side] = late;
    }

    if (message?.kind === "logout") {
      pulse.intervalMs = undefined;
      if (message.SessionStatus !== protocol.codes.heartbeatTimeout) return;
      const silence = entry.at - last[opposite(from)]!.at;
      const woke = pulse.woke[opposite(from)];
      const crossed = woke !== undefined && running(woke, entry) <= toleranceMs;
      check("heartbeat.patience", entry, crossed || silence >= patienceMs - toleranceMs, () => ({
        expected: say(
          `no timeout before ${seconds(patienceMs)} of silence (tolerance ${seconds(toleranceMs)})`,
          `静默满 ${seconds(patienceMs)} 之前不判定超时（容差 ${seconds(toleranceMs)}）`,
        ),
        received: phrase(
          "{0}, after {1}",
          "静默 {1} 后即收到 {0}",
          entry.event === "frame" ? entry.frame.describe() : "",
          seconds(silence),
        ),
      }));
    }
    if (entry.at - last[from]!.at >= patienceMs - toleranceMs) pulse.woke[from] = entry;
    last[from] = entry;
    pulse.overdue[from] = false;
  };
};
