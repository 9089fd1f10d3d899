/** What `gatecert schema` writes, put to the programs that it is written for. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Dialogue, pcap } from "../harness/capture/synthetic/pcap.ts";
import { loadVectors } from "../harness/fuzz/vectors/vectors.ts";
import { loadEveryEdition, newestEdition } from "../harness/protocols/protocols.ts";
import { SOAK } from "../harness/base/testing/soak.ts";
import { workspace } from "./testing/command.ts";

const user = workspace();
const wires = (await loadEveryEdition()).filter(
  ({ name, edition }) => SOAK || edition === newestEdition(name, { drafts: false }).name,
);
const having = (syntax) => wires.filter(({ codec }) => codec.syntax === syntax);
const isValid = ({ schema, finding, extended, unfit, cuts }) => schema && !finding && !extended && !unfit && !cuts;
const flagsOf = ({ name, edition }) => ["--protocol", name, "--edition", edition];

async function writeSchema(wire, format, file) {
  user.write(file, (await user.gatecert(["schema", ...flagsOf(wire), "--format", format], { reject: true })).stdout);
}

describe("QuickFIX", () => {
  const source = resolve("test/testing/validate.cpp");
  beforeAll(() => user.run("g++", ["-std=c++14", "-w", "-o", "validate", source, "-lquickfix"], { reject: true }));

  test.each(having("tag=value"))("validates the vectors of $name $edition with our dictionary", async (wire) => {
    await writeSchema(wire, "quickfix", "dictionary.xml");
    async function verdictsOn(vectors) {
      const input = vectors.map(({ frame }) => frame.toString("hex")).join("\n");
      const { stdout } = await user.run("./validate", ["dictionary.xml"], { input, reject: true });
      return stdout.split("\n").map((verdict, at) => [vectors[at].id, verdict]);
    }
    const vectors = loadVectors(wire);
    const valid = await verdictsOn(vectors.filter(isValid));
    expect(valid.length).toBeGreaterThan(20);
    expect(valid.filter(([, verdict]) => verdict !== "valid")).toEqual([]);

    const logon = vectors.find((vector) => isValid(vector) && vector.schema.name === "Logon");
    const lacking = wire.codec.encode(wire.codec.decode(logon.frame), { raw: { HeartBtInt: null } });
    expect(await verdictsOn([{ id: "lacking", frame: lacking }])).toEqual([["lacking", "Required tag missing"]]);
  });
});

const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

function fieldsInPdml(xml) {
  const fields = [...xml.matchAll(/<field name="([^"]*)"[^>]* show="([^"]*)"/g)];
  return fields.map(([, path, value]) => [path, value.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity])]);
}

/** Every value in wire order, as `name=value`. */
function flatten(fields) {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (Array.isArray(value)) return value.flatMap(flatten);
    return typeof value === "object" ? flatten(value) : [[name, value]];
  });
}

test.each(having("binary"))("tshark, with our dissector, agrees with decode on $name $edition", async (wire) => {
  await writeSchema(wire, "wireshark", "dissector.lua");
  const frames = loadVectors(wire)
    .filter(isValid)
    .map(({ frame }) => frame)
    .filter(({ length }) => length < 60_000);
  const dialogue = new Dialogue();
  const halves = (frame) => [frame.subarray(0, 6), frame.subarray(6)].map((part) => dialogue.send("gateway", part));
  writeFileSync(user.path("vectors.pcap"), pcap([...dialogue.handshake(), ...frames.flatMap(halves)]));

  const decoding = await user.gatecert(["decode", ...flagsOf(wire), "--json", "vectors.pcap"]);
  const ours = decoding.stdout.split("\n").map((line) => JSON.parse(line));
  const name = wire.name.replaceAll("-", "_");
  const flags = ["-X", "lua_script:dissector.lua", "-o", `${name}.port:9000`, "-Y", name, "-T", "pdml"];
  const { stdout } = await user.run("tshark", ["-r", "vectors.pcap", ...flags], { reject: true });
  const theirs = stdout.split(`<proto name="${name}"`).slice(1).map(fieldsInPdml);
  expect([ours.length, theirs.length]).toEqual([frames.length, frames.length]);

  for (const [at, { name: message, fields }] of ours.entries()) {
    const shown = (field) => theirs[at].filter(([path]) => path === `${name}.${field}`).map(([, value]) => value);
    expect(shown("message")).toEqual([message]);
    const { layout } = wire.codec.schemas.find((schema) => schema.name === message);
    for (const [field, value] of flatten(fields).filter(([field]) => layout[field]?.kind !== "data")) {
      // STEP text is shown as it was written, and `decode` gives a decimal all its places.
      const spellings = shown(field).map((text) =>
        /^-?[\d.]+$/.test(text) && wire.name === "sse-options" ? +text : text,
      );
      expect(
        [...shown(field), ...spellings.map((text) => (text === +value ? value : text))],
        `${message}.${field}`,
      ).toContain(value);
    }
  }
});
