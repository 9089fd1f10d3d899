/** Says what the reject codes in a result, a transcript or a frame mean. */
import { phrase, type Language, type Wording } from "../base/wording.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import type { Breach } from "../rules/breach.ts";
import type { CaseResult } from "./result.ts";
import type { CaseRecord } from "./run.ts";

type Table = Pick<WireProtocol, "codeMeanings">;

const CODE_FIELD = /RejReason$|RejectReason$|^Remark$/;
/** A code as evidence shows it, perhaps with the name that its field gives it. */
const SHOWN_CODE = /((?:RejReason|RejectReason|Remark) "?(\d+)"?)(?: \([^()]*\)|（[^（）]*）)?/g;

/** Of the first code in a message's fields, at any depth. */
export function meaningIn(table: Table, fields: object | undefined): Wording | undefined {
  if (!table.codeMeanings || !fields || Buffer.isBuffer(fields)) return undefined;
  for (const [name, value] of Object.entries(fields) as [string, object | string][]) {
    const code = CODE_FIELD.test(name) ? Number(value) : NaN;
    const meaning = typeof value === "object" ? meaningIn(table, value) : table.codeMeanings[code];
    if (meaning) return meaning;
  }
  return undefined;
}

export function explainRecord(table: Table, { result, transcript, log }: CaseRecord): CaseRecord {
  const entries = transcript.map((entry) => explainEntry(table, entry));
  return { result: explainResult(table, result), transcript: entries, log };
}

function explainEntry(table: Table, entry: StoredEntry): StoredEntry {
  const meaning = entry.event === "frame" && meaningIn(table, entry.fields);
  return meaning ? { ...entry, meaning } : entry;
}

export function explainResult(table: Table, result: CaseResult): CaseResult {
  const explainBreach = ({ zh, ...breach }: Breach): Breach => ({
    ...breach,
    received: explainText(table, breach.received, "en"),
    zh: zh && { ...zh, received: explainText(table, zh.received, "zh") },
  });
  const reason = result.reason && explainText(table, result.reason, "en");
  const reasonZh = result.reasonZh && explainText(table, result.reasonZh, "zh");
  return { ...result, reason, reasonZh, breaches: result.breaches.map(explainBreach) };
}

function explainText({ codeMeanings }: Table, text: string, language: Language): string {
  return text.replace(SHOWN_CODE, (whole, shown: string, code: string) => {
    const meaning = codeMeanings?.[Number(code)];
    return meaning ? phrase("{0} ({1})", "{0}（{1}）", shown, meaning)[language] : whole;
  });
}
