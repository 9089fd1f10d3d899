/** The one-file report: Allure's page, cut off from the network, under the overview. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AllureReport } from "@allurereport/core";
import AwesomePlugin from "@allurereport/plugin-awesome";
import type { Language } from "../../base/wording.ts";
import { loadWire } from "../../protocols/protocols.ts";
import { documentName } from "../../protocols/wire-protocol.ts";
import type { RunResult } from "../../scenario/result.ts";
import { PAGE_MARK, type SavedRun } from "../files.ts";
import { chartOf } from "../load/files.ts";
import { speaker } from "../words.ts";
import { anonymous } from "./anonymous.ts";
import { overview } from "./overview.ts";
import { anchorOf, settleResults } from "./results.ts";
import { STYLE } from "./style.ts";
import { runName, subjectOf } from "./subject.ts";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline' data:; font-src data:; " +
  "img-src data: blob:; connect-src data: blob:; frame-src blob:; form-action 'none'";

const ANALYTICS = /<script async src="https:\/\/www\.googletagmanager\.com[^]*?<\/script>\s*<script>[^]*?<\/script>/;

const APPLICATION = /<script\s+src="data:text\/javascript;base64,([^"]+)"><\/script>/;

/** As a data: address of 3.6 MB, Allure's script goes through the browser's loader, which can stall on a busy machine. */
function inlined(base64: string): string {
  return `<script>{
const text = atob("${base64}");
const bytes = new Uint8Array(text.length);
for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
document.body.append(Object.assign(document.createElement("script"), { text: new TextDecoder().decode(bytes) }));
}</script>`;
}

// A case's page takes the whole window, and paper shows what is folded.
const SCRIPT = `
const showCase = () => document.documentElement.classList.toggle("gatecert-case", /^#[0-9a-f]{32}/.test(location.hash));
for (const event of ["hashchange", "popstate", "pushState", "replaceState"]) addEventListener(event, showCase);
showCase();
addEventListener("beforeprint", () => document.querySelectorAll("#gatecert details").forEach((fold) => (fold.open = true)));
`;

/** Brings `dir`/allure-results up to date, and returns the page. It speaks the first run's language. */
export async function buildPage(dir: string, runs: readonly SavedRun[]): Promise<Buffer> {
  const language = runs[0]?.run.language ?? "en";
  const kinds = runs.map(({ run }) => runName(run));
  const documents = await Promise.all(runs.map(({ run }) => documentOf(run, language)));
  const shown = runs.map(({ run, dir }, index) => {
    const copy = kinds.slice(0, index + 1).filter((kind) => kind === kinds[index]).length;
    const subjects = run.cases.map((result) => subjectOf({ ...run, result }, dir, copy));
    const anchors = new Map(subjects.map((subject) => [subject.result.id, anchorOf(subject)]));
    const document = documents[index];
    return { run, name: runName(run, copy), document, subjects, anchors, chart: chartOf(dir, run) };
  });
  const subjects = shown.flatMap((each) => each.subjects);
  const groupBy = [...(runs.length > 1 ? ["parentSuite"] : []), "suite", "subSuite"];
  const page = await allurePage(settleResults(dir, subjects), groupBy, language);

  const guard = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  const opening = anonymous(overview(shown, speaker(language)).source);
  return edit(page, [
    [ANALYTICS, ""],
    [APPLICATION, inlined],
    [/lang="en"/, `lang="${language}"`],
    [/<meta charset="utf-8">/, `<meta charset="utf-8">${PAGE_MARK}${guard}`],
    [/<\/head>/, `<style>${STYLE}</style><script>${SCRIPT}</script></head>`],
    [/<div id="app">/, `${opening}<div id="app">`],
  ]);
}

/** Undefined for a protocol or an edition that this gatecert does not know. */
async function documentOf({ protocol, edition }: RunResult, language: Language): Promise<string | undefined> {
  const wire = await loadWire(protocol, edition).catch(() => undefined);
  return wire && documentName(wire, language);
}

/** What to replace, and what with. A function is given the pattern's first group. */
type Change = readonly [old: RegExp, fresh: string | ((group: string) => string)];

/** In one pass over the bytes, since each copy of the page is megabytes. No two changes may overlap. */
function edit(page: Buffer, changes: readonly Change[]): Buffer {
  const text = page.toString("latin1");
  const located = changes.map(([old, fresh]) => {
    const match = old.exec(text);
    if (!match) throw new Error(`Allure's page has no ${String(old)}.`);
    const [found, group = ""] = match;
    const start = match.index;
    return { start, end: start + found.length, fresh: typeof fresh === "string" ? fresh : fresh(group) };
  });
  const parts: Buffer[] = [];
  let done = 0;
  for (const { start, end, fresh } of located.sort((a, b) => a.start - b.start)) {
    parts.push(page.subarray(done, start), Buffer.from(fresh));
    done = end;
  }
  return Buffer.concat([...parts, page.subarray(done)]);
}

async function allurePage(files: readonly string[], groupBy: string[], language: Language): Promise<Buffer> {
  const name = speaker(language)("title");
  const options = {
    singleFile: true,
    reportLanguage: language,
    groupBy,
    sections: ["timeline"],
    charts: [],
    defaultSortBy: "name,asc",
  };
  const awesome = new AwesomePlugin(options);
  let page: Buffer | undefined;
  const addFile = (path: string, content: Buffer): Promise<string> => {
    if (path.endsWith("index.html")) page = content;
    return Promise.resolve(path);
  };
  // Allure would name the repository, branch and job that it finds around it.
  const done: typeof awesome.done = (context, store) =>
    awesome.done({ ...context, ci: undefined, reportName: name }, store);
  const output = mkdtempSync(join(tmpdir(), "gatecert-report-"));
  try {
    const report = new AllureReport({
      name,
      output,
      open: false,
      port: undefined,
      reportFiles: { addFile },
      plugins: [{ id: "awesome", enabled: true, options, plugin: { start: awesome.start, done } }],
    });
    await report.start();
    for (const file of files) await report.readFile(file);
    await report.done();
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
  if (page === undefined) throw new Error("Allure made no page.");
  return page;
}
