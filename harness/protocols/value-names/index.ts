/** A value with its name, in both languages. The English names are in the layouts, and in the schemas that we export. */
import { say, type Wording } from "../../base/wording.ts";
import { nameOfValue, showBareValue, showValue } from "../../wire/render.ts";
import type { Field, Value } from "../../wire/schema.ts";
import { codesInChinese } from "./codes.ts";
import { valuesInChinese } from "./values.ts";

const chinese = new Map(Object.entries({ ...valuesInChinese, ...codesInChinese }));

/** Undefined for a name that the documents themselves write in Latin letters, such as `PreOpen`. */
export function nameInChinese(code: string, name: string): string | undefined {
  return chinese.get(`${code} ${name}`) ?? chinese.get(name);
}

/** `"2" (sell)`, and `"2"（卖）`. */
export function valueWording(field: Field, value: Value): Wording {
  const bare = showBareValue(field, value);
  const name = nameOfValue(field, value);
  if (name === undefined) return say(bare, bare);
  return say(showValue(field, value), `${bare}（${nameInChinese(bare.replaceAll('"', ""), name) ?? name}）`);
}
