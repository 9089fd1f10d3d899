/** A property as a case. */
import { causeOf } from "../../base/errors.ts";
import { cite, type WireProtocol } from "../../protocols/wire-protocol.ts";
import type { CodecUnderTest } from "../under-test.ts";
import { isChosen, UNDECLARED, unproven, UNSPLIT, type CodecCase, type Ending } from "../case.ts";
import { saveVector } from "../vectors/corpus.ts";
import { properties, type Property } from "./properties.ts";
import { chapters } from "../requirements.ts";
import { search } from "./search.ts";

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
  { seed, runs, corpus }: Effort,
  end?: number,
): Promise<Ending> {
  const { wire } = tested;
  if (property.over(tested).length === 0) return UNDECLARED;
  if (property.requirement === "codec.split" && !tested.scope.split) return UNSPLIT;
  const enough = (drawn: number): boolean => (end ? performance.now() >= end : drawn >= (runs ?? property.runs));
  const { drawn, tried, found } = await search(tested, property, seed, enough);

  const flags = (end ?? runs) ? ["--runs", String(drawn)] : [];
  if (found?.flaw.level !== "must" && (tried === 0 || tested.halted)) return unproven(tested);
  if (!found) return { flags };
  const citation = found.probe.schema ? cite(wire, found.probe.schema.section) : chapters(wire).en;
  if (!corpus || found.flaw.level !== "must") return { found, flags, citation };
  try {
    return { found, flags, citation, note: `saved as ${saveVector(wire, corpus, property.id, citation, found)}` };
  } catch (error) {
    return { found, flags, citation, note: `not saved in ${corpus}: ${causeOf(error)}` };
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
