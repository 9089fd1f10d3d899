/** Each protocol's codec gives just what it gives with its compiled paths taken out. */
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { SOAK } from "../base/testing/soak.ts";
import { loadWire, protocolNames } from "../protocols/protocols.ts";
import { pick } from "./generate/damage.ts";
import { validSchemas, samples } from "./generate/messages.ts";
import { damagedFrames } from "./testing/robustness.ts";
import { reordered } from "./generate/variations.ts";

const compiled = await Promise.all(protocolNames.map((name) => loadWire(name)));
let declined = 0;
const decline = () => void declined++;
vi.resetModules();
vi.doMock("../wire/binary/compiled.ts", async (real) => ({ ...(await real()), draft: decline }));
vi.doMock("../wire/scratch.ts", async (real) => ({ ...(await real()), load: decline }));
const plainWires = await import("../protocols/protocols.ts");

const effort = { seed: Number(process.env.GATECERT_SEED ?? 1), numRuns: SOAK ? 10_000 : 400 };
const choice = fc.noBias(fc.nat(0xffff));
const spellings = [
  "",
  " ",
  "0",
  "07",
  "7 ",
  " 7",
  "-0",
  "1.",
  ".5",
  "1.5",
  "4294967297",
  "F",
  "010",
  "A\0",
  "\xe4\xb8\xad",
];
const values = [
  undefined,
  "",
  "7",
  "é",
  "\0",
  "9".repeat(300),
  0,
  -1,
  1.5,
  256,
  2 ** 32,
  7n,
  -1n,
  2n ** 63n,
  2n ** 64n,
];

/** As text, so that the order of fields counts too. */
const spelt = ({ schema, ...rest }) =>
  JSON.stringify([schema?.name, rest], (_, value) => (typeof value === "bigint" ? `${value}n` : (value ?? null)));

function written(codec, message) {
  try {
    return codec.encode(message).toString("hex");
  } catch (error) {
    return error.message;
  }
}

describe.each(compiled)("$name", async (wire) => {
  const { codec } = wire;
  const plain = (await plainWires.loadWire(wire.name)).codec;
  const valid = fc.noBias(fc.oneof(...validSchemas(codec).map((schema) => samples(wire, schema, true))));

  test("reads alike, whether a frame is valid, oddly spelt or damaged", () => {
    const odd = fc.tuple(valid, choice, choice).map(([sample, where, how]) => {
      if (codec.syntax === "tag=value" && how % 4 === 0)
        return (reordered(codec, sample, where, how >> 2) ?? sample).frame;
      const { path } = pick(codec.spans(sample.frame), where);
      return codec.encode(sample, {
        raw: { [path]: how % 4 === 1 ? null : Buffer.from(pick(spellings, how), "latin1") },
      });
    });
    const frames = fc.oneof(
      valid.map(({ frame }) => frame),
      odd,
      damagedFrames(wire),
    );
    const before = declined;
    fc.assert(
      fc.property(frames, (frame) => void expect(spelt(codec.decode(frame))).toBe(spelt(plain.decode(frame)))),
      effort,
    );
    expect(declined).toBeGreaterThan(before);
  });

  if (codec.syntax !== "binary") return;
  test("writes or refuses alike", () => {
    const property = fc.property(valid, choice, fc.constantFrom(...values), (sample, where, value) => {
      const scalars = Object.keys(sample.fields).filter((name) => typeof sample.fields[name] !== "object");
      for (const message of [sample, { ...sample, fields: { ...sample.fields, [pick(scalars, where)]: value } }]) {
        expect(written(codec, message)).toBe(written(plain, message));
      }
    });
    fc.assert(property, effort);
  });
});
