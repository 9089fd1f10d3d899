/** Lines of padded fields between bars: SSE Market Data File Exchange Interface 3.30, 1.3. */
import { say } from "../../base/wording.ts";
import { isGroup, shapeOf, spell, Unfit, type FileLayout, type Row, type Shape, type Syntax } from "../layout.ts";
import { BadContent, cutShort, wrongKind } from "../problems.ts";
import { decode, encode } from "./encoding.ts";

/** The second byte of a GBK character can be a bar, so fields are found by their offsets. */
interface Column extends Shape {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const knownColumns = new WeakMap<FileLayout, readonly Column[]>();

function columnsOf(layout: FileLayout): readonly Column[] {
  const known = knownColumns.get(layout);
  if (known) return known;
  const columns: Column[] = [];
  for (const [name, field] of Object.entries(layout.fields)) {
    if (isGroup(field)) throw new Error(`A line cannot hold the group ${name}`);
    const shape = shapeOf(field);
    const start = (columns.at(-1)?.end ?? -1) + 1;
    columns.push({ ...shape, name, start, end: start + shape.width });
  }
  knownColumns.set(layout, columns);
  return columns;
}

function read(bytes: Buffer, layout: FileLayout): Row[] {
  const columns = columnsOf(layout);
  const width = columns.at(-1)?.end ?? 0;
  // One character for each byte.
  const lines = bytes.toString("latin1").split(/\r*\n|\r/);
  const rows: Row[] = [];
  for (const [index, line] of lines.entries()) {
    if (/^[\0- ]*$/.test(line)) continue;
    if (/^\s*</.test(line)) throw wrongKind(say("it holds XML", "内容是 XML"));
    if (isOfAnotherType(line, layout)) continue;
    const isShort = index === lines.length - 1 && line.length < width;
    // An editor may have trimmed the last field, and the exchange may add fields after it.
    const isClosed = ({ end }: Column): boolean =>
      line[end] === "|" || (end === width && line.slice(end).trim() === "");
    const open = columns.find((column) => !isClosed(column));
    if (isShort && (!open || open.end >= line.length)) throw cutShort(index + 1);
    if (open) throw misaligned(open, index + 1, rows.length === 0);
    rows.push(Object.fromEntries(columns.map((column) => [column.name, valueIn(line, column, layout)])));
  }
  return rows;
}

function isOfAnotherType(line: string, { recordTypes }: FileLayout): boolean {
  return recordTypes !== undefined && /^R00\d\d\|/.test(line) && !recordTypes.includes(line.slice(0, 5));
}

function misaligned({ name, width }: Column, line: number, isFirst: boolean): BadContent {
  const sign = say(
    `in line ${line}, ${name} is not ${width} bytes wide`,
    `第 ${line} 行的“${name}”不是 ${width} 字节宽`,
  );
  return isFirst ? wrongKind(sign) : new BadContent(sign);
}

function valueIn(line: string, { start, end, numeric }: Column, layout: FileLayout): string {
  const raw = line.slice(start, end);
  const text = /[\x80-\xff]/.test(raw) ? decode(Buffer.from(raw, "latin1"), layout) : raw;
  // Flags mean what they do by their position, so text keeps its leading blanks.
  return numeric ? text.trim() : text.trimEnd();
}

function record(row: Row, layout: FileLayout): Buffer {
  const cells = columnsOf(layout).map((column) => {
    const { name, numeric, width } = column;
    const raw = encode(spell(row, name, column), layout).toString("latin1");
    if (raw.length > width) throw new Unfit(name);
    return numeric ? raw.padStart(width) : raw.padEnd(width);
  });
  return Buffer.from(`${cells.join("|")}\n`, "latin1");
}

export const fixedWidth: Syntax = { read, record, file: (records) => Buffer.concat(records) };
