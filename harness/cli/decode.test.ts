import { describe, expect, it } from "vitest";
import { decoded } from "../capture/testing/decode.ts";
import {
  auctionOrder,
  heartbeat,
  logon,
  order,
  sse,
  sseLogon,
  step,
  stepLogon,
  szseLogon,
} from "../capture/testing/frames.ts";
import { Dialogue, pcap } from "../capture/synthetic/pcap.ts";

const protocol = "sse-auction";
const json = true;
const stream = Buffer.concat([logon, order, heartbeat, auctionOrder("ORDER00002")]);

describe("decode", () => {
  it("prints fields with the names of coded values, and where each frame was", async () => {
    const tcp = new Dialogue();
    const { code, out } = await decoded(pcap([...tcp.handshake(), tcp.send("oms", order)]));
    expect(code).toBe(0);
    expect(out).toContain("Opened: 192.0.2.1:40000 with 192.0.2.2:9000");
    expect(out).toContain("NewOrderSingle (58)  packet 4, 20250102-09:30:00.003, connection 1, from oms\n");
    expect(out).toContain('  Side          "2" (sell)\n  Price         19.99000\n');
  });

  it("prints a JSON line for each frame, with every number a string", async () => {
    const result = await decoded(stream, { json });
    expect(result.json.map(({ msgType }) => msgType)).toEqual(["40", "58", "33", "58"]);
    expect(result.json[1]).toMatchObject({
      name: "NewOrderSingle",
      header: { MsgSeqNum: "1" },
      findings: [],
      from: "oms",
      byte: "102",
      fields: { BizID: "100010", Price: "19.99000", OrderQty: "100.000", TransactTime: "930000000000" },
    });
  });

  it.each([
    [{ type: ["58"] }, ["102", "267"]],
    [{ type: ["heartBEAT", "40"] }, ["0", "247"]],
    [{ type: ["logon, 33"] }, ["0", "247"]],
    [{ order: "ORDER00002" }, ["267"]],
    [{ order: "ORDER00002", type: ["Logon"] }, []],
  ])("filters by %o", async (filter, places) => {
    const result = await decoded(stream, { json, ...filter });
    expect(result.json.map(({ byte }) => byte)).toEqual(places);
    expect(result.err).toBe(places.length > 0 ? "" : "No frame matches the filter.\n");
  });

  it("speaks Chinese around the fields", async () => {
    const { out } = await decoded(stream.subarray(0, 110), { language: "zh" });
    expect(out).toContain("Logon (40)  第 0 字节，连接 1，");
    expect(out).toContain("记录缺失：记录在一条消息的中间结束");
  });

  it("refuses a misspelt type", async () => {
    await expect(decoded(stream, { type: ["hartbeat"] })).rejects.toThrow("Did you mean Heartbeat?");
  });

  it("exits 0 on a wrong value, and names it", async () => {
    const result = await decoded(auctionOrder("SHORT"), { protocol, json });
    expect(result).toMatchObject({
      code: 0,
      json: [{ findings: [{ code: "value", field: "ClOrdID", offset: "28" }] }],
    });
  });

  it.each([
    ["unknown-type", sse(999)],
    ["layout", sse(58, Buffer.alloc(3))],
    ["checksum", Buffer.from(heartbeat).fill(0, 19)],
    ["oversize", Buffer.alloc(16, 0xff)],
  ])("exits 1 on %s, and goes on", async (code, bad) => {
    const result = await decoded(Buffer.concat([order, bad, order]), { protocol, json });
    expect(result).toMatchObject({
      code: 1,
      json: [{ findings: [] }, { byte: "145", findings: [{ code }] }, { findings: [] }],
    });
  });

  it("exits 1 on a hole, which stays out of the JSON", async () => {
    const result = await decoded(stream.subarray(0, 110), { json });
    expect(result).toMatchObject({ code: 1, json: [{ name: "Logon" }] });
    expect(result.err).toBe("Hole: the recording stops inside a frame (byte 102).\n");
  });

  it("goes on while the candidates read alike, and stops where they differ", async () => {
    expect(await decoded(heartbeat, { json })).toMatchObject({ code: 0, json: [{ name: "Heartbeat" }] });
    const unknownPlatform = sse(209, Buffer.of(0, 7, 0, 2));
    await expect(decoded(unknownPlatform)).rejects.toThrow(
      "may be sse-auction or sse-bond, which differ on the frame at byte 0",
    );
  });

  it.each([false, true])("masks secrets and disarms control characters (JSON: %s)", async (json) => {
    for (const frame of [szseLogon, stepLogon("OMS1", "TDGW", "s3cret")]) {
      const { out } = await decoded(frame, { json });
      expect(out).toContain("********");
      expect(out).not.toContain("s3cret");
    }
    const { out } = await decoded(sseLogon("\x1b[2J\x9b", "TDGW", "0.57"), { json });
    expect(out.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
  });

  it.each([false, true])("masks a password that a peer repeats in Text (JSON: %s)", async (json) => {
    const refusal = step("5", "TDGW", "OMS1", "1409=5|58=bad password s3cret\x07|");
    const { out } = await decoded(Buffer.concat([stepLogon("OMS1", "TDGW", "s3cret"), refusal]), { json });
    expect(out).toContain("bad password ********");
    expect(out).not.toContain("s3cret");
  });

  it("ends quietly when its reader has gone, but not when the disk is full", async () => {
    const long = Buffer.concat(Array(5000).fill(order));
    expect(await decoded(long, {}, "EPIPE")).toMatchObject({ code: 0, writes: 1, err: "" });
    await expect(decoded(long, {}, "ENOSPC")).rejects.toThrow("Cannot write the output: the disk is full.");
  });
});
