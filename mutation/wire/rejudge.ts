/**
 * There are too many fields to spend a play on each. So a case is played once, and its traffic is put to the always-on
 * rules again and again, with one frame of each context changed. A mutant is caught if a rule objects to its very field
 * in its very frame, or finds that repeat unlike its original.
 */
import { getOrMake } from "../../harness/base/maps.ts";
import { Frame } from "../../harness/link/frame.ts";
import type { Entry } from "../../harness/link/transcript.ts";
import { Judge } from "../../harness/rules/judge.ts";
import type { Requirement } from "../../harness/rules/requirements.ts";
import type { Evidence } from "../../harness/rules/rule.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { Role } from "../../harness/wire/schema.ts";
import type { Catches } from "../catches.ts";
import { playWith, type Subject } from "../play.ts";
import { labelOf, type Reach } from "../search.ts";
import { byTheirPrefix, contextOf, partsOf, prefixOf, Sendings, withChanges } from "./frames.ts";

type Objection = (account: { requirement: Requirement }, entry: Entry, explain: () => Evidence) => void;

interface Recording {
  readonly entries: readonly Entry[];
  /** By a mutant's prefix, the entry in which the peer first sent such a message. */
  readonly firsts: ReadonlyMap<string, Entry>;
  newJudge(onObjection: Objection): Judge;
}

/** The rules that compare a report or a request with its first sending. */
const OF_REPEATS: readonly string[] = ["stream.replay", "duplicate.avoid"];

/** Each mutant is tried on the first case that reaches it. What this leaves uncaught is still to be played. */
export async function rejudgeEach(
  subject: Subject,
  reaches: readonly Reach[],
  names: readonly string[],
  catches: Catches,
): Promise<void> {
  let waiting = names.filter((name) => !catches.has(name));
  for (const { planned, reached } of reaches) {
    const due = waiting.filter((name) => reached.has(name));
    waiting = waiting.filter((name) => !reached.has(name));
    await rejudge(subject, planned, due, catches);
  }
}

async function rejudge(subject: Subject, planned: PlannedCase, names: string[], catches: Catches): Promise<void> {
  if (names.length === 0) return;
  const recording = await record(subject, planned);
  // A changed first sending would make its replay look wrong, so the two are never changed together.
  for (const again of [false, true]) {
    const waiting = [...byTheirPrefix(names.filter((name) => name.includes(" again ") === again)).values()];
    while (waiting.some((left) => left.length > 0)) {
      const round = waiting.flatMap((left) => left.splice(0, 1));
      for (const [name, requirement] of objections(recording, round, again)) {
        catches.add(name, `${labelOf(subject)} ${subject.role} ${planned.id}, judged again: ${requirement}`);
      }
    }
  }
}

async function record(subject: Subject, planned: PlannedCase): Promise<Recording> {
  const { protocol, role } = subject;
  const entries: Entry[] = [];
  let [toleranceMs, startedAt] = [0, 0];

  const run: PlannedCase["run"] = (runtime) => {
    const { judge, profile, clock } = runtime;
    const watch = judge.watch.bind(judge);
    [toleranceMs, startedAt] = [profile.timing.toleranceMs, clock.wall()];
    judge.watch = (entry) => {
      watch(entry);
      if (entry.event !== "hole") entries.push(entry);
    };
    return planned.run(runtime);
  };
  await playWith(subject, { ...planned, run }, (parts) => parts);

  const newJudge: Recording["newJudge"] = (onObjection) => {
    const judge = new Judge(protocol, [role], toleranceMs, false, startedAt);
    // Its own record folds breaches that are alike, and so loses their frames.
    Reflect.set(judge, "blame", onObjection);
    return judge;
  };
  return { entries, firsts: firstsIn(entries, role), newJudge };
}

/** A frame that was lost with its connection is not here, so the rules take its repeat for a first sending. */
function firstsIn(entries: readonly Entry[], role: Role): Map<string, Entry> {
  const sendings = new Sendings();
  const firsts = new Map<string, Entry>();
  for (const entry of entries) {
    if (entry.event !== "frame" || entry.from !== role) continue;
    const again = sendings.isRepeat(entry.frame, entry.connection !== entries[0]?.connection);
    getOrMake(firsts, prefixOf(contextOf(entry.frame, role).own, again), () => entry);
  }
  return firsts;
}

/** For each of these mutants that is caught, the requirement that it breaks. */
function objections(recording: Recording, names: readonly string[], again: boolean): Map<string, string> {
  const carriers = new Map(names.map((name) => [recording.firsts.get(partsOf(name).prefix), name]));
  carriers.delete(undefined);
  const found = new Map<string, string>();
  let current: { readonly entry: Entry; readonly frame: Frame; readonly name: string } | undefined;
  const judge = recording.newJudge(({ requirement: { id } }, entry, explain) => {
    if (entry !== current?.entry) return;
    const { field } = explain();
    // A rule may name a group as a whole.
    const { path } = partsOf(current.name);
    const named = field !== undefined && [path, path.replace(/\[.*/, "")].includes(current.frame.pathOf(field));
    if (named || (again && OF_REPEATS.includes(id))) found.set(current.name, id);
  });

  for (const entry of recording.entries) {
    if (carriers.size === 0) break;
    const name = carriers.get(entry);
    carriers.delete(entry);
    if (name === undefined || entry.event !== "frame") {
      judge.watch(entry);
      continue;
    }
    const frame = new Frame(entry.frame.protocol, withChanges(entry.frame, [partsOf(name).path]), entry.from);
    current = { entry: { ...entry, frame }, frame, name };
    judge.watch(current.entry);
  }
  return found;
}
