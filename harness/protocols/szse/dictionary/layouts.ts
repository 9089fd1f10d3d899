/** Layouts as lists of the dictionary's names, a few to a line, in the order of the specifications' tables. */
import { counter, group, uint32 } from "../../../wire/fields.ts";
import type { Field, GroupField, Layout } from "../../../wire/schema.ts";
import { N, optional, required } from "../../../wire/tag-value/fields.ts";
import { dictionary } from "./fields.ts";

type Wire = "binary" | "step";
type Dictionary = typeof dictionary;

type NameOn<W extends Wire> = {
  [Name in keyof Dictionary]: W extends keyof Dictionary[Name] ? Name : never;
}[keyof Dictionary];

/** Every field that a wire has, by name. Key remapping would be shorter, and takes the compiler ten times as long. */
export type FieldsOn<W extends Wire> = { readonly [Name in NameOn<W>]: Dictionary[Name][W & keyof Dictionary[Name]] };

type Words<Line> = Line extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Line;
type Unmarked<Word> = Word extends `${string}?` ? never : Word;
type Marked<Word> = Word extends `${infer Name}?` ? Name : never;
type Rows<Known, Names, More> = {
  readonly [Name in Names & string]: Name extends keyof Known ? Known[Name] & More : never;
};

/** The layout that some words spell. A word that the dictionary lacks makes it `never`. */
type Spelt<Known, Word> = [Unmarked<Word> | Marked<Word>] extends [keyof Known]
  ? Rows<Known, Unmarked<Word>, unknown> & Rows<Known, Marked<Word>, { readonly optional: true }>
  : never;

const entries: Readonly<Record<string, Partial<Record<Wire, Field>>>> = dictionary;

function layoutOn(wire: Wire, lines: readonly string[]): Layout {
  const layout: Record<string, Field> = {};
  for (const word of lines.join(" ").split(" ")) {
    const name = word.replace("?", "");
    const field = entries[name]?.[wire];
    if (!field) throw new RangeError(`The dictionary has no ${name} for ${wire}`);
    layout[name] = name === word ? field : { ...field, optional: true };
  }
  return layout;
}

export function binary<const Line extends string>(...lines: Line[]): Spelt<FieldsOn<"binary">, Words<Line>> {
  return layoutOn("binary", lines) as never;
}

/** A question mark follows each field that its table marks N. */
export function step<const Line extends string>(...lines: Line[]): Spelt<FieldsOn<"step">, Words<Line>> {
  return layoutOn("step", lines) as never;
}

export function binaryGroup<L extends Layout>(countName: string, layout: L): GroupField<L> {
  return group(counter(countName, uint32), layout);
}

export function stepGroup<L extends Layout>(tag: number, countName: string, layout: L): GroupField<L> {
  return required(tag, group(counter(countName, N(9)), layout));
}

export function optionalGroup<L extends Layout>(
  tag: number,
  countName: string,
  layout: L,
): GroupField<L> & { readonly optional: true } {
  return optional(tag, stepGroup(tag, countName, layout));
}
