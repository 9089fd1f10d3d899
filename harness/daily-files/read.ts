/** One daily file, read and checked. */
import { readFileSync, statSync } from "node:fs";
import { causeWording } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import { isGroup, listOf, shapeOf, textOf, type Fields, type FileLayout, type Row } from "./layout.ts";
import { BadContent, notANumber, unusable, wrongKind } from "./problems.ts";
import { checkEncoding } from "./syntax/encoding.ts";
import { syntaxOf } from "./syntax/syntax.ts";

const MOST_MIB = 256;
/** An older edition lacks some of a layout's fields, but only a file of another kind lacks one of these. */
const VITAL = [
  "SecurityID",
  "PrevClosePx",
  "PriceTick",
  "TickSize",
  "BuyQtyUnit",
  "PriceLimitSetting",
  "PriceUpperLimit",
  "TradingParams",
  "Price",
  "Rate",
];

export function attempt<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw unusable(path, error instanceof BadContent ? error.wording : causeWording(error));
  }
}

export function readRows(path: string, layout: FileLayout): Row[] {
  return attempt(path, () => {
    const file = statSync(path);
    if (!file.isFile()) throw new BadContent(say("it is not a plain file", "这不是普通文件"));
    if (file.size > MOST_MIB * 2 ** 20)
      throw new BadContent(say(`it is larger than ${MOST_MIB} MiB`, `文件超过 ${MOST_MIB} MiB`));
    const rows = syntaxOf(layout).read(checkEncoding(readFileSync(path), layout), layout);
    checkKind(rows, layout);
    const check = numberCheck(layout.fields);
    for (const row of rows) check(row, textOf(row, layout.code));
    return rows;
  });
}

function checkKind([first]: readonly Row[], { fields }: FileLayout): void {
  const lacking = first && VITAL.find((name) => name in fields && first[name] === undefined);
  if (lacking) throw wrongKind(say(`its records have no ${lacking}`, `记录中没有 ${lacking}`));
}

function numberCheck(fields: Fields): (row: Row, code: string) => void {
  const checks = Object.entries(fields).flatMap(([name, field]) => {
    if (isGroup(field)) {
      const inner = numberCheck(field.fields);
      return field.types ? inner : (row: Row, code: string) => listOf(row, name).forEach((entry) => inner(entry, code));
    }
    if (!shapeOf(field).numeric) return [];
    return (row: Row, code: string) => {
      const value = textOf(row, name);
      if (!/^([+-]?\d{1,20}(\.\d{0,8})?)?$/.test(value)) throw notANumber(code, name, value);
    };
  });
  return (row, code) => checks.forEach((check) => check(row, code));
}
