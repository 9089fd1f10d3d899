import { createHash } from "node:crypto";
import type { Language, Wording } from "../../base/wording.ts";
import { editionLabel, type EditionTag } from "../../protocols/edition-label.ts";
import type { CaseResult, RunResult } from "../../scenario/result.ts";
import type { RequirementText } from "../explain.ts";
import { speaker, type Word } from "../words.ts";

/** A case, with as much of its run as its page needs. */
export interface CaseMeta extends EditionTag {
  readonly result: CaseResult;
  readonly protocol: string;
  readonly role: RunResult["role"];
  /** By default, `certify`. */
  readonly command?: RunResult["command"];
  readonly language: Language;
  readonly label?: Wording;
  /** The case's requirement and those of its breaches. Others do no harm. */
  readonly requirements?: readonly RequirementText[];
}

export interface Subject extends Required<Pick<CaseMeta, "result" | "language" | "requirements">> {
  /** The folder of the case's run. */
  readonly dir: string;
  /** The run's name in a report of several. */
  readonly runName: string;
  /** The same on every machine and in every run. Allure would hide a second case of one identity as a retry. */
  readonly identity: string;
  /** Names the case's files. It changes with anything that the case's page says. */
  readonly key: string;
}

/** What tells a run from the others of its protocol: the role that it certifies, or else its command. */
export function kindOf({ role, command = "certify" }: Pick<CaseMeta, "role" | "command">): Word {
  return command === "certify" ? role : command;
}

export function runName(run: Omit<CaseMeta, "result">, copy = 1): string {
  const { protocol, language, label } = run;
  const say = speaker(language);
  const edition = run.edition ? ` ${editionLabel(run, language)}` : "";
  return `${protocol} ${say(kindOf(run))}${edition}${label ? ` (${say(label)})` : ""}${copy > 1 ? ` #${copy}` : ""}`;
}

/** `copy` counts the runs in a report that have the same name. */
export function subjectOf(meta: CaseMeta, dir: string, copy = 1): Subject {
  const { result, protocol, language, label } = meta;
  const cited = new Set([result.requirement, ...result.breaches.map(({ requirement }) => requirement)]);
  const requirements = [...cited]
    .flatMap((id) => meta.requirements?.find((requirement) => requirement.id === id) ?? [])
    .map(({ id, wording, citation, basis }) => ({ id, wording, citation, basis }));
  const identity = [protocol, meta.edition, kindOf(meta), label?.en, copy > 1 && copy, result.id]
    .filter(Boolean)
    .join("/");
  const content = { result, language, requirements, identity, runName: runName(meta, copy) };
  const digest = createHash("sha256").update(JSON.stringify(content, sortMembers)).digest("hex");
  return { ...content, dir, key: `gatecert-${digest.slice(0, 24)}` };
}

function sortMembers(_name: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
