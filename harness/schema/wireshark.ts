/** A Wireshark dissector: a protocol's tables as Lua data, in front of the one program that reads any such tables. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../base/package.ts";
import type { FieldJson, MessageJson, SchemaJson } from "./json.ts";

export function wiresharkDissector(schema: SchemaJson): string {
  const { title, version } = schema.document;
  const lines = (items: readonly object[]): string => `{\n${items.map((item) => `  ${lua(item)},\n`).join("")}}`;
  const messages = schema.messages.map(
    (message) => `{ ${members(headOf(message))}, fields = ${lines(message.fields.map(slim))} }`,
  );
  return [
    `-- ${title.en} ${version}, as gatecert reads it.`,
    `local NAME, TITLE = ${lua(schema.protocol.replaceAll("-", "_"))}, ${lua(`${title.en} ${version}`)}`,
    `local HEADER = ${lines(schema.header.map(slim))}`,
    `local TRAILER = ${lines(schema.trailer.map(slim))}`,
    `local MESSAGES = {\n${messages.join(",\n")}\n}`,
    readFileSync(join(packageRoot, "config", "dissector.lua"), "utf8"),
  ].join("\n");
}

/** A selector within STEP text goes by its tag, since the base layout has only the text's bytes. */
function headOf({ name, msgType, when = {}, fields }: MessageJson): object {
  const selectors = Object.entries(when).map(([path, values]) => {
    const [outer, inner] = path.split(".");
    const tag = fields.find((field) => field.name === outer)?.fields?.find((field) => field.name === inner)?.tag;
    return { field: outer, tag, values: Object.fromEntries(values.map((value) => [value, true])) };
  });
  return { name, msgType: Number(msgType), when: selectors };
}

function slim(field: FieldJson): object {
  const { name, type, tag, width, signed, scale, secret, values, knownValues, count, length, fields } = field;
  const parts = { count: count && slim(count), length: length && slim(length), fields: fields?.map(slim) };
  return { name, type, tag, width, signed, scale, secret, meanings: values ?? knownValues, ...parts };
}

function members(value: object): string {
  const defined = Object.entries(value).filter(([, member]) => member !== undefined);
  return defined
    .map(([key, member]) => `${/^[a-z]\w+$/.test(key) ? key : `[${lua(key)}]`} = ${lua(member)}`)
    .join(", ");
}

/** Our own text has no control characters, so JSON's strings are Lua's too. */
function lua(value: unknown): string {
  if (Array.isArray(value)) return `{ ${value.map(lua).join(", ")} }`;
  return typeof value === "object" && value !== null ? `{ ${members(value)} }` : JSON.stringify(value);
}
