/** Keeps the traffic around each finding, and lets the rest go. */
import { fieldsOf } from "../../protocols/message.ts";
import type { StoredEntry } from "../../link/transcript-format.ts";
import { Transcript } from "../../link/transcript.ts";
import { VirtualClock } from "../../link/virtual-clock.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { sizeOf, type Placed } from "./entries.ts";

const BEFORE = 8;
const AFTER = 3;
/** Of the earlier messages about the same order. */
const RELATED = 4;
/** The traffic is looked through once this much more has been judged. */
const STRIDE = { entries: 256, bytes: 4 * 2 ** 20 };
/** A longer frame is in the finding itself, if it is the one at fault. */
const LONGEST_FRAME = 16 * 2 ** 10;

export interface Excerpt {
  readonly culprit: Placed;
  readonly entries: readonly Placed[];
}

function orderIds(entry: Placed): unknown[] {
  const message = entry.event === "frame" ? entry.frame.message : undefined;
  if (!message) return [];
  const { ClOrdID, OrigClOrdID } = fieldsOf(message);
  return [ClOrdID, OrigClOrdID].filter(Boolean);
}

export class Excerpts {
  private readonly kept = new Map<number, Excerpt>();
  private older: Placed[] = [];
  private newer: Placed[] = [];
  private size = 0;

  /** `faulty` gives the numbers of the entries that findings cite. */
  constructor(private readonly faulty: () => readonly number[]) {}

  add(entry: Placed): void {
    this.newer.push(entry);
    this.size += sizeOf(entry);
    if (this.newer.length >= STRIDE.entries || this.size >= STRIDE.bytes) this.collect();
  }

  /** An entry is looked at twice, so that its excerpt has what followed it too. */
  collect(): void {
    const recent = [...this.older, ...this.newer];
    for (const n of this.faulty()) {
      const culprit = recent.find((entry) => entry.n === n && entry.event !== "hole");
      if (culprit) this.keep(culprit, recent);
    }
    [this.older, this.newer, this.size] = [this.newer, [], 0];
  }

  of(n: number | undefined): Excerpt | undefined {
    return n === undefined ? undefined : this.kept.get(n);
  }

  private keep(culprit: Placed, recent: readonly Placed[]): void {
    const known = [...new Set([...(this.kept.get(culprit.n)?.entries ?? []), ...recent])].sort((a, b) => a.n - b.n);
    const own = known.filter((entry) => entry.connection === culprit.connection && sizeOf(entry) <= LONGEST_FRAME);
    const [before, after] = [own.filter(({ n }) => n < culprit.n), own.filter(({ n }) => n >= culprit.n)];
    const ids = orderIds(culprit);
    const related = before.slice(0, -BEFORE).filter((entry) => orderIds(entry).some((id) => ids.includes(id)));
    const entries = [...related.slice(0, RELATED), ...before.slice(-BEFORE), ...after.slice(0, AFTER + 1)];
    this.kept.set(culprit.n, { culprit, entries });
  }
}

/** Excerpts as one transcript, with secrets masked and a mark for each gap. */
export function transcriptOf(protocol: Protocol, excerpts: readonly Excerpt[]): StoredEntry[] {
  const transcript = new Transcript(protocol, new VirtualClock(), () => undefined);
  const record = transcript.recorder();
  const all = new Set(excerpts.flatMap(({ entries }) => entries));
  // Each entry brings its own number, time and connection.
  for (const entry of [...all].sort((a, b) => a.n - b.n)) if (entry.event !== "hole") record(entry.from, entry);
  return transcript.stored().flatMap((entry, index, stored): StoredEntry[] => {
    const n = (stored[index - 1]?.n ?? 0) + 1;
    return entry.n > n ? [{ n, at: entry.at, event: "omitted", count: entry.n - n }, entry] : [entry];
  });
}
