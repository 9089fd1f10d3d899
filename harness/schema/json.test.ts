import { expect, test } from "vitest";
import { loadEveryEdition, loadWire } from "../protocols/protocols.ts";
import { schemaJson } from "./json.ts";

const printed = (wire) => JSON.parse(JSON.stringify(schemaJson(wire)));
const fieldOf = ({ messages }, message, field) =>
  messages.find(({ name }) => name === message).fields.find(({ name }) => name === field);

test("a binary field has its width, sign and scale, and a group its count", async () => {
  const schema = printed(await loadWire("sse-auction", "0.57"));
  expect(schema.header.map(({ name, width }) => `${name} ${width}`)).toEqual([
    "MsgType 4",
    "MsgSeqNum 8",
    "MsgBodyLen 4",
  ]);
  const price = { name: "Price", type: "decimal", width: 8, signed: true, digits: 13, scale: 5 };
  expect(fieldOf(schema, "NewOrderSingle", "Price")).toEqual(price);
  expect(fieldOf(schema, "NewOrderSingle", "Side").values).toEqual({ 1: "buy", 2: "sell" });
  expect(fieldOf(schema, "ExecRptSync", "Groups").count).toMatchObject({ name: "NoGroups", width: 2, signed: false });
});

test("a STEP field has its tag, and a group the tag of its count", async () => {
  const schema = printed(await loadWire("sse-bond-step", "1.80"));
  expect(fieldOf(schema, "NewOrderSingle", "Price")).toMatchObject({ tag: 44, scale: 5 });
  expect(fieldOf(schema, "NewOrderSingle", "Parties").count).toMatchObject({ name: "NoPartyIDs", tag: 453 });
});

test("the widths of each flat binary message add up to the frame that is written", async () => {
  for (const wire of (await loadEveryEdition()).filter(({ codec }) => codec.syntax === "binary")) {
    const { header, trailer, messages } = printed(wire);
    for (const [at, { name, fields }] of messages.entries()) {
      if (!fields.every(({ width }) => width)) continue;
      const size = [...header, ...fields, ...trailer].reduce((sum, { width }) => sum + width, 0);
      expect(wire.codec.encode({ schema: wire.codec.schemas[at], header: {}, fields: {} }), name).toHaveLength(size);
    }
  }
});
