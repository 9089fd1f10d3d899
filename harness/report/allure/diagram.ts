/** A transcript as a sequence diagram, in SVG. */
import { printable } from "../../base/printable.ts";
import type { StoredEntry } from "../../link/transcript-format.ts";
import { opposite } from "../../wire/schema.ts";
import { markup, type Markup } from "../markup.ts";
import { columnsOf } from "../terminal.ts";
import type { Say } from "../words.ts";
import { abridge } from "./evidence.ts";
import { caption } from "./listing.ts";

const ROWS = 48;
const ROW_HEIGHT = 28;
const TOP = 68;
const WIDTH = 760;
const LIFELINE = { oms: 150, gateway: 690 } as const;
const MIDDLE = (LIFELINE.oms + LIFELINE.gateway) / 2;
const COLUMNS = 72;
const COLOUR = { oms: "#1d4ed8", gateway: "#0f766e", quiet: "#64748b", faulty: "#c81e1e" } as const;

/** The fields that tell one message from the next of its type. */
const TELLING = ["ClOrdID", "ExecType", "ReportIndex", "OrdRejReason", "SessionStatus", "PlatformState", "HeartBtInt"];

function foldHeartbeats(entries: readonly StoredEntry[], faulty: ReadonlySet<number>, say: Say): StoredEntry[] {
  const folded: StoredEntry[] = [];
  let run: StoredEntry[] = [];
  const flush = (): void => {
    const [first] = run;
    if (first && run.length > 2) {
      const senders = new Set(run.flatMap((entry) => ("from" in entry ? [say(entry.from)] : [])));
      const text = `${say("heartbeats", run.length)} (${[...senders].join(", ")}), ${first.at}–${run.at(-1)!.at} ms`;
      folded.push({ event: "note", n: first.n, at: first.at, text });
    } else folded.push(...run);
    run = [];
  };
  for (const entry of entries) {
    if (entry.event === "frame" && /^heartbeat$/i.test(entry.name ?? "") && !faulty.has(entry.n)) run.push(entry);
    else {
      flush();
      folded.push(entry);
    }
  }
  flush();
  return folded;
}

function label(entry: StoredEntry, numbered: boolean, say: Say): string {
  const fields = (entry.event === "frame" && entry.fields) || {};
  const telling = TELLING.flatMap((name) => (typeof fields[name] === "string" ? [`${name} ${fields[name]}`] : []));
  const connection = numbered && "connection" in entry ? `[${entry.connection}] ` : "";
  const whole = printable(connection + [caption(entry, say), ...telling].join(" · "));
  const shown = Array.from(whole.slice(0, COLUMNS));
  while (columnsOf(shown.join("")) > COLUMNS) shown.pop();
  return shown.join("") === whole ? whole : `${shown.join("")}…`;
}

function row(entry: StoredEntry, text: string, faulty: boolean, y: number): Markup {
  const stamp = markup`${faulty && markup`<rect y="${y - 20}" width="${WIDTH}" height="${ROW_HEIGHT}" fill="${COLOUR.faulty}" opacity=".1"/>`}
<g fill="${COLOUR.quiet}" text-anchor="end" font-size="11"><text x="44" y="${y}">${entry.n}</text><text x="130" y="${y}">${entry.at} ms</text></g>`;
  if (!("from" in entry)) {
    return markup`${stamp}<rect x="${LIFELINE.oms + 12}" y="${y - 16}" width="${LIFELINE.gateway - LIFELINE.oms - 24}" height="22" rx="4" fill="#f1f5f9"/>
<text x="${MIDDLE}" y="${y - 1}" fill="${COLOUR.quiet}">${text}</text>`;
  }
  const colour = COLOUR[faulty ? "faulty" : entry.event === "frame" ? entry.from : "quiet"];
  const [from, to] = [LIFELINE[entry.from], LIFELINE[opposite(entry.from)]];
  const barb = to > from ? -8 : 8;
  return markup`${stamp}<g fill="${colour}"><path d="M${from} ${y}H${to}" stroke="${colour}" stroke-dasharray="${entry.event === "frame" ? "none" : "4 3"}"/>
<path d="M${to} ${y}l${barb} -4v8z"/><text x="${MIDDLE}" y="${y - 5}">${faulty && "✗ "}${text}</text></g>`;
}

export function diagram(entries: readonly StoredEntry[], faulty: ReadonlySet<number>, say: Say): string {
  const shown = abridge(foldHeartbeats(entries, faulty, say), faulty, ROWS);
  const numbered = entries.some((entry) => "connection" in entry && entry.connection > 1);
  const height = TOP + shown.length * ROW_HEIGHT;
  const lifelines = (["oms", "gateway"] as const).map(
    (role) => markup`<path d="M${LIFELINE[role]} 36V${height - 10}" stroke="#cbd5e1" stroke-width="2"/>
<rect x="${LIFELINE[role] - 50}" y="10" width="100" height="26" rx="6" fill="${COLOUR[role]}"/>
<text x="${LIFELINE[role]}" y="27" fill="#fff" font-weight="600">${say(role)}</text>`,
  );
  const rows = shown.map((entry, index) =>
    row(entry, label(entry, numbered, say), faulty.has(entry.n), TOP + index * ROW_HEIGHT),
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="12" text-anchor="middle">
<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>${lifelines}${rows}</svg>`.source;
}
