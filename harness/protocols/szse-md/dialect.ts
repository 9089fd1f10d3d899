/** What the two market-data dialects are written with. */
import { getOrMake } from "../../base/maps.ts";
import { merged } from "../../base/merged.ts";
import type { Fields } from "../../wire/schema.ts";
import { itemKinds, type Item } from "./messages.ts";

const blanks = new Map(Object.entries(itemKinds).map(([kind, { name, filled }]) => [name, { kind, ...filled }]));
const blanksBySchema = new Map<string, Fields>();

/** The meaning of a schema's fields. Binary's `Snapshot.Index` is a snapshot. */
export function asItem(schemaName: string, fields: Fields): Item {
  const blank = getOrMake(blanksBySchema, schemaName, () => blanks.get(schemaName.replace(/\..*/, "")) ?? {});
  return merged(blank, fields) as Item;
}
