/** What holds for every schema of all four protocols. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inspect } from "../../wire/inspect.ts";
import { maskSecrets } from "../../wire/render.ts";
import { wire as binary } from "../szse-binary/wire.ts";
import { wire117 as mdBinary } from "../szse-md-binary/wire.ts";
import { wire117 as mdStep } from "../szse-md-step/wire.ts";
import { wire as step } from "../szse-step/wire.ts";

const moments = {
  YYYYMMDD: 20130228,
  YYYYMMDDHHMMSSsss: 20130228144213555n,
  "YYYYMMDD-HH:MM:SS[.sss]": "20130228-14:42:13.555",
};

function conforming(field) {
  if (field.kind === "group") return [filled(field), filled(field)];
  if (field.kind === "messages") return [...field.of, ...field.of].map(filled);
  if (field.kind === "data") return Buffer.from([0x01, 0x00, 0xff]);
  if (field.format) return moments[field.format];
  const value = Object.keys(field.values ?? {})[0] ?? "7";
  return field.kind === "text" ? value : field.kind === "integer" ? Number(value) : BigInt(value);
}

/** A conforming value for every field, optional ones too. */
function filled({ layout, when = {} }) {
  return Object.fromEntries(
    Object.entries(layout).map(([name, field]) => [name, when[name]?.[0] ?? conforming(field)]),
  );
}

describe.each([binary, step, mdBinary, mdStep])("$name", ({ codec }) => {
  const header = filled({ layout: codec.header });
  const frameOf = (schema, fields = filled(schema)) => codec.encode({ schema, header, fields });

  test("names are unique", () => {
    expect(new Set(codec.schemas.map(({ name }) => name)).size).toBe(codec.schemas.length);
  });

  test("every schema is recognised from its own bytes", () => {
    for (const schema of codec.schemas) {
      const frame = frameOf(schema);
      const decoded = codec.decode(frame);
      expect([decoded.schema.name, inspect(codec, frame, decoded)]).toEqual([schema.name, []]);
      expect(decoded.fields).toEqual(filled(schema));
    }
  });

  test("passwords and activation codes are masked", () => {
    const secrets = codec.schemas.flatMap((schema) =>
      ["Password", "ValidationCode"].filter((name) => name in schema.layout).map((name) => [schema, name]),
    );
    expect(secrets).not.toEqual([]);
    for (const [schema, name] of secrets) {
      expect(codec.decode(maskSecrets(codec, frameOf(schema))).fields[name]).not.toEqual(filled(schema)[name]);
    }
  });

  test("a damaged frame is read or explained", () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.property(fc.constantFrom(...codec.schemas), changes, (schema, changed) => {
      const frame = frameOf(schema);
      for (const [at, byte] of changed) frame[at % frame.length] = byte;
      codec.reseal(frame);
      const decoded = codec.decode(frame);
      expect(inspect(codec, frame, decoded)[0] ?? decoded.fields).toBeDefined();
      expect(codec.spans(frame).filter(({ offset, length }) => offset + length > frame.length)).toEqual([]);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

test.each([
  [step, binary, []],
  [mdStep, mdBinary, ["Ticks", "TickPlaceholder"]],
])("$name names its messages as Binary does", (ours, theirs, further) => {
  const names = new Set(theirs.codec.schemas.map(({ name }) => name));
  const own = ours.codec.schemas.map(({ name }) => name).filter((name) => !names.has(name));
  expect(own).toEqual(["TestRequest", "ResendRequest", "Reject", "SequenceReset", ...further]);
});
