/** Reads a settings file that is JSON, however it was typed and saved, and says plainly what is wrong with it. */
import { z } from "zod";
import { errorWording, SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable, shorten } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";
import { phrase, say, WordedError, type Wording } from "../base/wording.ts";
import { Numeral, parseLooseJson, type Loose } from "./loose-json.ts";

export function readJsonFile<Schema extends z.ZodType>(path: string, what: Wording, schema: Schema): z.infer<Schema> {
  return parseJson(readTextFile(path, what), phrase("{0} {1}", "{0} {1}", what, path), schema);
}

export function parseJson<Schema extends z.ZodType>(text: string, what: Wording, schema: Schema): z.infer<Schema> {
  let json: unknown;
  try {
    const loose = parseLooseJson(text);
    // First, since a later format will have members that this one lacks.
    const format = (meant(loose) as { format?: unknown } | null)?.format ?? 1;
    if (typeof format === "number" && format !== 1)
      throw new WordedError(
        say(
          `is of format ${format}, which this version of gatecert does not read`,
          `的格式版本为 ${format}，本版 gatecert 无法读取`,
        ),
      );
    json = meant(loose, schema);
  } catch (error) {
    throw new SetupError(phrase("The {0} {1}.", "{0} {1}。", what, errorWording(error)));
  }
  const { data, error } = schema.safeParse(json, { error: (issue) => complaint(issue)?.en });
  if (!error) return data;
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  const chinese = schema.safeParse(json, { error: complaintInChinese }).error?.issues[0]?.message ?? message;
  const key = z.core.toDotPath(path);
  const en = printable(shorten(`${key || "the whole"}: ${message}`));
  const zh = printable(shorten(`${key || "整个文件"}：${chinese}`));
  throw new SetupError(phrase("In the {0}, {1}.", "{0} 有误：{1}。", what, say(en, zh)));
}

const KINDS: Readonly<Record<string, Wording>> = {
  string: say("text", "文本"),
  number: say("a number", "数字"),
  int: say("a whole number", "整数"),
  boolean: say("true or false", "true 或 false"),
  array: say("a list in [ ]", "[ ] 中的列表"),
  object: say("an object in { }", "{ } 中的对象"),
  record: say("an object in { }", "{ } 中的对象"),
};

/** In place of the validator's own wording. Text with a pattern is asked for as that pattern asks. */
function complaint(issue: z.core.$ZodRawIssue): Wording | undefined {
  if (issue.input === undefined) return say("is missing", "缺失");
  if (issue.code === "invalid_format") return demands.get(issue.pattern ?? "");
  if (issue.code === "too_small" && issue.origin === "array")
    return say("leaves nothing to test", "为空，没有可测的内容");
  if (issue.code !== "invalid_type") return undefined;
  const asText = issue.inst instanceof z.ZodString ? issue.inst.safeParse("?").error?.issues[0] : undefined;
  const demand = asText?.code === "invalid_format" ? demands.get(asText.pattern ?? "") : undefined;
  return demand ?? phrase("must be {0}", "应为 {0}", KINDS[issue.expected] ?? issue.expected);
}

function complaintInChinese(issue: z.core.$ZodRawIssue): ReturnType<z.core.$ZodErrorMap> {
  const own = complaint(issue);
  if (own) return own.zh;
  const measure = { string: "长度", array: "条目数" }[String(issue.origin)] ?? "";
  if (issue.code === "too_small") return `${measure}不能小于 ${issue.minimum}`;
  if (issue.code === "too_big") return `${measure}不能大于 ${issue.maximum}`;
  return z.locales.zhCN().localeError(issue);
}

/** The validator holds one message for a pattern, so both are kept here. */
const demands = new Map<string, Wording>();

/** For a schema's `regex`: a pattern, and what it demands in words. */
export function demanding(pattern: RegExp, demand: Wording): RegExp {
  demands.set(String(pattern), demand);
  return pattern;
}

/** The value as the schema would have it, whatever the letter case of a name, or the quotes around a number. */
function meant(value: Loose, schema?: z.core.$ZodType): unknown {
  const wanted = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  const numeric = wanted instanceof z.ZodNumber || wanted instanceof z.ZodLiteral;
  if (value instanceof Numeral) {
    const whole = /^-?(0|[1-9]\d{0,14})$/.test(value.text);
    return numeric || (whole && !(wanted instanceof z.ZodString)) ? Number(value.text) : value.text;
  }
  if (typeof value === "string") {
    if (numeric && /^\s*\d+\s*$/.test(value)) return Number(value);
    return wanted instanceof z.ZodBoolean && /^\s*(true|false)\s*$/i.test(value) ? /true/i.test(value) : value;
  }
  if (Array.isArray(value))
    return value.map((item) => meant(item, wanted instanceof z.ZodArray ? wanted.element : undefined));
  if (typeof value === "boolean" || value === null) return value;

  const shape = wanted instanceof z.ZodObject ? (wanted.shape as z.core.$ZodShape) : undefined;
  const members = new Map<string, unknown>();
  for (const [typed, member] of value.members) {
    const name = shape ? Object.keys(shape).find((known) => known.toLowerCase() === typed.trim().toLowerCase()) : typed;
    const shown = printable(shorten(typed, 40));
    if (name === undefined)
      throw new WordedError(
        say(
          `has no setting "${shown}". The nearest is ${nearest(typed, Object.keys(shape!), 1).join()}`,
          `中没有 "${shown}" 这项设置，最接近的是 ${nearest(typed, Object.keys(shape!), 1).join()}`,
        ),
      );
    if (members.has(name)) throw new WordedError(say(`sets "${shown}" twice`, `重复设置了 "${shown}"`));
    members.set(name, meant(member, shape?.[name]));
  }
  return Object.fromEntries(members);
}
