/** Ways to make a valid frame invalid. Two numbers choose where and how; undefined means that this frame has no such place. */
import type { Codec, Damage, Span } from "../../wire/codec.ts";
import type { Sample } from "./messages.ts";
import { probeOf, type Probe } from "./probe.ts";
import { fatalFindings, isCounter, readFrame } from "../check/reading.ts";
import { leavesOf } from "./unfit.ts";
import { capacity } from "./values.ts";

export type Change<P extends Probe = Probe> = (
  codec: Codec,
  sample: Sample,
  where: number,
  how: number,
) => P | undefined;

export function pick<T>(choices: readonly T[], index: number): T {
  return choices[index % choices.length]!;
}

export const wrongChecksum: Change = (codec, sample, where, how) => {
  const checksum = (right: number): number => (how % 4 === 3 ? right + 256 : (right + 1 + (where % 255)) % 256);
  return { schema: sample.schema, frame: codec.encode(sample, { checksum }), finding: { code: "checksum" } };
};

export const wrongLength: Change = (codec, sample, _where, how) => {
  const { frame, schema } = sample;
  const spans = codec.spans(frame);
  const { offset, length } = spans[codec.syntax === "binary" ? Object.keys(codec.header).length + 1 : 1]!;
  const right =
    codec.syntax === "binary" ? frame.readUInt32BE(offset) : Number(frame.toString("latin1", offset, offset + length));
  const bodyLength = pick(
    [right + 1, right - 1, right + 4, right + 7, frame.length, 0].filter((size) => size >= 0 && size !== right),
    how,
  );
  return { schema, frame: codec.encode(sample, { bodyLength }), finding: { code: "framing" } };
};

export const cutShort: Change = (_codec, { schema, frame }, where, how) => {
  const kept = how % 2 === 0 ? where % frame.length : frame.length - 1 - (where % 8);
  return { schema, frame: frame.subarray(0, kept), finding: { code: "framing" } };
};

/** Damage to a body can leave another conforming message, such as a report's layout without its partition. */
function ifMislaid(codec: Codec, sample: Sample, damage: Damage): Probe | undefined {
  const frame = codec.encode(sample, damage);
  const read = readFrame(codec, frame);
  const finding = fatalFindings(codec, frame, read).find(({ code }) => code === "layout");
  if (!finding || read.schema !== sample.schema) return undefined;
  return { schema: sample.schema, frame, finding: { code: "layout", field: finding.field } };
}

export const shortBody: Change = (codec, sample, where, how) => {
  const by = 1 + (where % (how % 2 === 0 ? 8 : sample.frame.length));
  if (codec.syntax === "binary") return ifMislaid(codec, sample, { shorten: by });
  // What is cut is the payload of FAST messages, which ends the body.
  const [name] = Object.entries(sample.schema.layout).find(([, { kind }]) => kind === "messages")!;
  const spans = codec.spans(sample.frame).filter(({ path }) => path.startsWith(`${name}[`));
  const last = spans.at(-1)!;
  const payload = sample.frame.subarray(spans[0]!.offset, last.offset + last.length);
  return ifMislaid(codec, sample, { raw: { [name]: payload.subarray(0, -by) } });
};

export const wrongCount: Change = (codec, sample, where, how) => {
  const { path, field } =
    pick(
      codec.spans(sample.frame).filter((span) => isCounter(span.field)),
      where,
    ) ?? {};
  if (!field || !isCounter(field)) return undefined;
  const count = pick([1, 2, 3, 4, 0, capacity(field, codec.syntax)[1]], how);
  return ifMislaid(codec, sample, { raw: { [path]: String(count) } });
};

export const missingTag: Change = (codec, sample, where) => {
  const leaves = leavesOf(codec, probeOf(codec, sample, sample.frame));
  const required = leaves.filter(({ field, carrier }) => carrier === "tag=value" && !field.optional);
  return required.length > 0 ? ifMislaid(codec, sample, { raw: { [pick(required, where).path]: null } }) : undefined;
};

const RUBBISH = [
  "",
  "-1",
  "abc",
  "99999999999999999999",
  "1e9",
  ".",
  "=",
  "\x01",
  "\x0110=000\x01",
  "\0",
  "\xff\xfe",
  "\x7f".repeat(12),
].map((text) => Buffer.from(text, "latin1"));

/** Each gives the bytes to put in a field's place. */
const mutations: readonly ((bytes: Buffer, how: number) => Buffer)[] = [
  (bytes, how) => Buffer.alloc(bytes.length, pick([0xff, 0x00, 0x80, 0x7f, 0x20, 0x39, 0x01], how)),
  (bytes, how) => Buffer.from(bytes.map((byte, at) => (at === how % bytes.length ? byte ^ (1 << (how % 8)) : byte))),
  (_bytes, how) => pick(RUBBISH, how),
  (bytes, how) => Buffer.concat(Array<Buffer>(pick([2, 3, 40], how)).fill(bytes.subarray(0, 64))),
];

/** Changes a field, or its tag too. The checksum, and mostly the length, are put right so that the damage gets deep. */
export function mutate(codec: Codec, sample: Sample, steps: readonly (readonly [number, number])[]): Probe {
  const spans = codec.spans(sample.frame);
  const changeOf = ({ offset, length }: Span, frame: Buffer, how: number): Buffer =>
    pick(mutations, how)(frame.subarray(offset, offset + length), how >> 4);
  const inPlace = steps.filter(([, how]) => (how & 12) === 12);
  const raw = steps
    .filter((step) => !inPlace.includes(step))
    .map(([where, how]) => [pick(spans, where).path, changeOf(pick(spans, where), sample.frame, how)] as const);

  const frame = Buffer.from(codec.encode(sample, { raw: Object.fromEntries(raw) }));
  for (const [where, how] of inPlace) {
    const span = { ...pick(spans, where), offset: Math.max(0, pick(spans, where).offset - (where % 4)) };
    if (span.offset < frame.length) changeOf(span, frame, how).copy(frame, span.offset);
  }
  codec.reseal(frame);
  return { schema: sample.schema, frame, damaged: true };
}
