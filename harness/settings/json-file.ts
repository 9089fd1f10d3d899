/** Reads a settings file that is JSON, however it was typed and saved, and says plainly what is wrong with it. */
import { z } from "zod";
import { messageOf, SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable, shorten } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";
import { Numeral, parseLooseJson, type Loose } from "./loose-json.ts";

export function readJsonFile<Schema extends z.ZodType>(path: string, what: string, schema: Schema): z.infer<Schema> {
  return parseJson(readTextFile(path, what), `${what} ${path}`, schema);
}

export function parseJson<Schema extends z.ZodType>(text: string, what: string, schema: Schema): z.infer<Schema> {
  let json: unknown;
  try {
    const loose = parseLooseJson(text);
    // First, since a later format will have members that this one lacks.
    const format = (meant(loose) as { format?: unknown } | null)?.format ?? 1;
    if (typeof format === "number" && format !== 1)
      throw new RangeError(`is of format ${format}, which this version of gatecert does not read`);
    json = meant(loose, schema);
  } catch (error) {
    throw new SetupError(`The ${what} ${messageOf(error)}.`);
  }
  const { data, error } = schema.safeParse(json, { error: complaint });
  if (!error) return data;
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  throw new SetupError(
    `In the ${what}, ${printable(shorten(`${z.core.toDotPath(path) || "the whole"}: ${message}`))}.`,
  );
}

const KINDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

/** In place of the validator's own wording. Text with a pattern is asked for as that pattern asks. */
function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is missing";
  if (issue.code !== "invalid_type") return undefined;
  const pattern = issue.inst instanceof z.ZodString ? issue.inst.safeParse("?").error?.issues[0] : undefined;
  return pattern?.code === "invalid_format" ? pattern.message : `must be ${KINDS[issue.expected] ?? issue.expected}`;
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
      throw new RangeError(
        `has no setting "${shown}". The nearest is ${nearest(typed, Object.keys(shape!), 1).join()}`,
      );
    if (members.has(name)) throw new RangeError(`sets "${shown}" twice`);
    members.set(name, meant(member, shape?.[name]));
  }
  return Object.fromEntries(members);
}
