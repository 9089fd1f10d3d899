import { say, type Wording } from "../base/wording.ts";
import type { Level } from "../catalogue/statement.ts";
import type { Role } from "../wire/schema.ts";

export type { Level };

/** A requirement that one side broke, with the evidence. */
export interface Breach {
  readonly requirement: string;
  readonly level: Level;
  readonly side: Role;
  readonly expected: string;
  readonly received: string;
  /** The common mistake that would explain it. */
  readonly hint?: string;
  /** The same three in Chinese. A result of an earlier release lacks them. */
  readonly zh?: { readonly expected: string; readonly received: string; readonly hint?: string };
  /** For a codec: the lines of a baseline that excuse its bug. Breaches of one bug have the same. */
  readonly causes?: readonly string[];
  /** The baseline lists those causes. */
  readonly known?: boolean;
  /** For a generated day: the shortest one found that shows it, a line for each step and message. */
  readonly story?: readonly Wording[];
  /** The number of the transcript entry that shows it, and that entry's time in milliseconds. */
  readonly entry?: number;
  readonly at?: number;
  /** The offending frame in hex, secrets masked, and the offending field within it. */
  readonly frame?: string;
  readonly field?: { readonly path: string; readonly offset: number; readonly length: number };
  /** How often it happened. The evidence is from the first time. */
  readonly count: number;
}

type Findings = Pick<Breach, "expected" | "received" | "hint" | "zh">;

export function findingsOf(breach: Findings): { expected: Wording; received: Wording; hint?: Wording } {
  const { expected, received, hint, zh = breach } = breach;
  return {
    expected: say(expected, zh.expected),
    received: say(received, zh.received),
    hint: hint === undefined ? undefined : say(hint, zh.hint ?? hint),
  };
}

/** A breach in one sentence. */
export function sentenceOf(breach: Findings): Wording {
  const { expected, received } = findingsOf(breach);
  return say(`Expected ${expected.en}; received ${received.en}.`, `预期：${expected.zh}；实际：${received.zh}。`);
}

/** Past this many kinds, further breaches of a requirement are counted with the last. */
export const DISTINCT_BREACHES = 5;

/** Breaches are of a kind if they differ only in their numbers and ids. */
export function kindOf(field: string | undefined, expected: string): string {
  return `${field} ${expected}`.replace(/"[^"]*"|\d+/g, "");
}
