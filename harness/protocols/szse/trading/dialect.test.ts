import { describe, expect, test } from "vitest";
import { loadVectors } from "../../../fuzz/vectors/vectors.ts";
import { Frame } from "../../../link/frame.ts";
import { loadProtocol } from "../../protocols.ts";
import { binaryFrame, hex, stepFrame } from "../testing/frames.ts";

const [binary, step] = await Promise.all(["szse-binary", "szse-step"].map((name) => loadProtocol(name, "1.32")));
const formsOf = (protocol) => loadVectors(protocol).filter(({ id }) => id.startsWith("form."));
const stepForms = new Map(formsOf(step).map((vector) => [vector.id, vector]));

/** What a message says. STEP leaves out what Binary leaves blank or 0, and the two spell a time differently. */
function meaning(value) {
  if (Array.isArray(value)) return value.map(meaning);
  if (typeof value !== "object") return value;
  const spelt = ["TransactTime", "RefSeqNum", "RefMsgType"];
  const said = Object.entries(value).filter(([name, inner]) => inner && inner.length !== 0 && !spelt.includes(name));
  return Object.fromEntries(said.map(([name, inner]) => [name, meaning(inner)]));
}

/** Where the two documents' tables differ. */
const onlyIn = {
  binary: { CancelReject: ["Side"] },
  step: { TradeReport: ["OrderQty", "OrdType"] },
};

function comparable(wire, { schema }, message) {
  const apart = onlyIn[wire][schema.name.split(".")[0]] ?? [];
  return Object.fromEntries(Object.entries(meaning(message)).filter(([name]) => !apart.includes(name)));
}

test("Binary has 134 business types, each with a vector on both wires", () => {
  const types = new Set(formsOf(binary).map(({ schema }) => schema.msgType));
  expect([...types].filter((type) => type.length === 6)).toHaveLength(134);
  expect([...stepForms.keys()]).toEqual(formsOf(binary).map(({ id }) => id));
});

describe.each(formsOf(binary))("$id", (vector) => {
  const from = vector.schema.from;
  const frames = {
    binary: new Frame(binary, vector.frame, from),
    step: new Frame(step, stepForms.get(vector.id).frame, from),
  };

  test("means the same in Binary and STEP, and is written back as it was read", () => {
    expect(comparable("step", vector, frames.step.message)).toEqual(
      comparable("binary", vector, frames.binary.message),
    );
    for (const { protocol, message, decoded } of Object.values(frames)) {
      const envelope = { from, MsgSeqNum: 2n, SenderCompID: "A", TargetCompID: "B", now: 0 };
      const written = protocol.codec.decode(protocol.codec.encode(protocol.dialect.write(message, envelope)));
      // A trade's id is made anew from its index.
      const again = { ...protocol.dialect.read(written, from), TrdCnfmID: message.TrdCnfmID };
      expect(meaning(again)).toEqual(meaning(message));
      expect([written.msgType, written.findings]).toEqual([decoded.msgType, []]);
    }
  });
});

test.each([
  [binary, binaryFrame(209902, hex("00000003 0000000000000011"), "new fields")],
  [step, stepFrame("UZ1", "10197=3|10179=17|9999=new|")],
  [step, stepFrame("UB001", "10197=3|10179=17|1180=990|")],
])("a report of a type that is unknown keeps its place in its stream", (protocol, bytes) => {
  expect(new Frame(protocol, bytes, "gateway").message).toMatchObject({ kind: "notice", SetID: "3", ReportIndex: 17n });
});

test.each([
  [binary, binaryFrame(11, hex("00000003 0000000000000011"))],
  [binary, binaryFrame(209902, hex("00000003"))],
  [step, stepFrame("UZ1", "9999=new|")],
])("another unknown type has none", (protocol, bytes) => {
  expect(new Frame(protocol, bytes, "gateway").message).toEqual({ kind: "unread" });
});
