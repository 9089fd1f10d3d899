/** What a signer vouches for: who tested what, when and how far, and the place to sign. */
import { printable } from "../../base/printable.ts";
import { CERTIFICATE_KEYS } from "../../scenario/certificate.ts";
import { markup, type Content, type Markup } from "../markup.ts";
import { notChosen, reachOf } from "../reach.ts";
import type { Say, Word } from "../words.ts";
import type { ShownRun } from "./shown-run.ts";

/** China has one zone, and no summer time. */
const CHINA_MS = 8 * 3_600_000;

type Fact = readonly [Word, string];

function list(kind: string, given: readonly Fact[], say: Say): Content {
  const items = given.map(([word, value]) => markup`<div><dt>${say(word)}</dt><dd>${printable(value)}</dd></div>`);
  return items.length > 0 && markup`<dl class="${kind}">${items}</dl>`;
}

function chinaTime(iso: string): string {
  const time = new Date(Date.parse(iso) + CHINA_MS);
  return Number.isNaN(time.getTime()) ? iso : time.toISOString().slice(0, 19).replace("T", " ");
}

export function facts({ run, document }: ShownRun, say: Say): Content {
  const named = CERTIFICATE_KEYS.flatMap((key): Fact[] => {
    const text = run.certificate?.[key];
    return text ? [[key, text]] : [];
  });
  const settings: Fact[] = [
    ["target", run.target],
    ["document", document ?? run.protocol],
    ["tool", `gatecert ${run.gatecert} ${run.command}${run.strict ? " --strict" : ""}`],
    ["started", chinaTime(run.startedAt)],
    ["duration", `${(run.durationMs / 1000).toFixed(1)} s`],
    ["seed", String(run.seed)],
  ];
  return [list("figures", named, say), list("settings", settings, say)];
}

export function reach({ run }: ShownRun, say: Say): Content {
  const figures = reachOf(run);
  if (figures.length === 0) return undefined;
  const unchosen = notChosen(run);
  return markup`<h3>${say("reach")}</h3><p class="faint">${say("reachNote")} ${unchosen > 0 && say("notChosen", unchosen)}</p>
${list("figures", figures, say)}`;
}

/** The tester's name is filled in if the runs agree on it. */
export function signatures(runs: readonly ShownRun[], say: Say): Markup {
  const [tester, ...others] = new Set(runs.map(({ run }) => run.certificate?.tester ?? ""));
  const line = (who: Word, name = ""): Markup =>
    markup`<tr><th>${say(who)}</th><td>${printable(name)}</td><td></td><td></td></tr>`;
  return markup`<div class="signatures"><h2>${say("signOff")}</h2><table>
<tr><th></th><th>${say("name")}</th><th>${say("signature")}</th><th>${say("date")}</th></tr>
${line("tester", others.length === 0 ? tester : "")}${line("approver")}</table></div>`;
}
