import { createHash } from "node:crypto";
import type { Language, Wording } from "../../protocols/wire-protocol.ts";
import type { CaseResult, RunResult } from "../../scenario/result.ts";
import type { RequirementText } from "../explain.ts";
import { speaker } from "../words.ts";

/** A case, with as much of its run as its page needs. */
export interface CaseMeta {
  readonly result: CaseResult;
  readonly protocol: string;
  readonly role: RunResult["role"];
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

export function runName({ protocol, role, language, label }: Omit<CaseMeta, "result">, copy: number): string {
  const say = speaker(language);
  return `${protocol} ${say(role)}${label ? ` (${say(label)})` : ""}${copy > 1 ? ` #${copy}` : ""}`;
}

/** `copy` counts the runs in a report that have the same protocol, role and label. */
export function subjectOf(meta: CaseMeta, dir: string, copy = 1): Subject {
  const { result, protocol, role, language, label } = meta;
  const cited = new Set([result.requirement, ...result.breaches.map(({ requirement }) => requirement)]);
  const requirements = [...cited]
    .flatMap((id) => meta.requirements?.find((requirement) => requirement.id === id) ?? [])
    .map(({ id, wording, citation, basis }) => ({ id, wording, citation, basis }));
  const identity = [protocol, role, label?.en, copy > 1 && copy, result.id].filter(Boolean).join("/");
  const content = { result, language, requirements, identity, runName: runName(meta, copy) };
  const digest = createHash("sha256").update(JSON.stringify(content, sortMembers)).digest("hex");
  return { ...content, dir, key: `gatecert-${digest.slice(0, 24)}` };
}

function sortMembers(_name: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
