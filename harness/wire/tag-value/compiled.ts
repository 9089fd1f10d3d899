/**
 * The fast path: a table compiled to straight-line code, a test for each tag. That code reads clean fields alone,
 * and gives up on anything else: `Reader` then says what is wrong.
 */
import { parseDecimal } from "../decimal.ts";
import type { Fields } from "../schema.ts";
import { evaluate, latin1, ROOM, scratch as sharedScratch, view as sharedView } from "../scratch.ts";
import { INTEGER_DIGITS } from "./fields.ts";
import { DELIMITER, POINT, SPACE, ZERO, type Syntax } from "./syntax.ts";
import type { Filling, Slot, Table } from "./table.ts";

/** Reads from the frame that was last loaded. It fills the header, and returns the other fields. */
export type CleanReader = (start: number, end: number, header: Filling) => Fields | undefined;

/** A module's own constant is built into its optimised code, and an import is not. */
const [scratch, view] = [sharedScratch, sharedView];
/** An SOH stands here, past every frame. No tag matches from then on, and no value runs further. */
const GIVEN_UP = ROOM;
scratch[GIVEN_UP] = DELIMITER;

/** Where the next field starts. Each function below reads a value, and moves this past it. */
const cursor = { at: 0 };
/** A bigint is read out of memory several times quicker than `BigInt()` makes one. */
const long = BigInt64Array.of(1n);
const halves = new Int32Array(long.buffer);
const LOW_HALF = halves.indexOf(1);

function giveUp(): undefined {
  cursor.at = GIVEN_UP;
  return undefined;
}

/** The first NUL, SOH or byte above 0x7f, sought four at a time: only those have a top bit before or after losing 2. */
function endOfAscii(start: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const tops = (word | (word - 0x02020202)) & 0x80808080;
    if (tops !== 0) return at + ((31 - Math.clz32(tops & -tops)) >> 3);
  }
}

function text(start: number, width: number, mayBeBlank: boolean): string | undefined {
  let stop = endOfAscii(start);
  if (stop === start || stop - start > width || scratch[stop] !== DELIMITER) return giveUp();
  cursor.at = stop + 1;
  while (scratch[stop - 1] === SPACE) stop--;
  return stop > start || mayBeBlank ? latin1.slice(start, stop) : giveUp();
}

/** The usual code of one character, without a loop. */
function character(start: number, mayBeBlank: boolean): string | undefined {
  const byte = scratch[start]!;
  if (byte <= SPACE || byte > 0x7f || scratch[start + 1] !== DELIMITER) return text(start, 1, mayBeBlank);
  cursor.at = start + 2;
  return String.fromCharCode(byte);
}

function integer(start: number): number | undefined {
  let stop = start;
  let value = 0;
  for (; isDigit(scratch[stop]!); stop++) value = (value * 10 + scratch[stop]! - ZERO) | 0;
  if (stop === start || stop - start > INTEGER_DIGITS || scratch[stop] !== DELIMITER) return giveUp();
  cursor.at = stop + 1;
  return value;
}

function decimal(start: number, places: number, leastPlaces: number): bigint | undefined {
  let stop = start;
  let point = 0;
  let small = 0;
  for (; scratch[stop] !== DELIMITER; stop++) {
    const byte = scratch[stop]!;
    if (isDigit(byte)) small = (small * 10 + byte - ZERO) | 0;
    else if (byte === POINT && point === 0 && places > 0) point = stop;
    else return giveUp();
  }
  const whole = (point || stop) - start;
  const given = point === 0 ? 0 : stop - point - 1;
  if (whole === 0 || whole > 20 || given > places || given < leastPlaces) return giveUp();
  cursor.at = stop + 1;
  if (whole + places > INTEGER_DIGITS) return parseDecimal(latin1.slice(start, stop), places);
  for (let place = given; place < places; place++) small *= 10;
  halves[LOW_HALF] = small;
  return long[0];
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Source that tells whether `44=` stands at `at`. It compares up to four bytes at a time. */
function opens({ tag }: Slot): string {
  const words = `${tag}=`.match(/.{1,4}/g)!.map((word) => Buffer.from(word));
  const tests = words.map(
    (word, index) =>
      `view.getInt32(at + ${4 * index}) >> ${32 - 8 * word.length} === ${word.readIntBE(0, word.length)}`,
  );
  return tests.join(" && ");
}

/** Source for the value that follows. Undefined for a kind that is left to `Reader`. */
function reading({ kind, tag, width, places, index }: Slot, syntax: Syntax): string | undefined {
  const start = `at + ${`${tag}=`.length}`;
  if (width === 1) return `character(${start}, ${syntax.empty === "space"})`;
  if (kind === "text") return `text(${start}, ${width}, ${syntax.empty === "space"})`;
  if (kind === "integer") return `integer(${start})`;
  if (kind === "group") return `group${index}(integer(${start}))`;
  if (kind !== "long" && kind !== "decimal") return undefined;
  return `decimal(${start}, ${places}, ${syntax.places === "exactly" ? places : 0})`;
}

/**
 * Compiles `Fields`, which reads a table's fields from the cursor on, and returns what `result` makes of it.
 * Fields that keep the table's order take one pass. While `again` holds, passes go on as long as they find a field.
 */
function compileTable<T>(table: Table, syntax: Syntax, again: string, result: string): T {
  const slots = table.slots.filter((slot) => table.find(slot.tag) === slot && reading(slot, syntax));
  const tests = slots.map(
    (slot) => `if (${opens(slot)} && !had${slot.index}) {
      ${slot.inHeader ? "header" : "this"}[${JSON.stringify(slot.name)}] = ${reading(slot, syntax)};
      at = cursor.at;
      had${slot.index} = true;
      ${slot.required ? "required++;" : ""}
    }`,
  );
  // A constructor makes room for all its fields at once, where an object literal would grow again and again.
  const source = `function Fields(end, header) {
    let ${["at = cursor.at", "from", "required = 0", ...slots.map(({ index }) => `had${index} = false`)].join()};
    do {
      from = at;
      ${tests.join("\n")}
    } while (${again} && at > from);
    if (required < ${table.requiredCount}) giveUp();
  }
  Fields.prototype = Object.prototype;
  return ${result}`;
  const groups = slots.flatMap(({ entry, index }) =>
    entry ? [[`group${index}`, compileGroup(entry, syntax)] as const] : [],
  );
  return evaluate(source, { view, cursor, giveUp, text, character, integer, decimal, ...Object.fromEntries(groups) });
}

/** Each entry begins with the first member, and no member follows the last entry. */
function compileGroup(entry: Table, syntax: Syntax): (count?: number) => Fields[] | undefined {
  const result = `(count) => {
    if (count === undefined || count > ${ROOM}) return giveUp();
    const entries = new Array(count);
    let at = cursor.at;
    for (let index = 0; index < count; index++, at = cursor.at) {
      if (!(${opens(entry.slots[0]!)})) return giveUp();
      entries[index] = new Fields();
    }
    return ${entry.slots.map(opens).join(" || ")} ? giveUp() : entries;
  }`;
  return compileTable(entry, syntax, "false", result);
}

export function compile(table: Table, syntax: Syntax): CleanReader {
  const result = `(start, end, header) => {
    cursor.at = start;
    const fields = new Fields(end, header);
    if (cursor.at === end) return fields;
  }`;
  return compileTable(table, syntax, syntax.order === "in-groups" ? "at < end" : "false", result);
}
