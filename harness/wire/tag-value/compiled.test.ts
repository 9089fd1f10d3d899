import fc from "fast-check";
import { expect, test } from "vitest";
import { framed } from "./testing/frames.ts";
import { sample } from "./testing/sample.ts";

const clean = "35=D 34=1 11=A 44=1.50000 10079=7 522=7 58=x 453=2 448=P 452=5 802=1 523=S 448=Q 452=1 8911=3".split(
  " ",
);
const values = [
  "",
  " ",
  "D ",
  "0",
  "2",
  "07",
  "7 ",
  "-1",
  "1.",
  ".5",
  "1.5",
  "999999999",
  "4294967297",
  "\xe4\xb8\xad",
];
const place = fc.nat(clean.length - 1);
const edit = fc.oneof(
  place.map((at) => (fields) => fields.toSpliced(at, 1)),
  fc.tuple(place, place).map(
    ([from, to]) =>
      (fields) =>
        fields.toSpliced(to, 0, clean[from]),
  ),
  fc.tuple(place, place).map(
    ([from, to]) =>
      (fields) =>
        fields.toSpliced(from, 1).toSpliced(to, 0, clean[from]),
  ),
  fc.tuple(place, fc.constantFrom(...values)).map(
    ([at, value]) =>
      (fields) =>
        fields.toSpliced(at, 1, clean[at].replace(/=.*/, `=${value}`)),
  ),
  place.map((at) => (fields) => fields.toSpliced(at, 1, `0${clean[at]}`)),
);

test.each([{}, { places: "up-to", empty: "never", encoding: "utf-8" }, { order: "everywhere" }])(
  "the fast path reads a frame just as the reader does, with %j",
  (format) => {
    const codec = sample(format);
    const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const frame = framed(`${edits.reduce((fields, change) => change(fields), clean).join("|")}|`);
      // A wrong CheckSum leaves a frame to the reader.
      const spoilt = Buffer.from(frame);
      spoilt[spoilt.length - 2] ^= 1;
      const { findings, ...slow } = codec.decode(spoilt);
      const fast = codec.decode(frame);
      expect(findings.map(({ code }) => code)).toContain("checksum");
      expect(fast).toStrictEqual({ ...slow, findings: findings.filter(({ code }) => code !== "checksum") });
      expect(Object.keys(fast.fields ?? {})).toEqual(Object.keys(slow.fields ?? {}));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  },
);
