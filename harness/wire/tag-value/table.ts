/** A layout, indexed by tag. */
import type { Counter, Field, Layout, Value } from "../schema.ts";

export type Filling = Record<string, Value | undefined>;

/** A field's place in a table. It repeats what reading and writing need, because fields come in too many shapes to look into quickly. */
export class Slot {
  /** The tag that opens the field: its count or length, if it has one. */
  readonly tag: number;
  readonly counter: Counter | undefined;
  /** The counter, as a field to write. */
  readonly count: Slot | undefined;
  /** What comes before the value: `44=`. */
  readonly opening: string;
  /** Of a group's entries. */
  readonly entry: Table | undefined;
  readonly required: boolean;
  readonly kind: Field["kind"];
  readonly width: number;
  readonly places: number;
  readonly signed: boolean;
  readonly digits: number | undefined;

  constructor(
    readonly name: string,
    readonly field: Field,
    readonly index: number,
    readonly inHeader: boolean,
  ) {
    this.counter = counterOf(field);
    this.tag = (this.counter ?? field).tag!;
    this.count = this.counter && new Slot(this.counter.name, this.counter, index, inHeader);
    this.opening = `${field.tag}=`;
    this.entry = field.kind === "group" ? new Table(field.layout) : undefined;
    this.required = !field.optional;
    this.kind = field.kind;
    this.width = field.kind === "text" ? field.width : 0;
    this.places = field.kind === "decimal" ? field.places : 0;
    this.signed = "signed" in field && field.signed;
    this.digits = "digits" in field ? field.digits : undefined;
  }
}

function counterOf(field: Field): Counter | undefined {
  if (field.kind === "group") return { tag: field.tag, ...field.count };
  return "length" in field ? field.length : undefined;
}

export class Table {
  readonly slots: readonly Slot[];
  readonly requiredCount: number;
  /** The name of every tag at any depth, to tell a misplaced tag from an unknown one. */
  readonly names: Map<number, string>;
  /** Each slot's index, plus one. */
  private readonly byTag: Uint16Array;

  /** `framing` names the tags around the table, which may not come again within it. */
  constructor(layout: Layout, header: Layout = {}, framing: Layout = {}) {
    const rows = Object.entries({ ...header, ...layout });
    this.slots = rows.map(([name, field], index) => new Slot(name, field, index, name in header));
    this.requiredCount = this.slots.filter((slot) => slot.required).length;
    this.byTag = new Uint16Array(Math.max(0, ...this.slots.map(({ tag }) => tag)) + 1);
    for (const { tag, index } of this.slots) this.byTag[tag] = index + 1;
    this.names = new Map(Object.entries(framing).map(([name, { tag }]) => [tag!, name]));
    for (const { name, field, tag, counter, entry } of this.slots) {
      this.names.set(field.tag ?? tag, name).set(tag, counter?.name ?? name);
      entry?.names.forEach((inner, innerTag) => this.names.set(innerTag, inner));
    }
  }

  find(tag: number): Slot | undefined {
    const place = tag < this.byTag.length ? this.byTag[tag]! : 0;
    return place === 0 ? undefined : this.slots[place - 1];
  }
}

/** Builds something for each layout when it is first needed. */
export function perLayout<T>(build: (layout: Layout) => T): (layout: Layout) => T {
  const built = new WeakMap<Layout, T>();
  return (layout) => built.get(layout) ?? built.set(layout, build(layout)).get(layout)!;
}
