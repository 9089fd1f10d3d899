/** The OMS synchronises only what was announced, sparingly, and never from beyond what it has been sent. */
import { say } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { indexOf, isIndexed, streamKey, streamsOf, type SyncGroup } from "../../protocols/message.ts";
import { perConnection, type Rule } from "../rule.ts";

interface Session {
  announced?: ReadonlySet<string>;
  /** Syncs sent before the announcement, from memory of an earlier one. They are judged when it comes. */
  early: { readonly entry: FrameEntry; readonly group: SyncGroup }[];
  /** How often each stream was asked for since anything happened that could call for it. */
  readonly asked: Map<string, number>;
  readonly next: Map<string, bigint>;
}

/** One sync to start a stream; two more are put down to caution, and a further one to a timer. */
const SYNCS_EXCUSED = 3;
const EARLY_KEPT = 1000;

export const syncRules: Rule = ({ check, protocol }) => {
  /** For each stream, the highest index that the OMS can have had. */
  const sent = new Map<string, bigint>();
  /** The streams of which nothing has been missed since their last sync or report. */
  const followed = new Set<string>();
  const sessions = perConnection<Session>(() => ({ early: [], asked: new Map(), next: new Map() }));

  function reached(key: string, index: bigint): void {
    followed.add(key);
    if (index > (sent.get(key) ?? 0n)) sent.set(key, index);
  }

  function checkAnnounced(entry: FrameEntry, group: SyncGroup, announced: ReadonlySet<string>): void {
    check("sync.all", entry, announced.has(streamKey(group)), () => ({
      expected: say("a sync for announced streams only", "只同步已推送的报告流"),
      received: say(`a sync for stream ${streamKey(group)}`, `报告流 ${streamKey(group)} 的同步请求`),
    }));
  }

  function checkSync(entry: FrameEntry, group: SyncGroup, session: Session): void {
    const key = streamKey(group);
    if (session.announced) checkAnnounced(entry, group, session.announced);
    else if (session.early.length < EARLY_KEPT) session.early.push({ entry, group });

    const { indexLimit } = protocol.streams;
    const inRange = check(
      "sync.index-limit",
      entry,
      group.BeginReportIndex > 0n && group.BeginReportIndex < indexLimit,
      () => ({
        expected: say(
          `an index from 1 to ${indexLimit - 1n} for stream ${key}`,
          `报告流 ${key} 的起始序号为 1 至 ${indexLimit - 1n}`,
        ),
        received: say(`a sync from ${group.BeginReportIndex}`, `从 ${group.BeginReportIndex} 开始的同步请求`),
      }),
    );
    if (!inRange) return;

    const times = (session.asked.get(key) ?? 0) + 1;
    session.asked.set(key, times);
    check("sync.sparing", entry, times <= SYNCS_EXCUSED, () => ({
      expected: say("one sync for a stream, unless something goes wrong with it", "没有异常时，每个报告流只同步一次"),
      received: say(`sync number ${times} for stream ${key}`, `报告流 ${key} 的第 ${times} 次同步请求`),
    }));

    if (!followed.has(key)) return reached(key, group.BeginReportIndex - 1n);
    const had = sent.get(key) ?? 0n;
    check("recovery.no-gap", entry, group.BeginReportIndex <= had + 1n, () => ({
      expected: say(
        `a sync from ${had + 1n} or earlier for stream ${key}`,
        `报告流 ${key} 从 ${had + 1n} 或更早的序号开始同步`,
      ),
      received: say(`a sync from ${group.BeginReportIndex}`, `从 ${group.BeginReportIndex} 开始的同步请求`),
    }));
  }

  return (entry) => {
    const session = sessions(entry);
    if (entry.event === "hole" || entry.event === "garbage") {
      // Reports may have been sent unseen, and so may what calls for a sync.
      followed.clear();
      session.asked.clear();
    }
    if (entry.event !== "frame") return;
    const { message } = entry.frame;

    if (entry.from === "oms") {
      if (message.kind === "sync") for (const group of message.Groups) checkSync(entry, group, session);
    } else if (message.kind === "streamInfo") {
      const announced = new Set(streamsOf(message).map(streamKey));
      session.announced = announced;
      for (const early of session.early.splice(0)) checkAnnounced(early.entry, early.group, announced);
      session.asked.clear();
    } else if (message.kind === "platformState") {
      session.asked.clear();
    } else if (message.kind === "syncReply") {
      const refused = message.Groups.filter(({ RejReason }) => RejReason !== protocol.streams.success);
      for (const group of refused) session.asked.delete(streamKey(group));
    } else if (isIndexed(message) || message.kind === "endOfStream") {
      const key = streamKey(message);
      const index = indexOf(message);
      if (index !== (session.next.get(key) ?? index)) session.asked.delete(key);
      session.next.set(key, index + 1n);
      reached(key, index);
    }
  };
};
