/** The cases of `gatecert fuzz`: what is drawn, for which messages, and what must hold of it. */
import fc, { type Arbitrary } from "fast-check";
import type { Field, Layout, Schema } from "../../wire/schema.ts";
import type { CodecUnderTest, Check } from "../under-test.ts";
import {
  cutShort,
  missingTag,
  mutate,
  shortBody,
  wrongChecksum,
  wrongCount,
  wrongLength,
  type Change,
} from "../generate/damage.ts";
import { ignoresType, refusesFrame, refusesValue, survives } from "../check/invalid.ts";
import { samples } from "../generate/messages.ts";
import { probeOf, type MessageProbe, type Probe } from "../generate/probe.ts";
import type { CodecRequirement } from "../requirements.ts";
import { mustIgnore } from "../scope.ts";
import { splits } from "../check/stream.ts";
import { garbledStreams, streams } from "../generate/streams.ts";
import { withUnfitValue } from "../generate/unfit.ts";
import { decodes, roundTrips } from "../check/decoding.ts";
import { encodes } from "../check/encoding.ts";
import { ofLaterType, reordered, withLaterFields } from "../generate/variations.ts";

export interface Property<P extends Probe = Probe> {
  /** Frozen. */
  readonly id: string;
  readonly requirement: CodecRequirement;
  /** How many inputs a default run draws. */
  readonly runs: number;
  /** The messages that it applies to, of those that the codec declares. */
  readonly over: (tested: CodecUnderTest) => readonly Schema[];
  readonly draw: (tested: CodecUnderTest, schema: Schema) => Arbitrary<P | undefined>;
  readonly check: Check<P>;
}

const [MANY, SOME] = [5000, 1000];
const choice = fc.nat(0xffff);

function property<P extends Probe>(
  id: string,
  requirement: CodecRequirement,
  runs: number,
  over: Property["over"],
  draw: Property<P>["draw"],
  check: Check<P>,
): Property {
  return { id, requirement, runs, over, draw, check: check as Check };
}

function valid({ wire }: CodecUnderTest, schema: Schema): Arbitrary<MessageProbe> {
  const drawn = (refusable: boolean): Arbitrary<MessageProbe> =>
    samples(wire, schema, refusable).map((sample) => ({
      ...probeOf(wire.codec, sample, sample.frame),
      ...(refusable && { refusable }),
    }));
  return fc.oneof({ arbitrary: drawn(false), weight: 3 }, { arbitrary: drawn(true), weight: 1 });
}

function changed<P extends Probe>(change: Change<P>): Property<P>["draw"] {
  return ({ wire }, schema) =>
    fc
      .tuple(fc.noBias(choice), fc.noBias(choice), samples(wire, schema))
      .map(([where, how, sample]) => change(wire.codec, sample, where, how));
}

const unfit = changed((codec, sample, where, how) =>
  withUnfitValue(codec, probeOf(codec, sample, sample.frame), where, how),
);

function mutated({ wire }: CodecUnderTest, schema: Schema): Arbitrary<Probe> {
  const steps = fc.array(fc.noBias(fc.tuple(choice, choice)), { minLength: 1, maxLength: 3 });
  return fc.tuple(steps, samples(wire, schema)).map(([chosen, sample]) => mutate(wire.codec, sample, chosen));
}

function has(layout: Layout, ...kinds: Field["kind"][]): boolean {
  return Object.values(layout).some(({ kind }) => kinds.includes(kind));
}

const decodedIf =
  (applies: (schema: Schema, tested: CodecUnderTest) => boolean): Property["over"] =>
  (tested) =>
    tested.scope.decode.filter((schema) => applies(schema, tested));
const isText = ({ wire }: CodecUnderTest): boolean => wire.codec.syntax === "tag=value";

const encoded: Property["over"] = ({ scope }) => scope.encode;
const decoded = decodedIf(() => true);
const both = decodedIf((schema, { scope }) => scope.encode.includes(schema));
const unordered = decodedIf(
  ({ layout }, tested) => isText(tested) && Object.keys(layout).length > 1 && !has(layout, "messages"),
);
const extensible = decodedIf((schema, { wire, scope }) => mustIgnore(wire.ignoresExtensions.fields, scope, schema));
const beforeLaterTypes = decodedIf((_, { wire, scope }) => mustIgnore(wire.ignoresExtensions.types, scope));
const sized = decodedIf(({ layout }, tested) =>
  isText(tested) ? has(layout, "messages") : Object.keys(layout).length > 0,
);
const counted = decodedIf(({ layout }) => has(layout, "group", "record", "messages", "data"));
const tagged = decodedIf(({ layout }, tested) => isText(tested) || has(layout, "record"));

// prettier-ignore
export const properties: readonly Property[] = [
  property("codec.decode.valid",        "codec.decode",    MANY, decoded,          valid,                    decodes),
  property("codec.decode.reordered",    "codec.decode",    SOME, unordered,        changed(reordered),       decodes),
  property("codec.encode.valid",        "codec.encode",    MANY, encoded,          valid,                    encodes),
  property("codec.encode.unfit",        "codec.unfit",     MANY, encoded,          unfit,                    refusesValue),
  property("codec.round-trip",          "codec.decode",    SOME, both,             valid,                    roundTrips),
  property("codec.split.cuts",          "codec.split",     SOME, decoded,          streams,                  splits),
  property("codec.split.length",        "codec.split",     SOME, decoded,          garbledStreams,           splits),
  property("codec.extension.fields",    "codec.extension", SOME, extensible,       changed(withLaterFields), decodes),
  property("codec.extension.types",     "codec.extension", SOME, beforeLaterTypes, changed(ofLaterType),     ignoresType),
  property("codec.refuse.checksum",     "codec.refuse",    SOME, decoded,          changed(wrongChecksum),   refusesFrame),
  property("codec.refuse.length",       "codec.refuse",    SOME, decoded,          changed(wrongLength),     refusesFrame),
  property("codec.refuse.cut-short",    "codec.refuse",    SOME, decoded,          changed(cutShort),        refusesFrame),
  property("codec.refuse.short-body",   "codec.refuse",    SOME, sized,            changed(shortBody),       refusesFrame),
  property("codec.refuse.count",        "codec.refuse",    SOME, counted,          changed(wrongCount),      refusesFrame),
  property("codec.refuse.missing-tag",  "codec.refuse",    SOME, tagged,           changed(missingTag),      refusesFrame),
  property("codec.survive.damage",      "codec.survive",   MANY, decoded,          mutated,                  survives),
];
