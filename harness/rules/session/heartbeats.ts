/** Neither side is silent for longer than the interval, or calls the other silent too soon. */
import { phrase, say } from "../../base/wording.ts";
import type { Entry, FrameEntry } from "../../link/transcript.ts";
import { opposite, type Role } from "../../wire/schema.ts";
import { perConnection, seconds, type Evidence, type Rule } from "../rule.ts";

/** One side of a session. */
interface Pulse {
  readonly side: Role;
  last: Entry;
  /** Already blamed for the present silence. */
  overdue: boolean;
  /** The message that ended its last long silence. */
  woke: Entry | undefined;
}

interface Session {
  /** Undefined outside a session, and once the gaps that we see are no longer the sender's own. */
  intervalMs: number | undefined;
  pulses: Readonly<Record<Role, Pulse>> | undefined;
}

/** The time between two entries that the recorder itself was not held up for. */
function running(from: Entry, to: Entry): number {
  return to.at - from.at - (to.stalled - from.stalled);
}

export const heartbeatRules: Rule = ({ check, protocol, toleranceMs }) => {
  if (toleranceMs === undefined) return () => undefined;
  const sessions = perConnection<Session>(() => ({ intervalMs: undefined, pulses: undefined }));

  /** `beats`: the entry is a heartbeat of this side's. */
  const checkSending = (entry: Entry, own: Pulse, other: Pulse, intervalMs: number, beats: boolean): void => {
    const gap = running(own.last, entry);
    // A side that may already have given up on a silent peer owes it nothing more.
    const patienceMs = protocol.session.silentIntervals * intervalMs;
    const excused = own.last.at > other.last.at && own.last.at + intervalMs + toleranceMs - other.last.at >= patienceMs;
    const late = gap > intervalMs + toleranceMs && !excused;
    if (own.overdue || !(late || beats)) return;
    const evidence = (): Evidence => ({
      expected: say(
        `a message at least every ${seconds(intervalMs)} (tolerance ${seconds(toleranceMs)})`,
        `至少每 ${seconds(intervalMs)} 发送一条消息（容差 ${seconds(toleranceMs)}）`,
      ),
      received: say(`nothing for ${seconds(gap)}`, `${seconds(gap)} 内没有消息`),
    });
    check("heartbeat.send", entry, !late, evidence, own.side);
    own.overdue = late;
  };

  const checkPatience = (entry: FrameEntry, { last, woke }: Pulse, patienceMs: number): void => {
    const silence = entry.at - last.at;
    const crossed = woke !== undefined && running(woke, entry) <= toleranceMs;
    check("heartbeat.patience", entry, crossed || silence >= patienceMs - toleranceMs, () => ({
      expected: say(
        `no timeout before ${seconds(patienceMs)} of silence (tolerance ${seconds(toleranceMs)})`,
        `静默满 ${seconds(patienceMs)} 之前不判定超时（容差 ${seconds(toleranceMs)}）`,
      ),
      received: phrase("{0}, after {1}", "静默 {1} 后即收到 {0}", entry.frame.describe(), seconds(silence)),
    }));
  };

  return (entry) => {
    const session = sessions(entry);
    if (entry.event === "hole" || entry.event === "pause" || entry.event === "garbage") session.intervalMs = undefined;
    if (entry.event !== "frame" && entry.event !== "close") return;
    const { from } = entry;
    const message = entry.event === "frame" ? entry.frame.message : undefined;
    if (message?.kind === "logon" && from === "gateway" && message.HeartBtInt > 0) {
      session.intervalMs = message.HeartBtInt * 1000;
      session.pulses ??= { gateway: pulseOf("gateway", entry), oms: pulseOf("oms", entry) };
      session.pulses.gateway.last = entry;
      session.pulses.oms.last = entry;
    }
    const { intervalMs, pulses } = session;
    if (intervalMs === undefined || !pulses) return;

    const { gateway, oms } = pulses;
    const beats = message?.kind === "heartbeat";
    checkSending(entry, gateway, oms, intervalMs, beats && from === "gateway");
    checkSending(entry, oms, gateway, intervalMs, beats && from === "oms");

    const own = from === "oms" ? oms : gateway;
    const patienceMs = protocol.session.silentIntervals * intervalMs;
    if (entry.event === "frame" && message?.kind === "logout") {
      session.intervalMs = undefined;
      if (message.SessionStatus !== protocol.codes.heartbeatTimeout) return;
      checkPatience(entry, pulses[opposite(from)], patienceMs);
    }
    if (entry.at - own.last.at >= patienceMs - toleranceMs) own.woke = entry;
    own.last = entry;
    own.overdue = false;
  };
};

function pulseOf(side: Role, last: Entry): Pulse {
  return { side, last, overdue: false, woke: undefined };
}
