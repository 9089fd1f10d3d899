/** What a run finds: the content of `result.json`. */
import type { Language, Wording } from "../base/wording.ts";
import type { EditionTag } from "../protocols/edition-label.ts";
import type { Breach, Level } from "../rules/breach.ts";
import type { Certificate } from "./certificate.ts";
import type { Depth } from "./depth.ts";
import type { Reasoned } from "./reason.ts";
import type { Role } from "../wire/schema.ts";

export const RESULT_FORMAT = 1;

export type Status = "passed" | "failed" | "warned" | "not-run" | "not-applicable" | "error";
export type Verdict = "certified" | "incomplete" | "failed" | "error";

/** Every status but `passed` has a reason. */
export interface CaseResult extends Reasoned {
  /** Frozen. It starts with its topic: `session.logon.old-version`. */
  readonly id: string;
  readonly level: Level;
  readonly status: Status;
  /** The id of the requirement that the case is written for. */
  readonly requirement: string;
  /** Document, version and section. */
  readonly citation: string;
  /** What the peer broke, gravest first. A `must` case that passed may still list a broken `should`. */
  readonly breaches: readonly Breach[];
  /** What earlier plays seemed to show. They were set aside, since gatecert itself was held up. */
  readonly setAside?: readonly string[];
  readonly setAsideZh?: readonly string[];
  /** The requirements that always-on rules put to the test during the case. */
  readonly exercised: readonly string[];
  /** How many of the fields that the peer sent were held to an expectation. */
  readonly fieldsJudged?: number;
  readonly depth?: Depth;
  /** In fuzzing: how many inputs were put to the codec. */
  readonly inputs?: number;
  /** In milliseconds since 1970. */
  readonly startedAt: number;
  readonly durationMs: number;
  /** Paths from the run's folder. */
  readonly transcript?: string;
  readonly log?: string;
  /** The command that runs this case again. */
  readonly rerun?: string;
  /** The baseline lists it as a known failure. */
  readonly known?: boolean;
  /** Given only in a result that gathers several runs. */
  readonly protocol?: string;
  readonly edition?: string;
  readonly role?: RunResult["role"];
}

export interface RequirementResult {
  readonly id: string;
  readonly level: Level;
  readonly wording: Wording;
  readonly citation: Wording;
  /** What the requirement rests on, where that is not the cited document alone. */
  readonly basis?: Wording;
  readonly status: Exclude<Status, "error"> | "unobservable";
  /** The cases written for it. Empty if only a rule watches it. */
  readonly cases: readonly string[];
  /** Why it is unobservable. */
  readonly why?: Wording;
}

/** One sitting of a run that was resumed. */
export interface Part {
  /** ISO 8601. */
  readonly startedAt: string;
  readonly durationMs: number;
  /** The cases that failed in it, whatever a later part found. */
  readonly failed: readonly string[];
}

/** Every verdict but `certified` has a reason. */
export interface RunResult extends EditionTag, Reasoned {
  readonly format: typeof RESULT_FORMAT;
  readonly verdict: Verdict;
  readonly command: "certify" | "vectors" | "fuzz" | "audit" | "load";
  readonly protocol: string;
  /** Of the system under test. `both` in an audit, `codec` for vectors and fuzzing. */
  readonly role: Role | "both" | "codec";
  /** What was tested: an address, a command or a file. */
  readonly target: string;
  /** A caption that readers must not miss, such as "faulty on purpose". */
  readonly label?: Wording;
  readonly certificate?: Certificate;
  readonly gatecert: string;
  readonly language: Language;
  readonly seed: number;
  readonly strict: boolean;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly durationMs: number;
  /** A digest of the profile. Shards of one run must agree on it. */
  readonly profile?: string;
  readonly shard?: { readonly index: number; readonly count: number };
  /** Given only if the run was resumed. */
  readonly parts?: readonly Part[];
  /** Baseline entries that name no case or did not fail. Any of these fails the run. */
  readonly staleBaseline?: readonly string[];
  readonly cases: readonly CaseResult[];
  readonly requirements: readonly RequirementResult[];
}
