/** Streams of frames, cut as a network might cut them. */
import fc, { type Arbitrary } from "fast-check";
import type { Schema } from "../../wire/schema.ts";
import type { CodecUnderTest } from "../under-test.ts";
import { samples } from "./messages.ts";
import type { Probe } from "./probe.ts";
import { mustIgnore } from "../scope.ts";
import { withLaterFields } from "./variations.ts";

/** A stream that comes a byte at a time does so for this long. */
const TRICKLE = 300;

const cutting = fc.oneof(
  { withCrossShrink: true },
  { arbitrary: fc.array(fc.oneof(fc.nat(32), fc.nat(2000)), { maxLength: 5 }), weight: 3 },
  { arbitrary: fc.constant(Array.from({ length: TRICKLE }, (_, at) => at)), weight: 1 },
);

function cut(frames: readonly Buffer[], offsets: readonly number[]): Probe {
  const frame = Buffer.concat(frames);
  const cuts = [...new Set(offsets.map((offset) => offset % frame.length))].filter((offset) => offset > 0);
  return { frame, cuts: cuts.sort((a, b) => a - b) };
}

function frames({ wire, scope }: CodecUnderTest, schema: Schema): Arbitrary<Buffer> {
  const extensible = mustIgnore(wire.ignoresExtensions.fields, scope, schema);
  return fc
    .tuple(samples(wire, schema), fc.nat(3))
    .map(([sample, how]) => ((extensible && how === 3 && withLaterFields(wire.codec, sample, how, 0)) || sample).frame);
}

/** The last frame may be unfinished, and must then be held back. */
export function streams(tested: CodecUnderTest, schema: Schema): Arbitrary<Probe> {
  const { decode } = tested.scope;
  const neighbour = decode[(decode.indexOf(schema) + 1) % decode.length]!;
  const others = fc.array(fc.oneof(frames(tested, schema), frames(tested, neighbour)), { maxLength: 2 });
  return fc
    .tuple(frames(tested, schema), others, fc.oneof(fc.constant(0), fc.nat(500)), cutting)
    .map(([first, rest, begun, offsets]) => cut([first, ...rest, first.subarray(0, begun % first.length)], offsets));
}

/** A frame whose length no frame can have, with a valid one behind it. */
export function garbledStreams({ wire }: CodecUnderTest, schema: Schema): Arbitrary<Probe> {
  const { codec } = wire;
  const impossible = codec.syntax === "binary" ? [0xffffffff, 0x80000000, 0x7fffffff] : ["-1", "abc", "99999999999"];
  const limited = schema.from === "oms" || codec.maxGatewayFrame === undefined;
  return fc
    .tuple(
      samples(wire, schema),
      fc.constantFrom<string | number>(...impossible, ...(limited ? [codec.maxFrame + 1] : [])),
      fc.nat(1),
      cutting,
    )
    .map(([sample, bodyLength, before, offsets]) =>
      cut([...Array<Buffer>(before).fill(sample.frame), codec.encode(sample, { bodyLength }), sample.frame], offsets),
    );
}
