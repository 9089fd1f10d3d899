import fc from "fast-check";
import { expect, test } from "vitest";
import { Frame } from "../../link/frame.ts";
import { loadProtocol, loadWire, protocolNames } from "../../protocols/protocols.ts";
import { validSchemas, samples } from "./messages.ts";

const draw = (protocol, numRuns, bold) =>
  validSchemas(protocol.codec).flatMap((schema) => fc.sample(samples(protocol, schema, bold), { seed: 1, numRuns }));

test.each([
  ["sse-options", "options.envelope"],
  ["sse-bond-step", "step.exec-type-fields"],
])("a generated message of %s keeps %s", async (name, rule) => {
  const protocol = await loadProtocol(name);
  const verdicts = [...draw(protocol, 20, false), ...draw(protocol, 20, true)]
    .flatMap(({ frame }) => new Frame(protocol, frame).verdicts)
    .filter(({ requirement }) => requirement === rule);
  expect(verdicts.length).toBeGreaterThanOrEqual(40);
  expect(verdicts.filter(({ flaw }) => flaw)).toEqual([]);
});

test.each(protocolNames)("in %s, a field that holds the name of a built-in is a value like any other", async (name) => {
  const protocol = await loadProtocol(name);
  // szse-step's default edition reads the messages of two wires, and each has its own vectors to draw on.
  const wires = name === "szse-step" ? [await loadWire(name), await loadWire(name, "1.32")] : [protocol];
  const drawn = wires.flatMap((wire) => draw(wire, 1, false).map((sample) => [wire.codec, sample]));
  const kinds = new Set();
  for (const [codec, sample] of drawn) {
    // In tag=value any field can hold any word.
    const paths = codec
      .spans(sample.frame)
      .flatMap(({ path, field }) => (field.tag && field.kind === "text" && /Type|Status/.test(path) ? path : []));
    for (const raw of [{}, ...paths.map((path) => ({ [path]: "constructor" }))]) {
      const frame = new Frame(protocol, codec.encode(sample, { raw }));
      kinds.add(typeof frame.message.kind);
      expect(() => [frame.verdicts, frame.describe()]).not.toThrow();
    }
  }
  expect([...kinds]).toEqual(["string"]);
});

test("a protocol that has two schemas of one name has samples of each", async () => {
  const protocol = await loadProtocol("szse-step");
  const twins = protocol.codec.schemas.filter(({ name }) => name === "PasswordService");
  const drawn = twins.flatMap((schema) => fc.sample(samples(protocol, schema), { seed: 1, numRuns: 1 }));
  expect(drawn.map(({ frame }) => protocol.codec.decode(frame).findings)).toEqual([[], []]);
});
