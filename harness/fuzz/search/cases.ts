/** A property as a case. */
import { causeWording } from "../../base/errors.ts";
import { say, type Wording } from "../../base/wording.ts";
import { cite, type WireProtocol } from "../../protocols/wire-protocol.ts";
import type { CodecUnderTest } from "../under-test.ts";
import { isChosen, UNDECLARED, unproven, UNSPLIT, type CodecCase, type Ending } from "../case.ts";
import { saveVector } from "../vectors/corpus.ts";
import { properties, type Property } from "./properties.ts";
import { chapters } from "../requirements.ts";
import type { Found } from "../check/flaw.ts";
import { search, shrink } from "./search.ts";

export interface Effort {
  readonly seed: number;
  /** Inputs for each case, in place of its own default. */
  readonly runs?: number;
  /** In place of `runs`: seconds, for all the chosen cases together. */
  readonly time?: number;
  /** The starts of the ids of the chosen cases. */
  readonly only?: readonly string[];
  /** The folder in which failures are kept. */
  readonly corpus?: string;
  /** A case ends with the round in which it first fails, and so may miss other bugs. */
  readonly stopsAtFailure?: boolean;
}

export function fuzzCases(wire: WireProtocol, effort: Effort): CodecCase[] {
  const citation = chapters(wire).en;
  const deadline = sharing(effort);
  return properties.map((property) => {
    const { id, requirement } = property;
    return { id, requirement, citation, run: (tested) => fuzz(tested, property, effort, deadline(tested, property)) };
  });
}

async function fuzz(
  tested: CodecUnderTest,
  property: Property,
  { seed, runs, corpus, stopsAtFailure }: Effort,
  end?: number,
): Promise<Ending> {
  const { wire, causes, kept } = tested;
  if (property.over(tested).length === 0) return UNDECLARED;
  if (property.requirement === "codec.split" && !tested.scope.split) return UNSPLIT;
  const enough = (drawn: number, hasFailed: boolean): boolean =>
    (hasFailed && stopsAtFailure) || (end ? performance.now() >= end : drawn >= (runs ?? property.runs));
  const { drawn, tried, found } = await search(tested, property, seed, enough);
  if (!found.some(({ flaw }) => flaw.level === "must") && (tried === 0 || tested.halted)) return unproven(tested);

  const shrunk: Found[] = [];
  for (const each of found) {
    const key = causes.keyOf(each.flaw);
    if (kept.has(key)) continue;
    kept.add(key);
    shrunk.push(await shrink(tested, property, each));
  }
  const failures = shrunk.filter(({ flaw }) => flaw.level === "must");
  const [first] = [...failures, ...found];
  return {
    found: [...shrunk, ...found],
    inputs: tried,
    flags: (end ?? runs) ? ["--runs", String(drawn)] : [],
    citation: first && citationOf(wire, first),
    note: corpus && failures.length > 0 ? save(wire, corpus, property.id, failures) : undefined,
  };
}

function citationOf(wire: WireProtocol, { probe }: Found): string {
  return probe.schema ? cite(wire, probe.schema.section) : chapters(wire).en;
}

function save(wire: WireProtocol, corpus: string, caseId: string, failures: readonly Found[]): Wording {
  try {
    const paths = failures.map((found) => saveVector(wire, corpus, caseId, citationOf(wire, found), found));
    const listed = [...new Set(paths)].join(", ");
    return say(`saved as ${listed}`, `已保存为 ${listed}`);
  } catch (error) {
    const { en, zh } = causeWording(error);
    return say(`not saved in ${corpus}: ${en}`, `未能保存到 ${corpus}：${zh}`);
  }
}

/** Gives each case its share of the time that is left, as a deadline in the milliseconds of `performance.now`. */
function sharing({ time, only }: Effort): (tested: CodecUnderTest, property: Property) => number | undefined {
  let end: number | undefined;
  return (tested, property) => {
    if (time === undefined) return undefined;
    const now = performance.now();
    end ??= now + time * 1000;
    const later = properties.slice(properties.indexOf(property) + 1);
    return (
      now + (end - now) / (1 + later.filter(({ id, over }) => isChosen(id, only) && over(tested).length > 0).length)
    );
  };
}
