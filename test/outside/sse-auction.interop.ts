/** Frames that another project's encoder wrote, read by `decode`. They are kept beside the checkout, not in it. */
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { decoded } from "../../harness/capture/testing/decode.ts";

const file = new URL("../../../shared/outside/sse-auction.jsonl", import.meta.url);
const lines = existsSync(file) ? readFileSync(file, "utf8").trim().split("\n") : [];
const samples = lines.map((line) => JSON.parse(line));

/** SSE TDGW Binary (auction) 0.57, 4.1.3. The samples hold these as scaled integers. */
const PLACES = { Price: 5, LastPx: 5, GrossTradeAmt: 5, OrderQty: 3, LeavesQty: 3, CxlQty: 3, LastQty: 3 };

function asPrinted(fields) {
  const printed = (name, value) => {
    if (Array.isArray(value)) return value.map(asPrinted);
    const digits = String(value).padStart((PLACES[name] ?? -1) + 1, "0");
    return name in PLACES ? `${digits.slice(0, -PLACES[name])}.${digits.slice(-PLACES[name])}` : digits;
  };
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, printed(name, value)]));
}

describe.skipIf(samples.length === 0)("SSE auction frames from another encoder", () => {
  it.each(samples)("$message has every field right", async ({ message, msgType, msgSeqNum, fields, hex }) => {
    const { code, json } = await decoded(Buffer.from(hex, "hex"), { protocol: "sse-auction", json: true });
    expect(code).toBe(0);
    expect(json).toMatchObject([{ msgType: String(msgType), name: message, header: { MsgSeqNum: msgSeqNum } }]);
    expect(json[0].fields).toEqual(asPrinted(fields));
  });

  it("are read as hex, with no protocol named", async () => {
    const { code, json } = await decoded(samples.map(({ hex }) => hex).join("\n"), { json: true });
    expect(code).toBe(0);
    expect(json.map(({ fields }) => fields)).toEqual(samples.map(({ fields }) => asPrinted(fields)));
  });
});
