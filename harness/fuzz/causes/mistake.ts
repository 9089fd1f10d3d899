/** What a flaw is put down to. */
import { createHash } from "node:crypto";
import type { Wording } from "../../base/wording.ts";

export interface Mistake {
  /** Baselines hold it, so it never changes. */
  readonly name: string;
  readonly hint?: Wording;
  /** Any one input would fit it, so it is believed only if every input does. */
  readonly needsAll?: boolean;
  /** The names of other mistakes that follow from it, in the same field. */
  readonly leadsTo?: readonly string[];
}

/** A mistake that is known by its effect. */
export interface Pattern<Seen> extends Mistake {
  readonly fits: (seen: Seen) => boolean;
}

export function fitting<Seen>(patterns: readonly Pattern<Seen>[], seen: Seen): Mistake[] {
  return patterns.filter(({ fits }) => fits(seen));
}

const NAMED_WORDS = 4;

/** A name for a sentence that is the same for every input: without its numbers, quotes, and the given words. */
export function nameOf(sentence: string, varying: readonly string[] = []): string {
  const longestFirst = varying.filter(({ length }) => length >= 3).sort((a, b) => b.length - a.length);
  const words = longestFirst
    .reduce((text, word) => text.replaceAll(word, " "), sentence.slice(0, 2000))
    .replace(/"[^"]*"|(?<!\w)b?'[^']*'|\S*\/\S+/g, " ")
    .split(/[^\p{L}\p{N}_]+/u)
    .filter((word) => word.length > 1 && !/\d/.test(word) && !varying.includes(word))
    .map((word) => word.toLowerCase());
  const shown = words.filter((word) => /^\w+$/.test(word)).slice(0, NAMED_WORDS);
  if (shown.length === words.length) return shown.join("-") || "unsaid";
  return [...shown, digestOf(words.join(" "))].join("-");
}

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 4);
}

/** Whether it is telling enough to show that two fields have the same bug. */
export function isTelling({ hint, needsAll }: Mistake): boolean {
  return hint !== undefined && !needsAll;
}
