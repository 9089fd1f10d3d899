/** Writes docs/coverage.md from the catalogue, the case lists and the faults. */
import { catalogue } from "../../harness/catalogue/index.ts";
import { requirementsOf } from "../../harness/rules/requirements.ts";
import { faultsOf } from "../../harness/simulator/faults/index.ts";
import { variantsOf } from "../../harness/simulator/faults/conforming.ts";
import { suites } from "../index.ts";

const ROLES = ["gateway", "oms"];

const code = (text) => `\`${text}\``;
const distinct = (items, key) => new Set(items.map(key)).size;
const having = (items, test) => items.filter(test).length;

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replace(/[|<*]/g, "\\$&")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

function suiteOf(protocol, role) {
  return {
    protocol,
    role,
    requirements: requirementsOf(protocol, role),
    cases: suites[role](protocol),
    faults: faultsOf(protocol, role),
    variants: variantsOf(protocol, role),
  };
}

function totals(all) {
  const row = (label, part, ...keys) => {
    const items = all.flatMap((suite) => suite[part].map((item) => ({ ...item, side: suite.role })));
    return [label, distinct(items, (item) => keys.map((key) => item[key]).join()), items.length];
  };
  return table(
    ["What", "Distinct", "Over all editions and roles"],
    [
      row("Requirements", "requirements", "id"),
      row("Scenarios, and their cases", "cases", "side", "scenario"),
      row("Faults", "faults", "side", "name"),
      row("Conforming variants", "variants", "side", "name"),
    ],
  );
}

function bySuite(all) {
  const head = ["Requirements", "Must", "Should", "Watched", "Unobservable", "Scenarios", "Cases", "Faults"];
  return table(
    ["Protocol", "Edition", "Role", ...head, "Conforming variants"],
    all.map(({ protocol, role, requirements, cases, faults, variants }) => [
      code(protocol.name),
      protocol.edition,
      role,
      requirements.length,
      having(requirements, ({ level }) => level === "must"),
      having(requirements, ({ level }) => level === "should"),
      having(requirements, ({ watched }) => watched),
      having(requirements, ({ unobservable }) => unobservable),
      distinct(cases, ({ scenario }) => scenario),
      cases.length,
      faults.length,
      variants.length,
    ]),
  );
}

/** The protocols that cite a requirement, each with whatever it changes of the level or the side. */
function citers(protocols, id) {
  const { level, role } = catalogue[id];
  const citing = protocols.flatMap((protocol) => {
    const own = requirementsOf(protocol).find((requirement) => requirement.id === id);
    if (!own) return [];
    const changes = [own.level !== level && own.level, own.role !== role && own.role].filter(Boolean);
    return {
      name: protocol.name,
      edition: protocol.edition,
      note: changes.length > 0 ? ` (${changes.join(", ")})` : "",
    };
  });
  const labels = citing.map(({ name, note }) => {
    const alike = citing.filter((other) => other.name === name && other.note === note).map(({ edition }) => edition);
    const everyEdition = alike.length === having(protocols, (protocol) => protocol.name === name);
    return everyEdition ? name + note : `${name} ${alike.join("/")}${note}`;
  });
  return [...new Set(labels)].join(", ");
}

export function coveragePage(protocols) {
  const all = protocols.flatMap((protocol) => ROLES.map((role) => suiteOf(protocol, role)));
  const cited = Object.entries(catalogue).filter(([id]) => citers(protocols, id));
  const head = ["Requirement", "Statement", "Level", "Binds", "Protocols"];
  const row = ([id, { wording, level, role }]) => [code(id), wording.en, level, role, citers(protocols, id)];
  const observable = cited.filter(([, { unobservable }]) => !unobservable);
  const unobservable = cited.filter((entry) => !observable.includes(entry));

  return `# Coverage

What \`gatecert certify\` checks. \`gatecert list\` adds each requirement's citation and cases. The codec checks, which
are made for each message, are in [codecs.md](codecs.md) and are not counted here.

This page is generated: \`npx vitest run suites/coverage -u\` writes it again.

## Totals

A scenario is a piece of test code, written once. A case is a scenario on one protocol, with one business, order type or
other value. A fault is a reference peer altered to break one requirement, and the suite must catch it. A conforming variant
is one altered within the specification, and it must still be certified.

${totals(all)}

## By edition and role

An always-on rule checks a watched requirement on all the traffic of every case. An unobservable one counts under must
or should too, and has no part in a verdict.

${bySuite(all)}

## Requirements

Editions are named where not all of a protocol's make the requirement. Brackets give the level or the side that it has in place of the usual one.

${table(head, observable.map(row))}

## Unobservable requirements

${table(
  [...head, "Why no test can show it"],
  unobservable.map((entry) => [...row(entry), entry[1].unobservable.en]),
)}
`;
}
