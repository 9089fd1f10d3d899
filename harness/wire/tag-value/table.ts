/** A layout, indexed by tag. */
import type { Counter, Field, Layout } from "../schema.ts";

export interface Slot {
  readonly name: string;
  readonly field: Field;
  /** The tag that opens the field: its count or length, if it has one. */
  readonly tag: number;
  readonly counter: Counter | undefined;
  /** Its place in the table. */
  readonly index: number;
  readonly inHeader: boolean;
  readonly required: boolean;
  /** Of a group's entries. */
  readonly entry: Table | undefined;
}

export function counterOf(field: Field): Counter | undefined {
  if (field.kind === "group") return { tag: field.tag, ...field.count };
  return "length" in field ? field.length : undefined;
}

export class Table {
  readonly slots: readonly Slot[];
  readonly requiredCount: number;
  /** The name of every tag at any depth, to tell a misplaced tag from an unknown one. */
  readonly names: Map<number, string>;
  private readonly byTag: Map<number, Slot>;

  /** `framing` names the tags around the table, which may not come again within it. */
  constructor(layout: Layout, header: Layout = {}, framing: Layout = {}) {
    this.slots = Object.entries({ ...header, ...layout }).map(([name, field], index) => {
      const counter = counterOf(field);
      const entry = field.kind === "group" ? new Table(field.layout) : undefined;
      const tag = (counter ?? field).tag!;
      return { name, field, tag, counter, index, inHeader: name in header, required: !field.optional, entry };
    });
    this.requiredCount = this.slots.filter((slot) => slot.required).length;
    this.byTag = new Map(this.slots.map((slot) => [slot.tag, slot]));
    this.names = new Map(Object.entries(framing).map(([name, { tag }]) => [tag!, name]));
    for (const { name, field, tag, counter, entry } of this.slots) {
      this.names.set(field.tag ?? tag, name).set(tag, counter?.name ?? name);
      entry?.names.forEach((inner, innerTag) => this.names.set(innerTag, inner));
    }
  }

  /** Most senders keep the table's order, so the slot after the last one is tried first. */
  find(tag: number, last: number): Slot | undefined {
    const next = this.slots[last + 1];
    return next?.tag === tag ? next : this.byTag.get(tag);
  }
}

/** Builds each layout's table when it is first needed. */
export function tablesWith(header: Layout, framing?: Layout): (layout: Layout) => Table {
  const tables = new WeakMap<Layout, Table>();
  return (layout) => tables.get(layout) ?? tables.set(layout, new Table(layout, header, framing)).get(layout)!;
}
