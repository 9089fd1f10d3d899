/** How a breach is told, wherever it is told. */
import { printable, shorten } from "../base/printable.ts";
import { findingsOf, sentenceOf, type Breach } from "../rules/breach.ts";
import type { RequirementResult } from "../scenario/result.ts";
import { hexRows, showRow } from "./hex.ts";
import { columnsOf, painter, type Paint } from "./terminal.ts";
import type { Say, Word } from "./words.ts";

export type RequirementText = Pick<RequirementResult, "id" | "wording" | "citation" | "basis">;

/** A heading and its lines, which are not yet safe to print. */
export type Row = readonly [heading: Word, ...lines: string[]];

/** Without the requirement's text, its id stands in. */
export function ruleRows(id: string, requirements: readonly RequirementText[], say: Say, cited?: string): Row[] {
  const text = requirements.find((requirement) => requirement.id === id);
  if (!text) return [cited ? ["rule", id, cited] : ["rule", id]];
  const rule: Row = ["rule", say(text.wording), say(text.citation)];
  return text.basis ? [rule, ["basis", say(text.basis)]] : [rule];
}

export function breachRows(breach: Breach, say: Say): Row[] {
  const { causes, story, count, field, frame } = breach;
  const { expected, received, hint } = findingsOf(breach);
  const rows: Row[] = [
    ["expected", shorten(say(expected), 1000)],
    ["received", shorten(say(received), 1000) + (count > 1 ? ` (${say("times", count)})` : "")],
  ];
  if (hint) rows.push(["hint", say(hint)]);
  if (causes) rows.push(["cause", ...causes]);
  if (story) rows.push(["story", ...story.map((line) => shorten(say(line), 300))]);
  if (frame) rows.push(field ? ["bytes", `${field.path}, ${say("offset", field.offset)}`] : ["bytes"]);
  return rows;
}

/** A breach in a line, under the finding that it follows from. */
export function consequenceLine(breach: Breach, say: Say): string {
  return `${breach.requirement}: ${shorten(say(sentenceOf(breach)), 300)}`;
}

const INDENT = 12;

/** Rows as indented lines. The bytes are those of `breach`, with carets under its field. */
export function showRows(rows: readonly Row[], say: Say, breach?: Breach, paint: Paint = painter(false)): string[] {
  return rows.flatMap(([word, ...texts]) => {
    const heading = `  ${say(word)}`;
    const lines = [...texts.map(printable), ...(word === "bytes" && breach ? hexLines(breach, paint) : [])];
    const margin = paint("faint", heading) + " ".repeat(Math.max(1, INDENT - columnsOf(heading)));
    return lines.map((line, index) => (index === 0 ? margin : " ".repeat(INDENT)) + line);
  });
}

function hexLines(breach: Breach, paint: Paint): string[] {
  return hexRows(breach, 3).flatMap((row) => {
    if (!row) return [];
    const line = showRow(row, (text, marked) => (marked ? paint("failed", text) : text));
    const carets = row.bytes.map(({ marked }) => (marked ? "^^" : "  ")).join(" ");
    return carets.trim() ? [line, `${" ".repeat(row.offset.length)}  ${paint("failed", carets.trimEnd())}`] : [line];
  });
}
