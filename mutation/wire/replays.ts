/**
 * Most replays come late in a long day, too late to spend a play on each mutant. So each replayed report carries a
 * mutant of its own, which is caught if the rule on replays objects to that very frame. That rule compares a report
 * with its first sending and nothing else, so one mutant cannot be taken for another.
 */
import { isIndexed } from "../../harness/protocols/message.ts";
import type { Judge } from "../../harness/rules/judge.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { Catches } from "../catches.ts";
import { playWith, type Subject } from "../play.ts";
import { labelOf, type Reach } from "../search.ts";
import { filtering, partsOf, prefixOf, withChanges, type Filter } from "./frames.ts";
import { byTheirPrefix } from "./mutator.ts";

/** What this leaves uncaught is still to be played alone. */
export async function sweepReplays(
  subject: Subject,
  reaches: readonly Reach[],
  names: readonly string[],
  catches: Catches,
): Promise<void> {
  const waiting = new Set(names.filter((name) => name.includes(" again ") && !catches.has(name)));
  for (const { planned, reached } of reaches) {
    for (let more = true; more;) {
      const due = [...waiting].filter((name) => reached.has(name));
      const objections = due.length > 0 ? await sweep(subject, planned, due) : new Map<string, boolean>();
      for (const [name, objected] of objections) {
        waiting.delete(name);
        if (objected) catches.add(name, `${labelOf(subject)} ${subject.role} ${planned.id}, failed: stream.replay`);
      }
      more = objections.size > 0;
    }
  }
}

/** For each mutant whose frame was judged, whether the rule objected. */
async function sweep(subject: Subject, planned: PlannedCase, names: readonly string[]): Promise<Map<string, boolean>> {
  const byPrefix = byTheirPrefix(names);
  const carried = new Map<string, string>();
  const objections = new Map<string, boolean>();
  const { header } = subject.protocol.codec;

  const filter: Filter = (frame, context, again) => {
    const due = again && isIndexed(frame.message) ? byPrefix.get(prefixOf(context, true)) : undefined;
    if (!due?.length) return frame.bytes;
    // A report that has lost its place would spoil the judging of the next.
    const place = [...Object.keys(header), ...["Pbu", "SetID", "ReportIndex"].map((name) => frame.pathOf(name))];
    const at = due.findIndex((name) => !place.includes(partsOf(name).path));
    const [name] = at < 0 ? [] : due.splice(at, 1);
    if (name === undefined) return frame.bytes;
    const bytes = withChanges(frame, [partsOf(name).path]);
    carried.set(bytes.toString("latin1"), name);
    return bytes;
  };

  const run: PlannedCase["run"] = (runtime) => {
    const { judge } = runtime;
    const watch = judge.watch.bind(judge);
    judge.watch = (entry) => {
      const name = entry.event === "frame" ? carried.get(entry.frame.bytes.toString("latin1")) : undefined;
      if (name === undefined) return watch(entry);
      const before = objectionsOf(judge);
      watch(entry);
      objections.set(name, objectionsOf(judge) > before);
    };
    return planned.run(runtime);
  };

  await playWith(subject, { ...planned, run }, filtering(subject.protocol, subject.role, filter));
  return objections;
}

function objectionsOf({ breaches }: Judge): number {
  return breaches.reduce((sum, { requirement, count }) => sum + (requirement === "stream.replay" ? count : 0), 0);
}
