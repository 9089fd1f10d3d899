/** Plays one case against a reference peer that has some mutants, on the virtual clock and under `--strict`. */
import { messageOf } from "../harness/base/errors.ts";
import type { Protocol } from "../harness/protocols/protocol.ts";
import type { PlannedCase } from "../harness/scenario/case.ts";
import type { CaseResult } from "../harness/scenario/result.ts";
import type { Mutation } from "../harness/simulator/faults/mutations.ts";
import type { Role } from "../harness/wire/schema.ts";
import { inMemory } from "../suites/testing/in-memory.ts";
import type { CleanRun } from "./progress.ts";

export interface MutatedPeer {
  readonly mutation: Mutation;
  /** Once the case is over: which of its mutants were reached. For a peer that has none, all that could have been. */
  reached(): ReadonlySet<string>;
  /** Those of them that changed nothing, if it can tell. */
  idle?(): ReadonlySet<string>;
  /** How many switches it passed. */
  calls?(): number;
}

export interface Mutator {
  mutate(planned: PlannedCase, names: readonly string[], cleanCalls: number): MutatedPeer | Promise<MutatedPeer>;
}

/** One side of one edition, and the means to mutate it. */
export interface Subject {
  readonly protocol: Protocol;
  readonly role: Role;
  readonly mutator: Mutator;
}

export interface Played extends CleanRun {
  /** Why the peer would not be certified, if it would not. */
  readonly caught: string | undefined;
}

/** No mutant holds a limit that only the full counts would pass. */
const VOLUME = { orders: 200, reports: 300 };
const YEAR_MS = 365 * 86_400_000;

let unhandled: unknown;
process.on("unhandledRejection", (error) => {
  unhandled = error;
});

/** A case that grows past `mostSize` is stopped there, and has caught nothing. */
export async function play(
  subject: Subject,
  planned: PlannedCase,
  names: readonly string[],
  cleanCalls = Infinity,
  mostSize = Infinity,
): Promise<Played> {
  const peer = await subject.mutator.mutate(planned, names, cleanCalls);
  const { caught, size } = await playWith(subject, untilFirstBreach(planned, mostSize), peer.mutation);
  return {
    caught: size > mostSize ? undefined : caught,
    size,
    reached: peer.reached(),
    idle: peer.idle?.() ?? new Set(),
    calls: peer.calls?.() ?? 0,
  };
}

export async function playWith(
  { protocol, role }: Subject,
  planned: PlannedCase,
  mutation: Mutation,
): Promise<Pick<Played, "caught" | "size">> {
  const { runCases } = inMemory(protocol, role, { mutation, strict: true, volume: VOLUME });
  unhandled = undefined;
  const records = await runCases([planned]).catch((error: unknown) => {
    unhandled = error;
    return [];
  });
  const result = records[0]?.result;
  const caught = result && unhandled === undefined ? objectionIn(result) : `the peer crashed: ${messageOf(unhandled)}`;
  return { caught, size: sizeOf(result?.depth) };
}

function sizeOf(depth: CaseResult["depth"]): number {
  return depth ? depth.orders + depth.reports : 0;
}

/** A certificate can be had with a case that does not apply, or with a `should` that did not run. */
function objectionIn({ status, level, reason }: CaseResult): string | undefined {
  const objects = status === "failed" || status === "error" || (status === "not-run" && level === "must");
  return objects ? `${status}: ${reason}` : undefined;
}

function untilFirstBreach(planned: PlannedCase, mostSize: number): PlannedCase {
  return {
    ...planned,
    run(runtime) {
      const { judge, counted } = runtime;
      const over = runtime.watch(() => judge.breaches.length > 0 || sizeOf(counted.depth) > mostSize, YEAR_MS);
      const stop = (): void => runtime.abort(new Error("The case was cut short"));
      over.then(stop, stop);
      return planned.run(runtime);
    },
  };
}
