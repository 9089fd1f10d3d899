/**
 * A document names the parties of each message, in their order and with a width for each role. A layout says only
 * that there is a list, so a conforming message takes its lists from the vectors.
 */
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import { valueAt, type Field, type Layout, type Schema, type Value } from "../../wire/schema.ts";
import { fromJson } from "../vectors/json.ts";
import { loadVectors, type Vector } from "../vectors/vectors.ts";

const golden = new WeakMap<WireProtocol, Vector[]>();

/** A group of tags in which a named number gives each entry its role, or whose entries have such groups. */
function isPartyList(field: Field): boolean {
  const isRole = ({ kind, names, tag }: Field): boolean =>
    kind === "integer" && names !== undefined && tag !== undefined;
  return field.kind === "group" && Object.values(field.layout).some((inner) => isRole(inner) || isPartyList(inner));
}

function pathsIn(layout: Layout, prefix = ""): string[] {
  return Object.entries(layout).flatMap(([name, field]) =>
    field.kind === "record" ? pathsIn(field.layout, `${prefix}${name}.`) : isPartyList(field) ? [prefix + name] : [],
  );
}

export function partyLists(wire: WireProtocol, schema: Schema): Record<string, Value[]> {
  const paths = pathsIn(schema.layout);
  if (paths.length === 0) return {};
  if (!golden.has(wire)) golden.set(wire, loadVectors(wire));
  const valid = golden.get(wire)!.filter((vector) => vector.schema === schema && !vector.finding);
  const messages = valid.map(({ fields }) => fromJson(schema.layout, fields));
  const listsAt = (path: string): Value[] =>
    messages.map((fields) => valueAt(fields, path)).filter((list) => list !== undefined);
  return Object.fromEntries(
    paths.map((path) => [path, listsAt(path)] as const).filter(([, lists]) => lists.length > 0),
  );
}
