import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import iconv from "iconv-lite";
import { afterAll, expect, test } from "vitest";
import { wire } from "../../protocols/sse-bond/wire.ts";
import { readRows } from "./rows.ts";
import { loadVectors } from "./vectors.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-vectors-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const bytes = ["MsgType 00000021", "MsgSeqNum 00*7 01", "00000000 00000022"];
const heartbeat = {
  id: "beat",
  about: "心跳",
  citation: "4.2.3",
  origin: "found",
  message: "Heartbeat",
  header: { MsgSeqNum: "1" },
  fields: {},
  bytes,
};
const fileOf = (change = {}, head = {}) =>
  JSON.stringify({ format: 1, protocol: "sse-bond", vectors: [{ ...heartbeat, ...change }], ...head }, null, 1);

function load(...contents) {
  const folder = mkdtempSync(join(scratch, "corpus-"));
  contents.forEach((content, index) => writeFileSync(join(folder, `${index}.json`), content));
  return loadVectors(wire, folder);
}

test("rows hold labels, hex, runs and text", () => {
  expect(readRows(["Groups[0].Pbu 'A b' 20*2", "'35=A|' 7c27", ""]).toString("hex")).toBe(
    "4120622020" + "33353d41017c27",
  );
});

test.each(["utf-8", "utf-16le", "utf-16be", "gbk"])("a file saved in %s with CRLF reads as a clean one", (encoding) => {
  const [vector] = load(iconv.encode(fileOf().replaceAll("\n", "\r\n"), encoding, { addBOM: true }));
  expect([vector.about, vector.frame.toString("hex")]).toEqual(["心跳", "0000002100000000000000010000000000000022"]);
});

test.each([
  [[fileOf().slice(0, 50)], /Cannot read the vector file .*0\.json/],
  [[fileOf({}, { format: 2 })], /format: .*expected 1/],
  [[fileOf({}, { protocol: "sse-auction" })], /it is for sse-auction, not sse-bond/],
  [[fileOf({ message: "Pulse" })], /in beat, there is no message Pulse/],
  [[fileOf({ fields: { Price: "1" } })], /in beat, Price: the message has no such field/],
  [[fileOf({ header: { MsgSeqNum: 1 } })], /MsgSeqNum: wanted a string/],
  [[fileOf({ fields: undefined })], /needs a message, a header and fields/],
  [[fileOf({ bytes: ["MsgType 021"] })], /021 is not lower-case hex/],
  [[fileOf({ bytes: ["20*99999999999"] })], /is not lower-case hex, a run/],
  [[fileOf({ bytes: Array(1000).fill("20*30000000") })], /more than 32 MiB/],
  [[fileOf({ cuts: [5, 2] })], /cuts must rise/],
  [[fileOf(), fileOf()], /beat in .*1\.json has the id of one in .*0\.json/],
])("a bad file is refused with its cause (%#)", (contents, message) => {
  expect(() => load(...contents)).toThrow(message);
});
