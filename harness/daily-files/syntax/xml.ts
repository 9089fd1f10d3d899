/** A root element that holds one element for each record. */
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { messageOf } from "../../base/errors.ts";
import { printable, shorten } from "../../base/printable.ts";
import { say } from "../../base/wording.ts";
import { isGroup, listOf, shapeOf, spell, textOf, Unfit } from "../layout.ts";
import type { Fields, FileLayout, Group, Row, Syntax } from "../layout.ts";
import { BadContent, cutShort, quoted, wrongKind } from "../problems.ts";
import { decode, encode } from "./encoding.ts";

type Names = NonNullable<FileLayout["xml"]>;
type Element = Readonly<Record<string, unknown>>;

/** Values stay text, so that a code keeps its zeros and a price its digits. */
const parser = new XMLParser({
  processEntities: false,
  parseTagValue: false,
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  maxNestedTags: 16,
  jPath: false,
});

/** A whole file's tree takes more than ten times the file's size, so it is parsed about this many characters at a time. */
const PIECE = 200_000;

/** The root, once for each piece, holding that piece's records. */
function* rootsIn(text: string, record: string): Generator<unknown> {
  if (/<!(DOCTYPE|ENTITY)/i.test(text))
    throw new BadContent(say("it has a DTD, which no exchange's file has", "文件含有 DTD，而交易所的文件没有 DTD"));
  if (text === "") throw new BadContent(say("it is empty", "文件为空"));
  if (!text.startsWith("<")) throw wrongKind(say("it is not XML", "内容不是 XML"));
  const root = /<([A-Za-z_][\w:.-]{0,200})/.exec(text)?.[1] ?? "";
  const recordEnd = new RegExp(`</(\\w{1,40}:)?${record}>(?=[^])`, "gi");
  const linesBefore = (offset: number): number => text.slice(0, offset).split("\n").length - 1;
  for (let start = 0; start < text.length;) {
    recordEnd.lastIndex = start + PIECE;
    const end = recordEnd.test(text) ? recordEnd.lastIndex : text.length;
    const piece = (start > 0 ? `<${root}>` : "") + text.slice(start, end) + (end < text.length ? `</${root}>` : "");
    const verdict = XMLValidator.validate(piece);
    if (verdict !== true) {
      if (!text.includes(`</${root}>`)) throw cutShort(linesBefore(text.length) + 1);
      throw malformed(`${linesBefore(start) + verdict.err.line}: ${verdict.err.msg}`);
    }
    yield Object.values(elementOf(parse(piece)))[0];
    start = end;
  }
}

function parse(text: string): unknown {
  try {
    return parser.parse(text);
  } catch (error) {
    throw malformed(messageOf(error));
  }
}

function malformed(detail: string): BadContent {
  const shown = printable(shorten(detail));
  return new BadContent(say(`its XML is not well formed (${shown})`, `XML 格式有误（${shown}）`));
}

/** The documents do not name the roots, so any will do. */
function read(bytes: Buffer, layout: FileLayout, { record }: Names): Row[] {
  const pieces: Row[][] = [];
  for (const root of rootsIn(decode(bytes, layout).trim(), record)) {
    const records = childrenOf(root, record).map(elementOf);
    const other = Object.entries(elementOf(root)).find(([, child]) => typeof child === "object");
    if (pieces.length === 0 && records.length === 0 && other) {
      const found = quoted(other[0]);
      throw wrongKind(say(`its records are ${found}, not "${record}"`, `记录元素是 ${found}，而不是 "${record}"`));
    }
    pieces.push(records.map((element) => rowOf(element, layout.fields)));
  }
  return pieces.flat();
}

function elementOf(node: unknown): Element {
  return typeof node === "object" && node !== null ? (node as Element) : {};
}

/** SZSE's document spells the record `security`, and its files `Security`. */
function childrenOf(node: unknown, name: string): unknown[] {
  return Object.entries(elementOf(node)).flatMap(([tag, child]) =>
    tag.toLowerCase() === name.toLowerCase() ? child : [],
  );
}

/** Elements that the layout lacks are passed over, as SZSE's 2.5 asks. */
function rowOf(element: Element, fields: Fields): Row {
  const row: Record<string, string | Row[]> = {};
  for (const [name, field] of Object.entries(fields)) {
    const child = element[name];
    if (child === undefined) continue;
    if (!isGroup(field)) row[name] = typeof child === "string" ? child : JSON.stringify(child);
    else if (field.types) Object.assign(row, rowOf(elementOf(child), field.fields));
    else row[name] = entriesOf(child, field).map((entry) => rowOf(entry, field.fields));
  }
  return row;
}

/** The documents do not name every list's entries, so an entry is whatever holds the list's first field. */
function entriesOf(list: unknown, group: Group): Element[] {
  const [first = ""] = Object.keys(group.fields);
  return [list].flat().flatMap((node) => {
    const element = elementOf(node);
    if (!(first in element)) return Object.values(element).flatMap((child) => entriesOf(child, group));
    return group.bare ? [element[first]].flat().map((value) => ({ [first]: value })) : [element];
  });
}

function linesOf(row: Row, fields: Fields): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    if (!isGroup(field)) {
      const shape = shapeOf(field);
      const value = spell(row, name, shape);
      if ((shape.numeric ? value.replace(".", "") : value).length > shape.width) throw new Unfit(name);
      return `<${name}>${value.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</${name}>`;
    }
    const { each, types } = field;
    if (types)
      return types.includes(Number(textOf(row, "SecurityType"))) ? around(name, linesOf(row, field.fields)) : [];
    const entries = listOf(row, name).map((entry) => linesOf(entry, field.fields));
    return around(name, each ? entries.flatMap((lines) => around(each, lines)) : entries.flat());
  });
}

function around(name: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [`<${name}>`, ...lines.map((line) => `  ${line}`), `</${name}>`] : [`<${name}/>`];
}

export function xml(names: Names): Syntax {
  return {
    read: (bytes, layout) => read(bytes, layout, names),
    record(row, layout) {
      const lines = around(names.record, linesOf(row, layout.fields));
      return encode(lines.map((line) => `  ${line}\n`).join(""), layout);
    },
    file(records, { encoding }) {
      const head = `<?xml version="1.0" encoding="${encoding === "utf-8" ? "UTF-8" : "GBK"}"?>\n<${names.root}>\n`;
      return Buffer.concat([Buffer.from(head), ...records, Buffer.from(`</${names.root}>\n`)]);
    },
  };
}
