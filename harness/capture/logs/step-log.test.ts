import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { Omissions } from "../omissions.ts";
import { Copies } from "./copies.ts";
import { StepLogReader } from "./step-log.ts";
import { step, stepLogon } from "../testing/frames.ts";
import { read } from "../testing/read.ts";

const options = { protocol: "sse-bond-step" };
// In GBK, the second byte of 億 is a bar.
const logout = step("5", "OMS1", "TDGW", `58=${iconv.encode("中文 a|b 億", "gbk").toString("latin1")}|`);
const frames = [stepLogon("OMS1", "TDGW", "s3cret"), stepLogon("TDGW", "OMS1"), step("0", "TDGW", "OMS1"), logout];
const STORY = ["1 open", "1 oms A", "1 gateway A", "1 gateway 0", "1 oms 5"];

function log(logged, standIn = "|") {
  const lines = logged.map((frame) => iconv.decode(frame, "gbk").replaceAll("\x01", standIn));
  return `Session log\r\n${lines.map((line) => `2025-01-02 09:30:00,25 INFO <${line}> ok\r\n`).join("")}`;
}

describe("a STEP log", () => {
  it.each(["\x01", "|", " | ", "^A", "<SOH>", "[SOH]", "\\x01", "\\001", "\\u0001", "␁", ";", " "])(
    "gives the bytes that were sent, with %j for SOH",
    async (standIn) => {
      const result = await read(log(frames, standIn), options);
      expect(result.frames).toEqual(frames);
      expect(result.story).toEqual(STORY);
    },
  );

  it.each(["gbk", "utf-8", "utf-16le", "utf-16be"])("gives them in %s, with lines and times", async (encoding) => {
    const result = await read(iconv.encode(log(frames), encoding, { addBOM: true }), options);
    expect(result.frames).toEqual(frames);
    expect(result.events.at(-1)).toMatchObject({ place: 5, at: Date.UTC(2025, 0, 2, 1, 30, 0, 250) });
    expect(result.recording.blind).toEqual(["timing", "connections"]);
  });

  it("reads alike wherever its chunks end, with data that holds a line end and a trailer", () => {
    const data = step("W", "GW", "OMS1", "95=12|96=a\n|10=000|1=|");
    const bytes = Buffer.concat([data, logout].flatMap((frame) => [Buffer.from("in: "), frame, Buffer.from("\r\n")]));
    for (let size = 1; size < 40; size++) {
      const pieces = [];
      const reader = new StepLogReader(({ place, bytes }) => pieces.push([place, bytes]), new Copies(new Omissions()), {
        equals: "=",
      });
      for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
      reader.end(false);
      expect(pieces).toEqual([
        [1, data],
        [3, logout],
      ]);
    }
  });

  it.each(["***", "******", "<masked>"])("rebuilds a frame whose password is %s, and says so", async (mask) => {
    const result = await read(log(frames).replace("s3cret", mask), options);
    expect(result.story).toEqual(STORY.with(1, "1 oms A rebuilt"));
    expect(result.frames[0]).toEqual(stepLogon("OMS1", "TDGW", mask));
  });

  it("leaves a wrong checksum wrong if nothing explains it", async () => {
    const wrong = Buffer.from(frames[0].toString("latin1").replace("108=30", "108=31"), "latin1");
    expect((await read(log([wrong]), options)).frames).toEqual([wrong]);
  });

  it("takes a line that was cut for a hole", async () => {
    const { story } = await read(log(frames).replace(/35=0\|.*/, "35=0|49=TD..."), options);
    expect(story).toEqual(STORY.with(3, "* ? hole lost"));
  });

  it("tells sessions apart by CompIDs and Logons", async () => {
    const mixed = [
      frames[0],
      stepLogon("OMS2", "TDGW"),
      stepLogon("TDGW", "OMS2"),
      frames[1],
      logout,
      frames[0],
      frames[1],
    ];
    expect((await read(log(mixed), options)).story).toEqual([
      ...["1 open", "1 oms A", "2 open", "2 oms A", "2 gateway A", "1 gateway A", "1 oms 5"],
      ...["3 open", "3 oms A", "3 gateway A"],
    ]);
  });

  it("is not confused with the raw bytes, even from inside a frame", async () => {
    const { recording, story } = await read(Buffer.concat([logout.subarray(20), ...frames]), options);
    expect(recording.format).toBe("raw stream");
    expect(story).toEqual(["* ? hole mid-stream", ...STORY]);
  });

  it("is refused for a binary protocol", async () => {
    await expect(read(log(frames), { protocol: "sse-bond" })).rejects.toThrow("sse-bond is a binary protocol");
  });
});
