/** The catalogue's statements, as one protocol makes them. */
import { catalogue, type RequirementId } from "../catalogue/index.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Wording } from "../base/wording.ts";
import { cite, documentName } from "../protocols/wire-protocol.ts";
import type { Role } from "../wire/schema.ts";
import type { Statement } from "../catalogue/statement.ts";

/** A statement as one protocol makes it. */
export interface Requirement extends Statement {
  readonly id: RequirementId;
  readonly citation: Wording;
  readonly basis?: Wording;
}

/** Editions may share their sections, and still cite their own documents. */
const resolved = new WeakMap<Protocol["citations"], Map<string, readonly Requirement[]>>();

/** In the catalogue's order. With a role, only those that bind it. */
export function requirementsOf(protocol: Protocol, role?: Role): readonly Requirement[] {
  const byDocument = resolved.get(protocol.citations) ?? new Map<string, readonly Requirement[]>();
  const document = documentName(protocol, "en");
  const all = byDocument.get(document) ?? resolve(protocol);
  resolved.set(protocol.citations, byDocument.set(document, all));
  return role ? all.filter((requirement) => binds(requirement, role)) : all;
}

export function binds(statement: Statement, role: Role): boolean {
  return statement.role === role || statement.role === "both";
}

function resolve(protocol: Protocol): Requirement[] {
  return (Object.entries(catalogue) as [RequirementId, Statement][]).flatMap(([id, statement]) => {
    const cited = protocol.citations[id];
    if (cited === undefined) return [];
    const {
      section,
      level = statement.level,
      role = statement.role,
      basis,
      document,
    } = typeof cited === "string" ? { section: cited } : cited;
    const source = document ? { document } : protocol;
    const citation = { en: cite(source, section, "en"), zh: cite(source, inChinese(section), "zh") };
    return [{ ...statement, id, level, role, citation, basis }];
  });
}

function inChinese(section: string): string {
  return section
    .replaceAll("appendix ", "附录 ")
    .replace(/notes? /g, "注 ")
    .replace(", with ", "，另见 ")
    .replaceAll(" and ", "、")
    .replace(/edition ([\d.]+)/g, "$1 版")
    .replaceAll(" to ", " 至 ");
}
