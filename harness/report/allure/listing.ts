/** A transcript as text to read. */
import { printable, shorten } from "../../base/printable.ts";
import type { StoredEntry } from "../../link/transcript-format.ts";
import type { Json, JsonFields } from "../../wire/render.ts";
import { opposite } from "../../wire/schema.ts";
import type { Say } from "../words.ts";
import { abridge } from "./evidence.ts";

const ENTRIES = 150;
const ENTRY_CHARACTERS = 1500;
const LINE = 84;

/** What happened, in a few words. */
export function caption(entry: StoredEntry, say: Say): string {
  switch (entry.event) {
    case "frame":
      return entry.name ?? `MsgType ${entry.msgType}`;
    case "close":
      return say(entry.how);
    case "note":
      return textOf(entry, say);
    case "omitted":
      return say("omitted", entry.count);
    default:
      return say(entry.event);
  }
}

function textOf({ text, textZh }: { readonly text: string; readonly textZh?: string }, say: Say): string {
  return say({ en: text, zh: textZh ?? text });
}

function showJson(value: Json): string {
  if (typeof value === "string") return /^[\w.-]+$/.test(value) ? value : `"${value}"`;
  return Array.isArray(value) ? `[${value.map(showJson).join(", ")}]` : `{${pairs(value as JsonFields)}}`;
}

function pairs(fields: JsonFields): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name}=${showJson(value)}`)
    .join("  ");
}

function details(entry: StoredEntry, say: Say): string[] {
  if (entry.event === "garbage") return [textOf(entry, say), entry.hex];
  if (entry.event !== "frame") return [];
  return [entry.fields ? pairs(entry.fields) : entry.hex, entry.meaning ? `→ ${say(entry.meaning)}` : ""];
}

function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split("  ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < LINE) lines[lines.length - 1] = `${last}  ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** `name` is the file that holds the whole. */
export function listing(entries: readonly StoredEntry[], faulty: ReadonlySet<number>, name: string, say: Say): string {
  const lines = abridge(entries, faulty, ENTRIES).flatMap((entry) => {
    const route = "from" in entry ? `[${entry.connection}] ${say(entry.from)} → ${say(opposite(entry.from))}  ` : "";
    const stamp = `${faulty.has(entry.n) ? "✗" : " "}${String(entry.n).padStart(4)} ${String(entry.at).padStart(7)} ms`;
    const header = entry.event === "frame" ? `  ${pairs(entry.header)}` : "";
    const body = details(entry, say).filter(Boolean);
    return [
      `${stamp}  ${route}${shorten(caption(entry, say) + header, ENTRY_CHARACTERS)}`,
      ...body.flatMap((text) => wrap(shorten(text, ENTRY_CHARACTERS))).map((line) => " ".repeat(18) + line),
    ];
  });
  return [...(entries.length > ENTRIES ? [say("shortened", name), ""] : []), ...lines].map(printable).join("\n");
}
