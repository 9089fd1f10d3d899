/** What loggers do to frames. */
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { loadProtocol } from "../../protocols/protocols.ts";
import { START } from "../synthetic/pcap.ts";
import { framed, tradingSession } from "../synthetic/traffic.ts";
import { audited } from "../testing/audit.ts";
import { decoded } from "../testing/decode.ts";
import { heartbeat, logon, logonReply, order, platformState, step, stepLogon } from "../testing/frames.ts";
import { read } from "../testing/read.ts";

const latin1 = (frame) => frame.toString("latin1");
const bars = (frame) => latin1(frame).replaceAll("\x01", "|");
const gbk = (text) => latin1(iconv.encode(text, "gbk"));
const lines = (frames, write) =>
  Buffer.from(frames.map((frame, index) => `${write(frame, index)}\n`).join(""), "latin1");
const bond = { protocol: "sse-bond-step" };

/** The same frame after an edit of its text, with the length and checksum that it then needs. */
function resealed(frame, from, to) {
  const [, begin, body] = /^(.*?)\|9=\d+\|(.*\|)10=\d+\|$/s.exec(bars(frame).replace(from, to));
  const summed = Buffer.from(`${begin}|9=${body.length}|${body}`.replaceAll("|", "\x01"), "latin1");
  const sum = summed.reduce((total, byte) => total + byte, 0) % 256;
  return Buffer.concat([summed, Buffer.from(`10=${String(sum).padStart(3, "0")}\x01`)]);
}

describe("escapes are undone:", () => {
  const frames = [stepLogon("OMS1", "TDGW", 'a"b\\c'), step("5", "TDGW", "OMS1", `58=${gbk("收市 <a/b> & 退出")}|`)];
  const unicode = (frame) => iconv.decode(frame, "gbk");
  const utf8 = (text) => latin1(Buffer.from(text));
  const coded = (text, pattern, write) => text.replace(pattern, (character) => write(character.charCodeAt(0)));
  const json = (text) => coded(JSON.stringify(text), /[^ -~]/g, (code) => `\\u${code.toString(16).padStart(4, "0")}`);
  const hex = (code) => code.toString(16).padStart(2, "0");

  it.each(
    Object.entries({
      JSON: (frame) => `{"msg":${json(unicode(frame))}}`,
      "JSON in UTF-8": (frame) => utf8(JSON.stringify({ msg: unicode(frame) })),
      "JSON with bars": (frame) => json(unicode(frame).replaceAll("\x01", "|")),
      "JSON of Latin-1": (frame) => json(latin1(frame)),
      "JSON in JSON": (frame) => json(json(unicode(frame))),
      Gson: (frame) => json(unicode(frame)).replaceAll("=", "\\u003d"),
      Python: (frame) => `b'${coded(latin1(frame).replaceAll("\\", "\\\\"), /[^ -~]/g, (code) => `\\x${hex(code)}`)}'`,
      XML: (frame) => `<m>${coded(unicode(frame), /[^ -~]|[<&>"]/g, (code) => `&#${code};`)}</m>`,
      URL: (frame) => coded(latin1(frame), /[^\w.-]/g, (code) => `%${hex(code).toUpperCase()}`),
      syslog: (frame) => coded(latin1(frame), /[^ -~]/g, (code) => `#${code.toString(8).padStart(3, "0")}`),
    }),
  )("%s", async (_, write) => {
    const result = await read(lines(frames, write), bond);
    expect(result.frames.map(bars)).toEqual(frames.map(bars));
    expect(result.story.join()).not.toContain("rebuilt");
  });
});

it.each(["億1=2", "億10=123", "億"])("a bar inside the GBK character of %s is no separator", async (text) => {
  const frame = resealed(step("5", "TDGW", "OMS1", "58=x|"), "58=x", `58=${"?".repeat(gbk(text).length)}`);
  frame.write(gbk(text), frame.indexOf("58=") + 3, "latin1");
  frame.write(
    String(frame.subarray(0, -7).reduce((sum, byte) => sum + byte, 0) % 256).padStart(3, "0"),
    frame.length - 4,
  );
  expect((await read(lines([frame], bars), bond)).frames).toEqual([frame]);
});

it("Chinese is shown as Chinese, whatever the protocol's encoding", async () => {
  const frame = step("5", "TDGW", "OMS1", `1409=5|58=${gbk("重复登录")}|`);
  for (const protocol of ["sse-bond-step", "szse-step"]) {
    const { json } = await decoded(frame, { protocol, json: true });
    expect(json[0].fields.Text).toBe("重复登录");
    expect(json[0].findings).toContainEqual(expect.objectContaining({ field: "Text" }));
  }
});

it.each([
  ["20250102-01:30:00.004", 4],
  ["2025-01-02 09:30:00.004", 4],
  ["2025-01-02 01:30:07 UTC", 7000],
  ["2025-01-01T20:30:00-05:00", 0],
])("the stamp %s is read in its own zone", async (stamp, ms) => {
  const { events } = await read(`${stamp} : ${bars(step("0", "TDGW", "OMS1"))}\n`, bond);
  expect(events.at(-1).at).toBe(START + ms);
});

it("a first frame may come after a long preamble, or after NULs", async () => {
  const frame = step("0", "TDGW", "OMS1");
  for (const preamble of ["starting up\n".repeat(30_000), "\0".repeat(5000)]) {
    expect((await read(`${preamble}in: ${bars(frame)}\n`, bond)).frames).toEqual([frame]);
  }
});

describe("an audit of a STEP log", async () => {
  const protocol = await loadProtocol("szse-step");
  const sessionOf = (options) => [...framed(protocol, tradingSession(protocol, 4, options))].map(([, bytes]) => bytes);
  const frames = sessionOf().map((frame, index) =>
    index === 0 ? resealed(frame, "1137=", "554=s3cret|1137=") : frame,
  );
  const orderAt = frames.findIndex((frame) => frame.includes("35=D"));
  const logged = (frame, index) => `09:30:00.${100 + index} [io-${index}] wire ${bars(frame)}`;
  const withOrder = (edit) =>
    lines(frames, (frame, index) => (index === orderAt ? edit : String)(logged(frame, index)));

  it.each(
    Object.entries({
      "two loggers": lines(frames, (frame, index) => `${logged(frame, index)}\n09:30:01.000 app ${bars(frame)}`),
      "two appenders": lines(frames, (frame, index) => `${logged(frame, index)}\n${logged(frame, index)}`),
      "no password": lines(frames, (frame) => bars(frame).replace("554=s3cret|", "")),
      "no CheckSum": lines(frames, (frame) => bars(frame).replace(/10=\d+\|$/, "")),
      "no BodyLength": lines(frames, (frame) => bars(frame).replace(/\|9=\d+/, "")),
      "points for SOH": lines(frames, (frame) => latin1(frame).replaceAll("\x01", ".")),
      "a second day": lines(
        [
          ...frames,
          ...sessionOf({ time: START + 86_400_000 }).map((frame) => resealed(frame, "52=20250102", "52=20250103")),
        ],
        bars,
      ),
    }),
  )("with %s judges every frame once, and blames nobody", async (name, log) => {
    const { broken, run } = await audited(protocol, log);
    expect([broken, run.verdict]).toEqual([[], "incomplete"]);
    expect(run.recording.frames).toBe(frames.length * (name === "a second day" ? 2 : 1));
  });

  it.each([
    ["masked", (line) => line.replace(/448=\d{10}/, "448=01****")],
    ["left out", (line) => line.replace(/\|44=[\d.]+/, "")],
    ["cut off in front", (line) => line.replace(/8=FIX.*?35=/, "35=")],
  ])("with part of an order %s has a hole there", async (_, edit) => {
    const { broken, remarks } = await audited(protocol, withOrder(edit));
    expect(broken).toEqual([]);
    expect(remarks).toContainEqual(expect.stringMatching(/^hole: (the log masked|part of)/));
  });

  it.each([
    ["a frame that one logger saw twice", lines(frames.toSpliced(orderAt, 0, frames[orderAt]), logged)],
    ["another BeginString", lines(frames.with(orderAt, resealed(frames[orderAt], "FIXT.1.1", "STEP.1.0.0")), logged)],
    ["an empty BeginString", lines(frames.with(orderAt, resealed(frames[orderAt], "FIXT.1.1", "")), logged)],
    ["a wrong length", withOrder((line) => line.replace(/\|9=(\d+)/, (_, length) => `|9=${Number(length) + 7}`))],
  ])("still blames the sender for %s", async (_, log) => {
    expect((await audited(protocol, log)).broken).toContainEqual(expect.stringMatching(/^oms /));
  });

  it("is an error if a line has lost its separators", async () => {
    const { run } = await audited(
      protocol,
      withOrder((line) => line.replaceAll("|", "")),
    );
    expect(run).toMatchObject({ verdict: "error", reason: expect.stringContaining("SOH") });
  });
});

describe("hex in an application's log", () => {
  const frames = [logon, logonReply, platformState, heartbeat, order];
  const pairs = (bytes, gap = " ") => bytes.toString("hex").match(/../g).join(gap);
  const rows = (bytes, width, write) =>
    Array.from({ length: Math.ceil(bytes.length / width) }, (_, row) => {
      const part = bytes.subarray(width * row, width * (row + 1));
      return write(
        (width * row).toString(16).padStart(8, "0"),
        pairs(part).padEnd(3 * width - 1),
        latin1(part).replace(/[^ -~]/g, "."),
      );
    }).join("\n");
  const AT = "2025-01-02 09:30:00.123";

  it.each(
    Object.entries({
      "with dashes": (frame) => `[09:30:00] TX: ${pairs(frame, "-").toUpperCase()}`,
      "after a length": (frame) => `${AT} len: ${frame.length} ${pairs(frame)}`,
      "after a type and a length": (frame) => `${AT} 4711 msg ${frame[3]} ${frame.length} ${pairs(frame)}`,
      "after a time alone": (frame) => `09:30:00 ${pairs(frame)}`,
      "after a date and a time alone": (frame) => `${AT} ${pairs(frame, "")}`,
      "before a length": (frame) => `${AT} data ${pairs(frame)} ${frame.length} bytes`,
      "after Chinese": (frame) => `${gbk("发送 长度")} ${frame.length} ${pairs(frame)}`,
      "among ids": (frame) =>
        `${AT} trace=${"4bf92f35".repeat(4)} start\n${AT} trace=${"4bf92f35".repeat(4)} hex=${pairs(frame, "")} ok`,
      "in JSON": (frame) =>
        JSON.stringify({ ts: 1735781400123, len: frame.length, data: pairs(frame, ""), peer: "10.0.0.1:9000" }),
      "as C numbers": (frame) => `${AT} buf(${frame.length}) = {0x${pairs(frame, ", 0x")}}`,
      "as Java bytes": (frame) => `${AT} got [${new Int8Array(frame).join(", ")}]`,
      "by two loggers": (frame) =>
        `${AT} socket ${pairs(frame)}${frame === heartbeat ? "" : `\n${AT} codec ${pairs(frame)}`}`,
      "from Netty": (frame) =>
        `${AT} [id: 0x7fbbae18] READ: ${frame.length}B\n         |  0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f |\n${rows(frame, 16, (at, hex, text) => `|${at}| ${hex} |${text}|`)}`,
      "from MINA": (frame) =>
        `${AT} RECEIVED: HeapBuffer[pos=0 lim=${frame.length} cap=2048: ${pairs(frame).toUpperCase()}]`,
      "from spdlog": (frame) => `[${AT}] [info] got\n${rows(frame, 32, (at, hex) => `${at.slice(4)}: ${hex}`)}`,
      "from Commons IO": (frame) => rows(frame, 16, (at, hex, text) => `${at} ${hex} ${text}`),
      "with a prefix on each row": (frame) =>
        rows(frame, 16, (at, hex, text) => `${AT} DEBUG ${at}  ${hex}  |${text}|`),
    }),
  )("is read %s", async (_, write) => {
    const result = await read(lines(frames, write), { protocol: "sse-auction" });
    expect(result.frames.map((frame) => pairs(frame))).toEqual(frames.map((frame) => pairs(frame)));
    expect(result.story.join()).not.toMatch(/hole|garbage/);
  });

  it("keeps the two directions apart, where a frame came in parts", async () => {
    const log = `recv: ${pairs(logonReply.subarray(0, 99))}\nsend: ${pairs(order)}\nrecv: ${pairs(logonReply.subarray(99))}\n`;
    expect((await read(log, { protocol: "sse-auction" })).frames).toEqual([order, logonReply]);
  });

  it("has a hole where the logger cut a frame short", async () => {
    const log = `send: ${pairs(order.subarray(0, 32))}...\nsend: ${pairs(order)}\n`;
    expect((await read(log, { protocol: "sse-auction" })).story.filter((line) => !line.includes("open"))).toEqual([
      "* ? hole lost",
      "1 oms 58",
    ]);
  });
});
