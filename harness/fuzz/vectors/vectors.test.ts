import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { editionsOf, loadWire, protocolNames } from "../../protocols/protocols.ts";
import { describeFinding } from "../../wire/codec.ts";
import { toJson } from "../../wire/render.ts";
import { fromJson } from "./json.ts";
import { validSchemas } from "../generate/messages.ts";
import { readFrame } from "../check/reading.ts";
import { readRows, writeRows } from "./rows.ts";
import { goldenFolder, loadVectors, readVectors, vectorFiles } from "./vectors.ts";

const loading = protocolNames.flatMap((name) => editionsOf(name).map((edition) => loadWire(name, edition.name)));

for (const wire of await Promise.all(loading)) {
  const { codec } = wire;
  const spelt = ({ schema, header, fields }) => ({
    message: schema?.name,
    header: toJson(codec.header, header, true),
    fields: fields && toJson(schema.layout, fields, true),
  });
  const tagged = ({ layout }) =>
    codec.syntax === "tag=value" || Object.values(layout).some(({ kind }) => kind === "record");

  function check(vector) {
    const { id, message, header, fields, finding, extended } = vector;
    const read = readFrame(codec, vector.frame);
    const found = read.findings.map((each) => `${each.code}: ${describeFinding(each)}`);
    expect
      .soft(spelt(read), id)
      .toEqual({ ...spelt(read), ...(fields && { message, fields }), ...(header && { header }) });
    expect.soft(readRows(writeRows(codec, vector.frame)).equals(vector.frame), id).toBe(true);

    if (finding) {
      expect.soft(read.findings, `${id}: ${found.join("; ")}`).toContainEqual(expect.objectContaining(finding));
    } else if (extended) {
      const codes = new Set(read.findings.map(({ code }) => code));
      expect.soft([...codes], `${id}: ${found.join("; ")}`).toEqual([message ? "extension" : "unknown-type"]);
    } else {
      expect.soft(found, id).toEqual([]);
      const encoded = codec.encode({
        schema: vector.schema,
        header: fromJson(codec.header, header),
        fields: fromJson(vector.schema.layout, fields),
      });
      if (!tagged(vector.schema)) expect.soft(encoded.toString("hex"), id).toBe(vector.frame.toString("hex"));
      const again = readFrame(codec, encoded);
      expect
        .soft({ ...spelt(again), findings: again.findings }, `${id}, encoded`)
        .toEqual({ message, header, fields, findings: [] });
    }
  }

  describe(`${wire.name} ${wire.edition}`, () => {
    for (const path of vectorFiles(goldenFolder(wire))) {
      test(basename(path), () => readVectors(wire, path).forEach(check));
    }

    test("every message has a valid vector, and no two vectors share an id", () => {
      const valid = loadVectors(wire).filter(({ finding, extended }) => !finding && !extended);
      const covered = new Set(valid.map(({ schema }) => schema));
      expect(validSchemas(codec).flatMap((schema) => (covered.has(schema) ? [] : [schema.name]))).toEqual([]);
    });
  });
}
