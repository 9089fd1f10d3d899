import { describe, expect, test } from "vitest";
import { inspect } from "../../wire/inspect.ts";
import { binaryFrame, hex, schemaNamed } from "../szse/testing/frames.ts";
import { basisOf } from "../wire-protocol.ts";
import { wire } from "./wire.ts";

const { codec } = wire;
const empty = (name, damage) => codec.encode({ schema: schemaNamed(codec, name), header: {}, fields: {} }, damage);

test("a heartbeat is twelve bytes", () => expect(empty("Heartbeat")).toEqual(hex("00000003 00000000 00000003")));

test.each([
  ["Logon", 1, 92],
  ["Logout", 2, 204],
  ["BusinessReject", 4, 103],
  ["ReportSynchronization", 5, 4],
  ["ReportSynchronization.Unpartitioned", 5, 8],
  ["PlatformStateInfo", 6, 4],
  ["ReportFinished", 7, 14],
  ["PlatformInfo", 9, 6],
  ["TradingSessionStatus", 10, 42],
  ["NewOrder.CashAuction", 100101, 109],
  ["NewOrder.Option", 100401, 89 + 43],
  ["NewOrder.417", 104128, 89 + 359],
  ["OrderResponse.CashAuction", 200102, 189],
  ["OrderResponse.CashAuction.Unpartitioned", 200102, 185],
  ["TradeReport.CashAuction", 200115, 153],
  ["TradeReport.Option", 200415, 176],
  ["TradeReport.410", 204115, 152 + 150],
  ["TradeReport.417", 204130, 152 + 476],
  ["OrderCancelRequest", 190007, 86],
  ["CancelReject", 290008, 115],
  ["Quote", 100405, 114],
  ["QuoteStatusReport", 200406, 135],
  ["IOI", 100509, 137],
  ["IOIResponse", 200510, 175],
  ["TradeCaptureReport.NegotiatedPair", 100503, 137 + 1],
  ["TradeCaptureAck.NegotiatedPair", 200504, 192],
  ["TradeCaptureAck.StockPledgeRepo", 200904, 191 + 62],
  ["TradeConfirmation.NegotiatedPair", 200503, 178],
  ["Designation", 102099, 93],
  ["DesignationReport", 202098, 146],
  ["Vote", 102197, 80],
  ["VoteReport", 202196, 133],
  ["PasswordService", 102489, 71],
  ["PasswordServiceReport", 202488, 124],
])("%s is MsgType %i, with a body of %i bytes", (name, msgType, size) => {
  const frame = empty(name);
  expect([frame.readUInt32BE(0), frame.readUInt32BE(4)]).toEqual([msgType, size]);
});

describe("the fill of 7.1.1.3", () => {
  const body = [
    hex("0000000000000002"),
    "010" + "000100" + "000100" + "000001  " + "102 ",
    hex("0001"),
    "01",
    hex("00478455f9c89603"),
    "        " + "6B4569CDNB009C03" + "A0000001  " + "1100000000004124" + "F" + "1",
    hex("0000000000029bf8 0000000000007530 0000000000015f90 0000000000007530"),
    "1" + "0100004698  " + "AA  " + "1",
  ];
  const fields = { ReportIndex: 2n, TransactTime: 20130228144215555n, LastPx: 171000n, LeavesQty: 90000n };

  test.each([
    ["TradeReport.CashAuction", [hex("00000009"), ...body], { PartitionNo: 9, ...fields }],
    ["TradeReport.CashAuction.Unpartitioned", body, fields],
  ])("as %s", (name, parts, values) => {
    const frame = binaryFrame(200115, ...parts);
    const decoded = codec.decode(frame);
    expect(decoded).toMatchObject({ schema: { name }, fields: values });
    expect(inspect(codec, frame, decoded)).toEqual([]);
    expect(codec.encode(decoded)).toEqual(frame);
    expect(codec.spans(frame).find(({ path }) => path === "ReportIndex").offset).toBe("PartitionNo" in values ? 12 : 8);
  });

  test.each([
    ["TradeReport.CashAuction", [hex("00000009"), ...body]],
    ["TradeReport.CashAuction.Unpartitioned", body],
  ])("as %s with a later edition's fields is told by its ApplID", (name, parts) => {
    const decoded = codec.decode(binaryFrame(200115, ...parts, "EXTENSION"));
    expect(decoded).toMatchObject({ schema: { name }, fields, findings: [{ code: "extension" }] });
  });
});

test.each([
  ["CancelReject", { shorten: 1 }, "OrderID"],
  ["CancelReject", { shorten: 5 }, "OrderID"],
  ["ReportFinished", { shorten: 1 }, "PlatformID"],
  ["ReportSynchronization", { raw: { NoPartitions: "2" }, extend: 12 }, "NoPartitions"],
])("a %s that fits neither layout is held to the partitioned one: %o", (name, damage, field) => {
  expect(codec.decode(empty(name, damage))).toMatchObject({ schema: { name }, findings: [{ code: "layout", field }] });
});

test.each([
  ["a short order", "NewOrder.CashAuction", { shorten: 1 }, "document"],
  ["a short quote", "Quote", { shorten: 1 }, "document"],
  ["a confirmation without CashMargin", "TradeConfirmation.NegotiatedPair", { shorten: 1 }, "document"],
  ["a wrong length of text", "OrderResponse.630", { raw: { IMCRejectTextLen: "9" } }, "document"],
  ["a longer order", "NewOrder.CashAuction", { extend: 3 }, "unconfirmed"],
  ["an unknown type", "Heartbeat", { msgType: "100505" }, "unconfirmed"],
])("the finding on %s has its basis", (_, name, damage, basis) => {
  const { schema, findings } = codec.decode(empty(name, damage));
  expect(basisOf(wire, schema, findings[0])).toBe(basis);
});
