/** Binary frames as a codec has them that has misread the document, in one way or several. */
import { minimumSize } from "../../wire/binary/reader.ts";
import type { Codec, Span } from "../../wire/codec.ts";
import { isScalar, type Fields, type GroupField } from "../../wire/schema.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { fromJson } from "../vectors/json.ts";
import * as frames from "./frames.ts";
import type { Mistake } from "./mistake.ts";
import { LITTLE_ENDIAN } from "./values.ts";

export const TRAILER = 4;

/** How a codec lays out a frame, where that is not as the document does. */
export interface Habits {
  readonly littleEndian?: boolean;
  /** The header field of eight bytes that it takes for one of four. */
  readonly narrowed?: string;
  readonly length?: (sizes: frames.Sizes) => number;
  readonly checksum?: (summed: frames.Summed) => number;
  /** Before this field, or at the end of the body, it has so many bytes more, or fewer. */
  readonly resized?: { readonly before?: string; readonly excess: number };
}

export interface Misreading {
  readonly mistakes: readonly Mistake[];
  readonly habits: Habits;
}

export function headerSize({ framing }: Codec): number {
  return minimumSize(framing.header);
}

export function lengthName({ framing, syntax }: Codec): string {
  return syntax === "binary" ? (Object.keys(framing.header).at(-1) ?? "") : "BodyLength";
}

/** Those that any message would show, each alone. */
export function commonMisreadings(codec: Codec): Misreading[] {
  const wide = Object.entries(codec.header).filter(([, { kind }]) => kind === "long");
  return [
    { mistakes: [LITTLE_ENDIAN], habits: { littleEndian: true } },
    ...wide.map(([name]) => ({ mistakes: [frames.shortHeader(name, headerSize(codec))], habits: { narrowed: name } })),
    ...frames.lengthMistakes(lengthName(codec)).map((each) => ({ mistakes: [each], habits: { length: each.gives } })),
    ...frames.checksumMistakes.map((each) => ({ mistakes: [each], habits: { checksum: each.gives } })),
  ];
}

export function combined(first: Misreading, second: Misreading): Misreading {
  return { mistakes: [...first.mistakes, ...second.mistakes], habits: { ...first.habits, ...second.habits } };
}

/** Turns each binary integer round, in place. */
export function swapIntegers(frame: Buffer, spans: readonly Span[]): void {
  for (const { field, offset, length } of spans) {
    if ("signed" in field && field.tag === undefined) frame.subarray(offset, offset + length).reverse();
  }
}

/** The frame that a codec with these habits has in place of the right one. */
export function bent(codec: Codec, right: Buffer, habits: Habits): Buffer {
  const spans = codec.spans(right);
  const copy = Buffer.from(right);
  if (habits.littleEndian) swapIntegers(copy, spans);
  const offsetOf = (path?: string): number | undefined => spans.find((span) => span.path === path)?.offset;
  const [bodyStart, end] = [headerSize(codec), right.length - TRAILER];

  const narrowed = offsetOf(habits.narrowed);
  const header =
    narrowed === undefined
      ? copy.subarray(0, bodyStart)
      : spliced(copy.subarray(0, bodyStart), narrowed + (habits.littleEndian ? 4 : 0), -4);
  const { before, excess = 0 } = habits.resized ?? {};
  const at = (offsetOf(before) ?? end + Math.min(excess, 0)) - bodyStart;
  const body = spliced(copy.subarray(bodyStart, end), Math.max(at, 0), excess);

  const frame = Buffer.concat([header, body, Buffer.alloc(TRAILER)]);
  const write = (value: number, offset: number): void => {
    frame[habits.littleEndian ? "writeUInt32LE" : "writeUInt32BE"](value >>> 0, offset);
  };
  const sizes = { header: header.length, body: body.length, trailer: TRAILER };
  write(habits.length?.(sizes) ?? body.length, header.length - 4);
  const summed = { bytes: frame.subarray(0, -TRAILER), bodyStart: header.length };
  write((habits.checksum ?? frames.rightSum)(summed), frame.length - TRAILER);
  return frame;
}

/** Adds spaces at an offset, or takes bytes away there. */
function spliced(bytes: Buffer, at: number, excess: number): Buffer {
  const added = Buffer.alloc(Math.max(excess, 0), " ");
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + Math.max(-excess, 0))]);
}

export function hasLists({ schema }: MessageProbe): boolean {
  return !Object.values(schema.layout).every(isScalar);
}

/** Two groups in a row, taken for one inside the other. */
export function nestings(codec: Codec, probe: MessageProbe): { mistake: Mistake; frame: Buffer }[] {
  const rows = Object.entries(probe.schema.layout);
  return rows.flatMap(([outer, first], index) => {
    const [inner, second] = rows[index + 1] ?? [];
    if (first.kind !== "group" || !inner || second?.kind !== "group") return [];
    const nested: GroupField = { ...first, layout: { ...first.layout, [inner]: second } };
    const layout = Object.fromEntries(rows.filter(([name]) => name !== inner));
    const values = fromJson(probe.schema.layout, probe.fields);
    const entries = (values[outer] as readonly Fields[]).map((entry) => ({ ...entry, [inner]: values[inner] }));
    const frame = codec.encode({
      schema: { ...probe.schema, layout: { ...layout, [outer]: nested } },
      header: fromJson(codec.header, probe.header),
      fields: { ...values, [outer]: entries },
    });
    return frame.equals(probe.frame) ? [] : [{ mistake: frames.nestedGroups(outer, inner), frame }];
  });
}
