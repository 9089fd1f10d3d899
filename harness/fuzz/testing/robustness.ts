/** What must hold of our own decoders on any bytes at all. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Framer } from "../../wire/framer.ts";
import { maskSecrets } from "../../wire/render.ts";
import { mutate } from "../generate/damage.ts";
import { validSchemas, samples } from "../generate/messages.ts";
import { probeOf } from "../generate/probe.ts";
import { readFrame } from "../check/reading.ts";
import { readRows, writeRows } from "../vectors/rows.ts";

const choice = fc.noBias(fc.nat(0xffff));

/** A valid frame with fields damaged, then with bytes overwritten, and sometimes cut short. */
export function damagedFrames(wire) {
  const { codec } = wire;
  const sample = fc.oneof(...validSchemas(codec).map((schema) => samples(wire, schema, true)));
  const pairs = (most) => fc.array(fc.tuple(choice, choice), { maxLength: most });
  return fc.tuple(fc.noBias(sample), pairs(3), pairs(2), choice).map(([valid, steps, bytes, end]) => {
    const { frame } = mutate(codec, valid, steps);
    for (const [at, byte] of bytes) frame[at % frame.length] = byte;
    codec.reseal(frame);
    return end % 16 === 15 ? frame.subarray(0, end % frame.length) : frame;
  });
}

function framed(codec, chunks) {
  const framer = new Framer(codec);
  return { frames: chunks.flatMap((chunk) => framer.push(chunk)), failure: framer.failure };
}

function assertRobust(codec, frame, cut) {
  const read = readFrame(codec, frame);
  assert(read.fields || read.findings.length > 0, "an unreadable frame has a finding");
  assert(
    read.findings.every(({ offset = 0 }) => offset >= 0 && offset <= frame.length),
    "findings lie within the frame",
  );
  assert(
    codec.spans(frame).every(({ offset, length }) => length >= 0 && offset + length <= frame.length),
    "spans lie within the frame",
  );
  assert.equal(maskSecrets(codec, frame).length, frame.length);
  assert.deepEqual(readRows(writeRows(codec, frame)), frame);
  const at = cut % (frame.length + 1);
  assert.deepEqual(framed(codec, [frame.subarray(0, at), frame.subarray(at)]), framed(codec, [frame]));
  if (read.findings.length > 0) return;

  // A frame that passes for clean holds nothing that our encoder would refuse or change.
  const again = readFrame(codec, codec.encode(read));
  assert.deepEqual(again.findings, []);
  assert.deepEqual(probeOf(codec, again, frame), probeOf(codec, read, frame));
}

export function robustness(wire) {
  const hex = damagedFrames(wire).map((frame) => frame.toString("hex"));
  return fc.property(hex, choice, (frame, cut) => assertRobust(wire.codec, Buffer.from(frame, "hex"), cut));
}
