/** `gatecert list`: the requirement catalogue, with what covers each requirement. */
import { suites } from "../../suites/index.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import {
  editionLabels,
  editionsOf,
  editionNamed,
  loadProtocol,
  loadTolerantProtocol,
  protocolsWith,
} from "../protocols/protocols.ts";
import type { Language } from "../base/wording.ts";
import { requirementsOf } from "../rules/requirements.ts";
import { offeredFaultsOf } from "../simulator/faults/index.ts";
import type { Role } from "../wire/schema.ts";
import { roleNamed, type Settings } from "../settings/settings.ts";

const LIST_FORMAT = 1;

const words = {
  en: {
    rule: "always-on rule",
    unobservable: "cannot be observed",
    basis: "basis",
    businesses: "Businesses",
    edition: "Edition",
    editions: "Editions",
  },
  zh: {
    rule: "全程规则检查",
    unobservable: "无法观测",
    basis: "依据",
    businesses: "业务",
    edition: "版本",
    editions: "全部版本",
  },
};

export async function list(settings: Settings): Promise<number> {
  const edition = settings.text("edition");
  const names = settings.text("protocol") === undefined ? protocolsWith(edition) : [settings.protocol()];
  const typed = settings.text("role");
  const roles: Role[] = typed === undefined ? ["gateway", "oms"] : [roleNamed(typed)];
  const pairs = (await Promise.all(names.map((name) => listed(name, edition)))).flatMap((protocol) =>
    roles.map((role) => [protocol, role] as const),
  );
  const language = settings.language();
  const show = settings.switch("faults") ? faultLines : requirementLines;
  const blocks = (): string[] =>
    pairs.map(([protocol, role]) =>
      [...heading(protocol, role, language), ...show(protocol, role, language)].join("\n"),
    );
  if (settings.switch("json")) print(JSON.stringify(asJson(pairs, language), null, 2));
  else if (settings.switch("editions")) print(names.map((name) => editionsLine(name, language)).join("\n"));
  else print(blocks().join("\n\n"));
  return 0;
}

/** With no edition named, the default and what it also reads of an earlier one. */
function listed(name: string, edition: string | undefined): Promise<Protocol> {
  return edition === undefined ? loadTolerantProtocol(name, editionNamed(name).name) : loadProtocol(name, edition);
}

function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

function editionsLine(protocol: string, language: Language): string {
  return `${protocol.padEnd(18)} ${editionLabels(protocol, language).join(", ")}`;
}

function heading(protocol: Protocol, role: Role, language: Language): string[] {
  const { edition, editions } = words[language];
  const all = editionLabels(protocol.name, language).join(", ");
  return [`${protocol.name} ${role}`, `${edition}: ${editionLabel(protocol, language)}. ${editions}: ${all}`, ""];
}

function requirementLines(protocol: Protocol, role: Role, language: Language): string[] {
  const say = words[language];
  const cases = suites[role](protocol);
  const businesses = protocol.trading.businesses.map(({ name, id }) => `${name} (${id})`);
  return [
    ...requirementsOf(protocol, role).flatMap(({ id, level, wording, citation, basis, watched, unobservable }) => [
      `${level.padEnd(6)} ${id}`,
      ...[
        wording[language],
        citation[language],
        ...(basis ? [`${say.basis}: ${basis[language]}`] : []),
        ...(unobservable ? [`${say.unobservable}: ${unobservable[language]}`] : []),
        ...(watched ? [`> ${say.rule}`] : []),
        ...cases.filter(({ requirement }) => requirement.id === id).map((one) => `> ${one.id}`),
      ].map((line) => `       ${line}`),
    ]),
    ...(businesses.length > 0 ? ["", `${say.businesses}: ${businesses.join(", ")}`] : []),
  ];
}

function faultLines(protocol: Protocol, role: Role): string[] {
  return offeredFaultsOf(protocol, role).map(({ name, breaks }) => `${name.padEnd(40)} ${breaks}`);
}

function asJson(pairs: readonly (readonly [Protocol, Role])[], language: Language): object {
  const each = <T>(items: (protocol: Protocol, role: Role) => T[]): object[] =>
    pairs.flatMap(([protocol, role]) =>
      items(protocol, role).map((item) => ({ ...item, protocol: protocol.name, edition: protocol.edition, role })),
    );
  return {
    format: LIST_FORMAT,
    editions: [...new Set(pairs.map(([{ name }]) => name))].flatMap((protocol) =>
      editionsOf(protocol).map(({ name, draft = false, default: isDefault = false }) => {
        return { protocol, edition: name, draft, default: isDefault };
      }),
    ),
    cases: each((protocol, role) =>
      suites[role](protocol).map(({ id, level, requirement }) => {
        return { id, level, requirement: requirement.id, citation: requirement.citation[language] };
      }),
    ),
    requirements: each((protocol, role) => {
      const cases = suites[role](protocol);
      return requirementsOf(protocol, role).map(
        ({ id, level, wording, citation, basis, watched = false, unobservable }) => {
          const own = cases.filter(({ requirement }) => requirement.id === id).map((one) => one.id);
          return { id, level, wording, citation, basis, rule: watched, cases: own, unobservable };
        },
      );
    }),
    faults: each((protocol, role) => offeredFaultsOf(protocol, role).map(({ name, breaks }) => ({ name, breaks }))),
  };
}
