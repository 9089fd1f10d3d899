/** The gateway sends each report stream from where it was asked to, in order, and the same every time. */
import { getOrMake } from "../../base/maps.ts";
import { joined, OR, phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { indexOf, isIndexed, isMisread, streamKey, streamsOf } from "../../protocols/message.ts";
import type { EndOfStream, Notice, Report, SyncReplyGroup } from "../../protocols/message.ts";
import { Fingerprints } from "./fingerprint.ts";
import { perConnection, type RuleContext, type Rule } from "../rule.ts";

/** A stream over the whole day. */
interface Stream {
  highest: bigint;
  end?: bigint;
  readonly fingerprints: Fingerprints;
}

/** A stream on one connection. */
interface Delivery {
  next?: bigint;
  /** Starting points that were asked for and have not been reached. Until one is, earlier reports may still come. */
  asked: bigint[];
}

interface Session {
  /** No sync can have been missed. */
  whole: boolean;
  announced?: ReadonlySet<string>;
  readonly deliveries: Map<string, Delivery>;
}

/** A peer that asks more often than this without being served is not remembered in full. */
const MOST_ASKED = 64;

export const streamRules: Rule = (context) => {
  const streams = new Map<string, Stream>();
  const sessions = perConnection<Session>((whole) => ({ whole, deliveries: new Map() }));

  return (entry) => {
    const session = sessions(entry);
    if (entry.event === "hole") {
      session.whole = false;
      for (const delivery of session.deliveries.values()) delivery.next = undefined;
    }
    if (entry.event !== "frame") return;
    const { message } = entry.frame;

    if (entry.from === "oms") {
      if (message.kind !== "sync") return;
      for (const group of message.Groups) {
        ask(deliveryOf(session, streamKey(group)), group.BeginReportIndex);
      }
    } else if (message.kind === "streamInfo") {
      session.announced = new Set(streamsOf(message).map(streamKey));
    } else if (message.kind === "syncReply") {
      for (const group of message.Groups) checkReply(context, entry, group, session, streams.get(streamKey(group)));
    } else if (isIndexed(message) || message.kind === "endOfStream") {
      const key = streamKey(message);
      if (message.kind === "notice" && isMisread(message, awaitedOn(session.deliveries.get(key), message))) return;
      let stream = streams.get(key);
      if (!stream) {
        stream = { highest: 0n, fingerprints: new Fingerprints() };
        streams.set(key, stream);
      }
      if (session.announced) {
        context.check("stream.own", entry, session.announced.has(key), () => ({
          expected: say("a PBU and partition that were announced", "已推送的 PBU 和分区"),
          received: phrase("stream {0} in {1}", "报告流 {0}，见 {1}", key, entry.frame.describe()),
          field: "SetID",
        }));
      }
      const delivery = deliveryOf(session, key);
      if (message.kind === "endOfStream") checkEnd(context, entry, message, lastSent(session, delivery), stream);
      else checkReport(context, entry, message, stream, checkIndex(context, entry, message, session, delivery));
    }
  };
};

function deliveryOf({ deliveries }: Session, key: string): Delivery {
  return getOrMake(deliveries, key, () => ({ asked: [] }));
}

/** The notice's own index, if that is next or begins what was asked for. */
function awaitedOn(delivery: Delivery | undefined, { ReportIndex }: Notice): bigint | undefined {
  return delivery?.asked.includes(ReportIndex) ? ReportIndex : delivery?.next;
}

function ask(delivery: Delivery, begin: bigint): void {
  delivery.asked = [...delivery.asked.slice(-MOST_ASKED), begin];
}

function checkReply(
  context: RuleContext,
  entry: FrameEntry,
  group: SyncReplyGroup,
  session: Session,
  stream?: Stream,
): void {
  const { BeginReportIndex: begin, EndReportIndex: end } = group;
  const delivery = deliveryOf(session, streamKey(group));
  if (group.RejReason !== context.protocol.streams.success) {
    return void delivery.asked.splice(delivery.asked.indexOf(begin), 1);
  }
  // The reply stands for a sync that was not seen.
  if (!session.whole && !delivery.asked.includes(begin)) ask(delivery, begin);
  if (end !== undefined && stream) {
    context.check("sync.end-index", entry, end >= stream.highest, () => ({
      expected: say(
        `EndReportIndex ${stream.highest} or more for stream ${streamKey(group)}, which has sent that report`,
        `报告流 ${streamKey(group)} 的 EndReportIndex 不小于 ${stream.highest}，因为该回报已推送`,
      ),
      received: verbatim(`EndReportIndex ${end}`),
    }));
  }
}

function checkIndex(
  { check }: RuleContext,
  entry: FrameEntry,
  report: Report | Notice,
  session: Session,
  delivery: Delivery,
): boolean {
  const index = report.ReportIndex;
  const { next, asked } = delivery;
  const expected = next ?? asked[0];
  delivery.next = index + 1n;
  if (session.whole) {
    check("sync.first", entry, expected !== undefined, () => ({
      expected: say(
        `nothing on stream ${streamKey(report)}, which this session has not synchronised`,
        `报告流 ${streamKey(report)} 在本会话尚未同步，不应推送`,
      ),
    }));
  }
  const restart = index === next ? -1 : asked.indexOf(index);
  if (restart >= 0) delivery.asked = asked.slice(restart + 1);
  // Where something was missed, the stream may have been under way already.
  if (expected === undefined || (next === undefined && restart < 0 && !session.whole)) return true;
  return check("stream.index", entry, index === next || restart >= 0, () => ({
    expected: phrase(
      "{0}: ReportIndex {1} next on stream {2}",
      "{0}：报告流 {2} 的下一条为 ReportIndex {1}",
      index < expected ? say("no repeat", "不重复") : say("no gap", "不缺失"),
      expected,
      streamKey(report),
    ),
    field: "ReportIndex",
    hint: index > expected ? missing(expected, index - 1n) : undefined,
  }));
}

function missing(first: bigint, last: bigint): Wording {
  if (first === last) return say(`Report ${first} is missing.`, `缺少第 ${first} 号回报。`);
  return say(`Reports ${first} to ${last} are missing.`, `缺少第 ${first} 至 ${last} 号回报。`);
}

function checkReport(
  { check }: RuleContext,
  entry: FrameEntry,
  report: Report | Notice,
  stream: Stream,
  inTurn: boolean,
): void {
  const index = report.ReportIndex;
  if (stream.end !== undefined) {
    check("end.final", entry, index <= stream.end, () => ({
      expected: say(
        `no report after the end of stream ${streamKey(report)}`,
        `报告流 ${streamKey(report)} 结束后不再有回报`,
      ),
      field: "ReportIndex",
    }));
  }
  // One that is out of turn has been blamed for that, and its index cannot be trusted.
  if (!inTurn) return;
  const same = stream.fingerprints.matches(index, report);
  if (same !== undefined)
    check("stream.replay", entry, same, () => ({
      expected: say(`report ${index} as it was first sent`, `第 ${index} 条回报与首次推送时相同`),
    }));
  if (index > stream.highest) stream.highest = index;
}

/** The index of a stream's last report, which is known only if this connection has just had it. */
function lastSent({ whole }: Session, { next, asked }: Delivery): bigint | undefined {
  if (next !== undefined) return asked.length === 0 ? next - 1n : undefined;
  return whole && asked.length === 1 && asked[0] === 1n ? 0n : undefined;
}

/** Unless the last report is `known`, there is only a floor. */
function checkEnd(
  context: RuleContext,
  entry: FrameEntry,
  end: EndOfStream,
  known: bigint | undefined,
  stream: Stream,
): void {
  const index = indexOf(end);
  const { endTakesIndex } = context.protocol.streams;
  const taken = endTakesIndex === undefined ? [0n, 1n] : [endTakesIndex ? 1n : 0n];
  const holds = known === undefined ? index >= stream.highest + taken[0]! : taken.includes(index - known);
  context.check("end.index", entry, holds, () => {
    const indexes = joined(
      taken.map((step) => verbatim((known ?? stream.highest) + step)),
      OR,
    );
    const bound = known === undefined ? say(" at least", " 或更大") : "";
    return {
      expected: phrase("EndReportIndex {0}{1}", "EndReportIndex {0}{1}", indexes, bound),
      field: "EndReportIndex",
    };
  });
  const lastReport = endTakesIndex ? index - 1n : index;
  context.check("end.final", entry, (stream.end ?? lastReport) === lastReport, () => ({
    expected: say(
      `the same end of stream ${streamKey(end)} as before`,
      `报告流 ${streamKey(end)} 的结束消息与此前相同`,
    ),
    field: "EndReportIndex",
  }));
  stream.end ??= lastReport;
}
