/** How far each report stream has come, and what the session has asked of it. The rules judge each index and replay. */
import { say, verbatim } from "../../base/wording.ts";
import {
  isMisread,
  streamKey,
  type Notice,
  type Report,
  type StreamId,
  type SyncGroup,
  type SyncReply,
} from "../../protocols/message.ts";
import { cites } from "../../protocols/protocol.ts";
import type { Findings, Flaw } from "./flaw.ts";

interface Stream {
  /** The lowest and the highest index that we have had. */
  first: bigint | undefined;
  highest: bigint;
  /** The highest that the gateway says it has. */
  promised: bigint;
  /** The next that this session is to be sent. */
  next: bigint | undefined;
  repliesDue: number;
  /** Of those, the ones that are to be refusals, which leave the stream as it was. */
  refusalsDue: number;
}

export class Streams {
  private readonly all = new Map<string, Stream>();

  constructor(private readonly findings: Findings) {}

  range(id: StreamId): { readonly first: bigint | undefined; readonly highest: bigint } {
    return this.of(id);
  }

  asked(group: SyncGroup, announced: boolean): void {
    const stream = this.of(group);
    if (announced && group.BeginReportIndex > 0n) stream.next = group.BeginReportIndex;
    else stream.refusalsDue++;
    if (cites(this.findings.protocol, "sync.reply")) stream.repliesDue++;
  }

  answered(reply: SyncReply, closed: boolean): void {
    const { success } = this.findings.protocol.streams;
    for (const group of reply.Groups) {
      const stream = this.of(group);
      stream.repliesDue = Math.max(stream.repliesDue - 1, 0);
      if (stream.refusalsDue > 0 && (group.RejReason !== success || stream.next === undefined)) {
        stream.refusalsDue--;
        continue;
      }
      // After the close, the highest index may be that of the end of stream.
      stream.promised = (group.EndReportIndex ?? 0n) - (closed ? 1n : 0n);
      if (group.RejReason === success) continue;
      const name = streamKey(group);
      const expected = say(`RejReason ${success} for stream ${name}`, `报告流 ${name} 的 RejReason 为 ${success}`);
      this.findings.add({
        requirement: "sync.reply",
        expected,
        received: verbatim(`RejReason ${group.RejReason}`),
        about: reply,
      });
    }
  }

  /** `new` the first time, `replayed` if it is the one that a sync is waiting for. */
  heard(report: Report | Notice): "new" | "replayed" | "stale" {
    const [stream, index] = [this.of(report), report.ReportIndex];
    const awaited = index === stream.next;
    if (isMisread(report, stream.next)) return "stale";
    if (awaited) stream.next = index + 1n;
    if (index <= stream.highest) return awaited ? "replayed" : "stale";
    stream.first ??= index;
    stream.highest = index;
    return "new";
  }

  disconnected(): void {
    const unsynced = { next: undefined, repliesDue: 0, refusalsDue: 0, promised: 0n };
    for (const stream of this.all.values()) Object.assign(stream, unsynced);
  }

  /** How many reports are still to be sent again. */
  get backlog(): bigint {
    const behind = [...this.all.values()].map(({ next, highest }) =>
      next && next <= highest ? highest - next + 1n : 0n,
    );
    return behind.reduce((sum, count) => sum + count, 0n);
  }

  awaitedReply(): Flaw | undefined {
    for (const [name, { repliesDue }] of this.all) {
      if (repliesDue === 0) continue;
      const expected = say(`an answer to the sync of stream ${name}`, `报告流 ${name} 的序号同步响应`);
      return { requirement: "sync.reply", expected };
    }
    return undefined;
  }

  awaitedReport(): Flaw | undefined {
    for (const [name, { next, highest, promised }] of this.all) {
      if (next === undefined || (next > highest && next > promised)) continue;
      const expected = say(
        `report ${next} of stream ${name}, after a sync`,
        `同步之后，报告流 ${name} 的第 ${next} 条回报`,
      );
      return { requirement: "sync.from-index", expected };
    }
    return undefined;
  }

  private of(id: StreamId): Stream {
    const key = streamKey(id);
    let stream = this.all.get(key);
    if (!stream) {
      stream = { first: undefined, highest: 0n, promised: 0n, next: undefined, repliesDue: 0, refusalsDue: 0 };
      this.all.set(key, stream);
    }
    return stream;
  }
}
