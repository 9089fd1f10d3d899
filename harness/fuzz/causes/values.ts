/** The common mistakes behind a wrong value. Of those that fit equally often, the first is taken. */
import { say } from "../../base/wording.ts";
import { widthOf } from "../../wire/binary/reader.ts";
import { isScalar, type Field } from "../../wire/schema.ts";
import { meaning, show, type Difference } from "../check/compare.ts";
import { digestOf, fitting, type Mistake, type Pattern } from "./mistake.ts";

interface Texts {
  readonly right: string;
  readonly wrong: string;
}

interface Numbers {
  readonly right: bigint;
  readonly wrong: bigint;
  readonly bits: number;
  readonly isDecimal: boolean;
}

const UNFIT_NUMBERS = ["takes-extra-place", "takes-large-number"];

export const LITTLE_ENDIAN: Mistake = {
  name: "little-endian",
  hint: say("Its integers are little-endian; they must be big-endian", "整数用了小端字节序，应为大端"),
};
const FLOAT: Mistake = {
  name: "float",
  leadsTo: UNFIT_NUMBERS,
  hint: say(
    "The value went through a float; keep it in an integer or a decimal type",
    "取值经过了浮点数，请改用整数或定点小数类型",
  ),
};
const JSON_NUMBER: Mistake = {
  name: "json-number",
  hint: say(
    "Every number travels as a JSON string, so that no parser rounds it",
    "数值一律以 JSON 字符串传递，以免被解析器舍入",
  ),
};

const textMistakes: readonly Pattern<Texts>[] = [
  {
    name: "trims-left",
    hint: say("Only the spaces on the right are padding", "只有右侧的空格是填充，左侧的空格是数据"),
    fits: ({ right, wrong }) => wrong === right.trimStart(),
  },
  {
    name: "cut-at-equals",
    hint: say(
      'The text was cut at "="; only the first one ends the tag',
      '文本在 "=" 处被截断；只有第一个等号是分隔符',
    ),
    fits: ({ right, wrong }) => wrong === right.split("=")[0]?.trimEnd(),
  },
  {
    name: "cut-at-space",
    hint: say(
      "The text was cut at a space; only those at its end are padding",
      "文本在空格处被截断；只有末尾的空格是填充",
    ),
    fits: ({ right, wrong }) => wrong === right.split(" ")[0],
  },
  {
    name: "text-cut-short",
    leadsTo: ["takes-long-text"],
    hint: say("The text was cut short", "文本被截短"),
    fits: ({ right, wrong }) => wrong !== "" && right.startsWith(wrong),
  },
  {
    name: "letter-case",
    hint: say("The case of its letters was changed", "字母的大小写被改动"),
    fits: ({ right, wrong }) => right.toLowerCase() === wrong.toLowerCase(),
  },
  {
    name: "latin-1",
    hint: say("UTF-8 was read as Latin-1", "UTF-8 被按 Latin-1 解读"),
    fits: ({ right, wrong }) => Buffer.from(right).toString("latin1") === wrong,
  },
];

const hexOf = (value: bigint, bits: number): string =>
  BigInt.asUintN(bits, value)
    .toString(16)
    .padStart(bits / 4, "0");

const scaleMistakes = [10n, 100n, 1000n, 10_000n, 100_000n, 1_000_000n].map((factor): Pattern<Numbers> => ({
  name: `scale-${factor}`,
  leadsTo: UNFIT_NUMBERS,
  hint: say(`The scale is off by a factor of ${factor}`, `放大倍数有误，相差 ${factor} 倍`),
  fits: ({ right, wrong, isDecimal }) => right * factor === wrong || (isDecimal && right / factor === wrong),
}));

const widthMistakes = [32, 16, 8].map((kept): Pattern<Numbers> => ({
  name: `cut-to-${kept}-bits`,
  leadsTo: ["takes-large-number"],
  hint: say(`The value was cut to ${kept} bits`, `取值被截为 ${kept} 位`),
  fits: ({ right, wrong, bits }) =>
    kept < bits && [BigInt.asUintN(kept, right), BigInt.asIntN(kept, right)].includes(wrong),
}));

const numberMistakes: readonly Pattern<Numbers>[] = [
  {
    name: "signedness",
    hint: say("Signed and unsigned are mixed up", "有符号数与无符号数混用"),
    fits: ({ right, wrong, bits }) => hexOf(right, bits) === hexOf(wrong, bits),
  },
  {
    name: "sign-lost",
    hint: say("The sign was lost", "正负号丢失"),
    fits: ({ right, wrong }) => right === -wrong,
  },
  {
    ...LITTLE_ENDIAN,
    fits: ({ right, wrong, bits }) =>
      Buffer.from(hexOf(right, bits), "hex").reverse().toString("hex") === hexOf(wrong, bits),
  },
  {
    ...FLOAT,
    fits: ({ right, wrong, isDecimal }) =>
      (isDecimal && (right - wrong) ** 2n === 1n) || Math.abs(Number(wrong) / Number(right) - 1) < 1e-15,
  },
  ...scaleMistakes,
  ...widthMistakes,
];

/** What the flaw is called if no mistake fits. */
export function kindOfDifference({ field, wanted, got }: Difference): Mistake {
  if (got === undefined) return { name: "field-missing" };
  if (wanted === undefined) return { name: "field-invented" };
  if (!isScalar(field)) return { name: field.kind === "data" ? "wrong-data" : "wrong-entries" };
  return { name: field.kind === "text" ? "wrong-text" : "wrong-number" };
}

/** `others` are the other wrong values of the same message. */
export function valueSuspects(difference: Difference, others: readonly Difference[]): Mistake[] {
  const { field, wanted, got, name } = difference;
  if (typeof got === "number") return [JSON_NUMBER];
  if (typeof wanted !== "string" || typeof got !== "string" || !isScalar(field)) return [];
  const [right, wrong] = [meaning(field, wanted), meaning(field, got)];
  const partner = others.find(
    (other) =>
      other.name !== name &&
      typeof other.wanted === "string" &&
      typeof other.got === "string" &&
      meaning(field, other.wanted) === wrong &&
      meaning(field, other.got) === right,
  );
  const general = [...(partner ? [swapped([name, partner.name])] : []), ...(varies(field) ? [constant(got)] : [])];
  if (typeof right === "string" && typeof wrong === "string") {
    return [...fitting(textMistakes, { right, wrong }), ...general];
  }
  if (typeof right !== "bigint") return [];
  if (typeof wrong !== "bigint") return Math.abs(Number(got) / Number(wanted) - 1) < 1e-9 ? [FLOAT] : [];
  const seen = { right, wrong, bits: 8 * widthOf(field), isDecimal: field.kind === "decimal" };
  return [...fitting(numberMistakes, seen), ...general, offBy(wrong - right)];
}

export function swapped(pair: readonly string[]): Mistake {
  const names = pair.toSorted();
  return {
    name: `swapped-${names.join("-").replace(/[^\w-]/g, "")}`,
    hint: say(`${names.join(" and ")} have changed places`, `${names.join(" 与 ")} 的位置互换了`),
  };
}

function varies({ unused, values }: Field): boolean {
  return !unused && Object.keys(values ?? {}).length !== 1;
}

function constant(value: string): Mistake {
  const spelt = /^[\d.]+$/.test(value) ? String(Number(value)) : value.trim() || "blank";
  return {
    name: `always-${/^\w{1,20}$/.test(spelt) ? spelt : digestOf(spelt)}`,
    hint: say(`Whenever it is wrong, it is ${show(value).en}`, `出错时其取值总是 ${show(value).zh}`),
    needsAll: true,
  };
}

function offBy(excess: bigint): Mistake {
  const [size, isHigh] = [excess > 0n ? excess : -excess, excess > 0n];
  return {
    name: `${size}-too-${isHigh ? "high" : "low"}`,
    hint: say(
      `It is too ${isHigh ? "high" : "low"} by ${size} in its last place`,
      `取值的末位偏${isHigh ? "大" : "小"} ${size}`,
    ),
    needsAll: true,
  };
}
