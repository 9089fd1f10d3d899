/** A case's page, as Allure's runtime messages. */
import type { RuntimeMessage } from "allure-js-commons/sdk";
import { causeWording } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { WordedError } from "../../base/wording.ts";
import type { Breach } from "../../rules/breach.ts";
import { breachRows, ruleRows, type Row } from "../explain.ts";
import { hexRows, showRow } from "../hex.ts";
import { Markup, markup } from "../markup.ts";
import { reasonIn } from "../reasons.ts";
import { speaker, type Say, type Word } from "../words.ts";
import { anonymous } from "./anonymous.ts";
import { diagram } from "./diagram.ts";
import { readLog, readTranscript } from "./evidence.ts";
import { listing } from "./listing.ts";
import type { Subject } from "./subject.ts";

const HEX_ROWS = 16;

// Allure shows a description in a frame of its own, which only inline styles reach.
const STYLE = {
  rows: "display:grid;grid-template-columns:80px minmax(0,1fr);gap:6px;margin-bottom:14px;padding-left:12px;overflow-wrap:anywhere;border-left:3px solid;",
  mark: "padding:0;border-radius:2px;background:#c81e1e;color:#fff",
} as const;

export function caseMessages(subject: Subject): RuntimeMessage[] {
  const { result, dir, language } = subject;
  const say = speaker(language);
  const faulty = new Set(result.breaches.flatMap(({ entry }) => entry ?? []));
  const page = [description(subject, say)];
  const attachments: RuntimeMessage[] = [];

  const attach = (word: Word, name: string | undefined, read: (name: string) => string): void => {
    try {
      const content = name === undefined ? "" : anonymous(read(name));
      const data = { name: say(word), content, encoding: "utf8", contentType: "text/plain" } as const;
      if (content) attachments.push({ type: "attachment_content", data });
    } catch (error) {
      // A lost or damaged file costs its own attachment, never the report.
      page.push(
        markup`<p>${say("unreadable", name)}: ${say(error instanceof WordedError ? error.wording : causeWording(error))}</p>`,
      );
    }
  };
  attach("transcript", result.transcript, (name) => {
    const entries = readTranscript(dir, name);
    if (entries.length > 0) page.push(picture(say("diagram"), diagram(entries, faulty, say)));
    return listing(entries, faulty, name, say);
  });
  attach("log", result.log, (name) => readLog(dir, name, say));

  return [{ type: "metadata", data: { descriptionHtml: anonymous(markup`${page}`.source) } }, ...attachments];
}

/** Allure strips SVG from a description, but keeps an image. */
function picture(title: string, svg: string): Markup {
  const source = `data:image/svg+xml;base64,${Buffer.from(anonymous(svg)).toString("base64")}`;
  return markup`<h4>${title}</h4><img alt="${title}" style="max-width:100%" src="${source}">`;
}

function description({ result, requirements }: Subject, say: Say): Markup {
  const reason: Row[] =
    result.reason && result.breaches.length === 0 ? [["reason", reasonIn(result, say.language)]] : [];
  const rule = table([...ruleRows(result.requirement, requirements, say, result.citation), ...reason], say);
  const breaches = result.breaches.map((breach) => {
    const other = breach.requirement === result.requirement ? [] : ruleRows(breach.requirement, requirements, say);
    const where = breach.entry !== undefined && ` · ${say("entry", breach.entry)}`;
    return markup`<h4>✗ ${breach.requirement} (${say(breach.level)}) · ${say(breach.side)}${where}</h4>
${table([...other, ...breachRows(breach, say)], say, breach)}`;
  });
  const rerun =
    result.status !== "passed" && result.rerun && markup`<p>${say("rerun")}: <code>${result.rerun}</code></p>`;
  return markup`<h4>${result.requirement} (${say(result.level)})</h4>${rule}${breaches}${rerun}`;
}

function table(rows: readonly Row[], say: Say, breach?: Breach): Markup {
  const cells = rows.map(([word, ...lines]) => {
    const text = lines.map((line) => markup`<div>${printable(line)}</div>`);
    return markup`<b>${say(word)}</b><div>${text}${word === "bytes" && breach && bytes(breach)}</div>`;
  });
  return markup`<div style="${STYLE.rows}border-color:${breach ? "#c81e1e" : "#94a3b8"}">${cells}</div>`;
}

function bytes(breach: Breach): Markup {
  const show = (text: string, marked: boolean): string =>
    (marked ? markup`<mark style="${STYLE.mark}">${text}</mark>` : markup`${text}`).source;
  const lines = hexRows(breach, HEX_ROWS).map((row) => (row ? showRow(row, show) : "…"));
  return markup`<pre style="margin:6px 0 0">${new Markup(lines.join("\n"))}</pre>`;
}
