/** Reads a settings file that is JSON, however it was saved, and says plainly what is wrong with it. */
import { z } from "zod";
import { messageOf, SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable, shorten } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";

/** Deeper than any of our formats goes. */
const MOST_NESTING = 16;

export function readJsonFile<Schema extends z.ZodType>(path: string, what: string, schema: Schema): z.infer<Schema> {
  return parseJson(readTextFile(path, what), `${what} ${path}`, schema);
}

export function parseJson<Schema extends z.ZodType>(text: string, what: string, schema: Schema): z.infer<Schema> {
  let json: unknown;
  try {
    json = spelt(JSON.parse(text.trim()), schema, 0);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a password.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line =
      position &&
      ` at line ${text.slice(0, text.length - text.trimStart().length + Number(position)).split("\n").length}`;
    const why =
      error instanceof SyntaxError ? `is not JSON${line ?? ""}: check its quotes and commas` : messageOf(error);
    throw new SetupError(`The ${what} ${text.trim() === "" ? "is empty" : why}.`);
  }
  const format = (json as { format?: unknown } | null)?.format;
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  if (typeof format === "number" && error.issues.some(({ path }) => path[0] === "format")) {
    throw new SetupError(`The ${what} is of format ${format}, which this version of gatecert does not read.`);
  }
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  throw new SetupError(
    `In the ${what}, ${printable(shorten(`${z.core.toDotPath(path) || "the whole"}: ${message}`))}.`,
  );
}

/** The same value with each member's name as the schema spells it, whatever its letter case or stray spaces. */
function spelt(value: unknown, schema: z.core.$ZodType | undefined, depth: number): unknown {
  if (depth > MOST_NESTING) throw new RangeError(`is nested more than ${MOST_NESTING} deep`);
  const inner = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  if (Array.isArray(value))
    return value.map((item) => spelt(item, inner instanceof z.ZodArray ? inner.element : undefined, depth + 1));
  if (typeof value !== "object" || value === null) return value;

  const shape = inner instanceof z.ZodObject ? (inner.shape as z.core.$ZodShape) : undefined;
  const members = new Map<string, unknown>();
  for (const [typed, member] of Object.entries(value)) {
    const name = shape ? Object.keys(shape).find((known) => known.toLowerCase() === typed.trim().toLowerCase()) : typed;
    if (name === undefined) {
      throw new RangeError(
        `has no setting "${printable(shorten(typed, 40))}". Did you mean ${nearest(typed, Object.keys(shape!), 1).join()}`,
      );
    }
    if (members.has(name)) throw new RangeError(`sets ${name} twice`);
    members.set(name, spelt(member, shape?.[name], depth + 1));
  }
  return Object.fromEntries(members);
}
