/** Tells apart the schemas that share a msgType. */
import { selects, type Fields, type Schema } from "../schema.ts";
import { SOH } from "./syntax.ts";

/** A set of schemas, with a bit for each. */
type Bits = number;

interface Selector {
  readonly pattern: RegExp;
  /** The schemas that allow each listed value, and those that allow the field to be absent. */
  readonly allowing: ReadonlyMap<string | undefined, Bits>;
}

export class Variants {
  readonly base: Schema;
  /** Empty if there are more schemas than bits. */
  private readonly all: Bits;
  private readonly selectors: readonly Selector[];

  constructor(private readonly schemas: readonly Schema[]) {
    this.base = schemas[0]!;
    this.all = schemas.length < 31 ? (1 << schemas.length) - 1 : 0;
    const names = new Set(schemas.length > 1 ? schemas.flatMap(({ when }) => Object.keys(when ?? {})) : []);
    this.selectors = [...names].map((name) => {
      const lists = schemas.map(({ when }): (string | undefined)[] | undefined => when?.[name]?.map(String));
      const bitsOf = (value: string | undefined): Bits =>
        lists.reduce((bits, list, index) => ((list?.includes(value) ?? true) ? bits | (1 << index) : bits), 0);
      const allowing = new Map([undefined, ...lists.flat()].map((value) => [value, bitsOf(value)]));
      return { pattern: new RegExp(`${SOH}${this.base.layout[name]!.tag}=([^${SOH}]*)`), allowing };
    });
  }

  /** The last schema whose `when` holds, or else the base. */
  selectedBy(fields: Fields): Schema {
    return this.schemas.findLast((schema) => selects(schema, fields)) ?? this.base;
  }

  /** The same for a clean frame, without reading it. Undefined unless it spells each value just as a `when` does. */
  glance(latin1: string): Schema | undefined {
    let allowed = this.all;
    for (const { pattern, allowing } of this.selectors) allowed &= allowing.get(pattern.exec(latin1)?.[1]) ?? 0;
    return this.schemas[31 - Math.clz32(allowed)];
  }
}
