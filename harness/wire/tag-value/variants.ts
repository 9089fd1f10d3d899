/** Tells apart the schemas that share a msgType. */
import { selects, type Fields, type Schema } from "../schema.ts";
import { DELIMITER, SOH, SPACE } from "./syntax.ts";

/** A set of schemas, with a bit for each. */
type Bits = number;

interface Selector {
  /** Finds where the value starts. */
  readonly opening: RegExp;
  /** The schemas that allow each listed value, by its key. */
  readonly allowing: ReadonlyMap<number | undefined, Bits>;
  readonly allowingAbsence: Bits;
  /** A number may spell a listed value in another way. Text can do that only by trailing spaces. */
  readonly isText: boolean;
}

/** A value as a small integer, which is far quicker to look up than a new string. Undefined past three bytes. */
function keyAt(latin1: string, start: number): number | undefined {
  let key = 1;
  for (let at = start; at <= start + 3; at++) {
    const byte = latin1.charCodeAt(at);
    if (byte === DELIMITER) return key;
    key = (key << 8) | byte;
  }
  return undefined;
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
    const inLayoutOrder = Object.keys(this.base.layout).filter((name) => names.has(name));
    this.selectors = inLayoutOrder.map((name) => {
      const lists = schemas.map(({ when }) => when?.[name]?.map((value) => keyAt(`${value}${SOH}`, 0)));
      const bitsWhere = (holds: (list: (number | undefined)[]) => boolean): Bits =>
        lists.reduce((bits, list, index) => (!list || holds(list) ? bits | (1 << index) : bits), 0);
      const keys = lists.flat().filter((key) => key !== undefined);
      return {
        // The brackets have it compiled. A plain string is searched for anew from every SOH.
        opening: new RegExp(`[${SOH}]${this.base.layout[name]!.tag}=`, "g"),
        allowing: new Map(keys.map((key) => [key, bitsWhere((list) => list.includes(key))])),
        allowingAbsence: bitsWhere(() => false),
        isText: this.base.layout[name]!.kind === "text",
      };
    });
  }

  /** The last schema whose `when` holds, or else the base. */
  selectedBy(fields: Fields): Schema {
    return this.schemas.findLast((schema) => selects(schema, fields)) ?? this.base;
  }

  /** The same for a clean frame, without reading it. Undefined if a value may be a listed one, spelt otherwise. */
  glance(latin1: string): Schema | undefined {
    let allowed = this.all;
    let from = 0;
    for (const { opening, allowing, allowingAbsence, isText } of this.selectors) {
      // A tag mostly follows the one before. A search that fails starts again from the front.
      opening.lastIndex = from;
      const found = opening.test(latin1) || opening.test(latin1);
      from = opening.lastIndex;
      const key = found ? keyAt(latin1, from) : undefined;
      const plain = !found || (isText && key !== undefined && (key & 0xff) !== SPACE);
      allowed &= allowing.get(key) ?? (plain ? allowingAbsence : 0);
    }
    return this.schemas[31 - Math.clz32(allowed)];
  }
}
