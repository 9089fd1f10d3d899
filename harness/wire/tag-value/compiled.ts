/**
 * The fast path: a table compiled to straight-line code, a test for each tag. That code reads clean fields alone,
 * and gives up on anything else: `Reader` then says what is wrong.
 */
import { parseDecimal } from "../decimal.ts";
import type { Fields } from "../schema.ts";
import { INTEGER_DIGITS } from "./fields.ts";
import { DELIMITER, END, EQUALS, POINT, SPACE, ZERO, type Syntax } from "./syntax.ts";
import type { Filling, Slot, Table } from "./table.ts";

/** Fills the header, and returns the other fields. */
export type CleanReader = (cursor: Cursor, header: Filling) => Fields | undefined;

/** In place of a tag, so that no test matches from then on. */
const GIVEN_UP = -1;
/** A bigint is read out of memory several times quicker than `BigInt()` makes one. */
const long = new DataView(new ArrayBuffer(8));

/** The frame in hand is copied here, since a loop is quickest over memory that never moves. */
const bytes = new Uint8Array(4096);

/** Stands at a value. Each method reads it, and moves to the next. Only the newest cursor may be used. */
export class Cursor {
  tag = GIVEN_UP;
  /** Of the bytes that it has passed. */
  sum = 0;
  private at = 0;
  private end = 0;

  /** `latin1` is the frame as a string, which text is sliced from. */
  constructor(
    frame: Buffer,
    private readonly latin1: string,
    start: number,
    end: number,
  ) {
    // With SOH as the last byte, no loop below can run past the end.
    if (frame.length > bytes.length || frame[end - 1] !== DELIMITER) return;
    bytes.set(frame);
    this.end = end;
    this.next(start, 0);
  }

  text(width: number, mayBeBlank: boolean): string | undefined {
    const start = this.at;
    let sum = DELIMITER;
    let stop = start;
    let bits = 0;
    for (let byte; (byte = bytes[stop]!) !== DELIMITER; stop++, sum += byte) bits |= byte;
    if (stop === start || stop - start > width || bits > 0x7f) return this.giveUp();
    this.next(stop + 1, sum);
    while (bytes[stop - 1] === SPACE) stop--;
    return stop > start || mayBeBlank ? this.latin1.slice(start, stop) : this.giveUp();
  }

  integer(): number | undefined {
    const start = this.at;
    let sum = DELIMITER;
    let stop = start;
    let value = 0;
    for (let byte; isDigit((byte = bytes[stop]!)); stop++, sum += byte) value = (value * 10 + byte - ZERO) | 0;
    if (stop === start || stop - start > INTEGER_DIGITS || bytes[stop] !== DELIMITER) return this.giveUp();
    this.next(stop + 1, sum);
    return value;
  }

  decimal(places: number, leastPlaces: number): bigint | undefined {
    const start = this.at;
    let sum = DELIMITER;
    let stop = start;
    let point = 0;
    let small = 0;
    for (let byte; (byte = bytes[stop]!) !== DELIMITER; stop++, sum += byte) {
      if (isDigit(byte)) small = (small * 10 + byte - ZERO) | 0;
      else if (byte === POINT && point === 0 && places > 0) point = stop;
      else return this.giveUp();
    }
    const whole = (point || stop) - start;
    const given = point === 0 ? 0 : stop - point - 1;
    if (whole === 0 || whole > 20 || given > places || given < leastPlaces) return this.giveUp();
    this.next(stop + 1, sum);
    if (whole + places > INTEGER_DIGITS) return parseDecimal(this.latin1.slice(start, stop), places);
    for (let place = given; place < places; place++) small *= 10;
    long.setUint32(4, small);
    return long.getBigUint64(0);
  }

  entries(table: Table, read: CleanReader, header: Filling): Fields[] | undefined {
    const entries: Fields[] = [];
    for (let left = this.integer() ?? 0; left > 0; left--) {
      const entry = this.tag === table.slots[0]!.tag ? read(this, header) : undefined;
      if (!entry) return this.giveUp();
      entries.push(entry);
    }
    return this.tag === GIVEN_UP || table.find(this.tag) ? this.giveUp() : entries;
  }

  private next(start: number, passed: number): void {
    this.sum += passed;
    if (start >= this.end) return void (this.tag = END);
    let at = start;
    let tag = 0;
    let sum = EQUALS;
    for (let byte; isDigit((byte = bytes[at]!)); at++, sum += byte) tag = (tag * 10 + byte - ZERO) | 0;
    this.sum += sum;
    this.tag = bytes[start]! > ZERO && tag > 0 && at - start <= INTEGER_DIGITS && bytes[at] === EQUALS ? tag : GIVEN_UP;
    this.at = at + 1;
  }

  private giveUp(): undefined {
    this.tag = GIVEN_UP;
    return undefined;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function reading({ kind, width, places, index }: Slot, syntax: Syntax): string | undefined {
  if (kind === "text") return `cursor.text(${width}, ${syntax.empty === "space"})`;
  if (kind === "integer") return "cursor.integer()";
  if (kind === "group") return `cursor.entries(slots[${index}].entry, groups[${index}], header)`;
  if (kind === "long" || kind === "decimal") {
    return `cursor.decimal(${places}, ${syntax.places === "exactly" ? places : 0})`;
  }
  return undefined;
}

/** Only our own schemas are compiled, never anything from a peer. */
export function compile(table: Table, syntax: Syntax, inGroup = false): CleanReader {
  const slots = table.slots.filter((slot) => table.find(slot.tag) === slot && reading(slot, syntax));
  const tests = slots.map(
    (slot) => `if (cursor.tag === ${slot.tag} && !had${slot.index}) {
      ${slot.inHeader ? "header" : "this"}[${JSON.stringify(slot.name)}] = ${reading(slot, syntax)};
      had${slot.index} = found = true;
      ${slot.required ? "required++;" : ""}
    }`,
  );
  // Fields that keep their table's order take one pass. Where any order will do, passes go on while they find a field.
  // A constructor makes room for all its fields at once, where an object literal would grow again and again.
  const source = `function Fields(cursor, header) {
    let ${["found", "required = 0", ...slots.map(({ index }) => `had${index} = false`)].join()};
    do {
      found = false;
      ${tests.join("\n")}
    } while (${!inGroup && syntax.order === "in-groups"} && found && cursor.tag !== ${END});
    if (required < ${table.requiredCount}) cursor.tag = ${GIVEN_UP};
  }
  Fields.prototype = Object.prototype;
  return (cursor, header) => {
    const fields = new Fields(cursor, header);
    if (cursor.tag ${inGroup ? `!== ${GIVEN_UP}` : `=== ${END}`}) return fields;
  }`;
  const groups = table.slots.map(({ entry }) => entry && compile(entry, syntax, true));
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return (new Function("slots", "groups", source) as (...all: unknown[]) => CleanReader)(table.slots, groups);
}
