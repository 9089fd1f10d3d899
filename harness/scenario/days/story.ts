/** Tells the last day of a transcript in wire order. */
import { phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import { Frame } from "../../link/frame.ts";
import type { StoredEntry } from "../../link/transcript-format.ts";
import type { Breach } from "../../rules/breach.ts";
import type { CaseRuntime } from "../runtime.ts";
import { DAY_NOTE, STEP_NOTE } from "./play.ts";

const MOST_LINES = 30;
/** They come with every session, and tell nothing unless one is at fault. */
const ROUTINE = ["heartbeat", "streamInfo", "syncReply"];

export function storyOf(runtime: CaseRuntime, breach: Breach): Wording[] {
  const entries = runtime.transcript.stored();
  const noted = (start: Wording) => (entry: StoredEntry) => entry.event === "note" && entry.text?.startsWith(start.en);
  const day = entries.slice(entries.findLastIndex(noted(DAY_NOTE)) + 1);
  const fromFirstStep = day.slice(Math.max(day.findIndex(noted(STEP_NOTE)), 0));
  const told = fromFirstStep.filter(({ n }) => n <= (breach.entry ?? Infinity)).slice(-4 * MOST_LINES);
  const lines = told.flatMap((entry) => lineOf(runtime, entry, entry.n === breach.entry) ?? []);
  const { expected, received, zh = breach } = breach;
  return [
    ...(lines.length > MOST_LINES ? [verbatim("...")] : []),
    ...lines.slice(-MOST_LINES),
    say(`Expected ${expected}; received ${received}.`, `期望：${zh.expected}；实际：${zh.received}。`),
  ];
}

function lineOf({ protocol, role }: CaseRuntime, entry: StoredEntry, atFault: boolean): Wording | undefined {
  if (entry.event === "note") return say(entry.text, entry.textZh ?? entry.text);
  if (entry.event === "omitted") return verbatim("...");
  const arrow = entry.from === role ? "  <-" : "  ->";
  if (entry.event === "close") return say(`${arrow} (the connection ends)`, `${arrow}（连接断开）`);
  if (entry.event !== "frame") return undefined;
  const frame = new Frame(protocol, Buffer.from(entry.hex ?? "", "hex"), entry.from);
  return atFault || !ROUTINE.includes(frame.message.kind)
    ? phrase("{0} {1}", "{0} {1}", arrow, frame.describe())
    : undefined;
}
