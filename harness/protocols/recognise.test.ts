import { describe, expect, it } from "vitest";
import {
  heartbeat,
  order,
  platformState,
  sse,
  sseLogon,
  stepLogon,
  szse,
  szseLogon,
} from "../capture/testing/frames.ts";
import { framed } from "../wire/tag-value/testing/frames.ts";
import { eitherOf, loadWires, recognise } from "./recognise.ts";

const wires = await loadWires();
const named = (...runs) => eitherOf(recognise(runs, wires));

const step = (type, body) => framed(`35=${type}|49=TDGW|56=OMS1|34=1|52=20250102-01:30:00.123|${body}`);
const stepLogonAt = (version) => step("A", `98=0|108=30|1137=9|1408=STEP1.20_SH_${version}|`);
const stepReject = (business) =>
  step("j", `1180=${business}|11=A000000001|48=600000|103=5009|75=20250102|60=0900002345678|453=1|448=20002|452=1|`);

describe("recognise", () => {
  it.each([
    ["sse-auction", sseLogon("OMS1", "TDGW", "0.57")],
    ["sse-auction", sseLogon("TDGW", "OMS1", "0.50")],
    ["sse-bond", sseLogon("TDGW", "OMS1", "1.90")],
    ["sse-bond-step", stepLogon("OMS1", "TDGW")],
    ["sse-bond-step", stepLogonAt("1.94")],
    ["sse-auction-step", stepLogonAt("0.57")],
    ["sse-auction-step", stepLogonAt("0.58")],
    ["sse-auction-step", stepLogonAt("0.50")],
  ])("knows %s by the edition in a Logon", (name, logon) => expect(named(logon)).toBe(name));

  it("tells protocols with one layout apart by their values", () => {
    expect(named(order)).toBe("sse-auction");
    expect(named(platformState)).toBe("sse-auction");
    expect(named(sse(209, Buffer.of(0, 2, 0, 2)))).toBe("sse-bond");
  });

  it("tells the SSE STEP platforms apart without a Logon", () => {
    expect(named(step("U109", "10180=0|10181=2|"))).toBe("sse-auction-step");
    expect(named(step("U109", "10180=2|10181=2|"))).toBe("sse-bond-step");
    expect(named(stepReject("100010"))).toBe("sse-auction-step");
    expect(named(stepReject("1"))).toBe("sse-bond-step");
  });

  it("returns every candidate where the bytes do not settle it", () => {
    expect(named(heartbeat)).toBe("sse-auction or sse-bond");
    expect(named(szseLogon, szse(3))).toBe("szse-binary or szse-md-binary");
  });

  it("reads every frame of a run, which may end inside one", () => {
    expect(named(Buffer.concat([heartbeat, order, order.subarray(0, 9)]))).toBe("sse-auction");
  });

  it("is not put off by a wrong checksum", () => {
    expect(named(Buffer.from(order).fill(0xff, order.length - 4))).toBe("sse-auction");
  });

  it.each([Buffer.alloc(0), Buffer.alloc(64), Buffer.from("GET / HTTP/1.1\r\n\r\n"), sse(999)])(
    "finds nothing in bytes %# without a known type",
    (bytes) => expect(recognise([bytes], wires)).toEqual([]),
  );
});
