/** What the two market-data dialects are written with. */
import { merged } from "../../base/merged.ts";
import type { Fields } from "../../wire/schema.ts";
import { itemKinds, type Item } from "./messages.ts";

const blanks = new Map(Object.entries(itemKinds).map(([kind, { name, filled }]) => [name, { kind, ...filled }]));

/** The meaning of a schema's fields. Binary's `Snapshot.Index` is a snapshot. */
export function asItem(schemaName: string, fields: Fields): Item {
  const [name = ""] = schemaName.split(".");
  return merged({ ...blanks.get(name) }, fields) as Item;
}
