import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { heartbeat, logon, logonReply, order, sse } from "../testing/frames.ts";
import { Dialogue, onLink } from "../synthetic/pcap.ts";
import { read } from "../testing/read.ts";

const frames = [logon, order, heartbeat];
const stream = Buffer.concat(frames);
const pairs = (bytes) => bytes.toString("hex").match(/../g);
const typed = (spell) => frames.map((frame) => spell(pairs(frame))).join("\n");

/** `row` is given an offset, sixteen bytes or fewer, and their text column. */
function dump(bytes, row) {
  return Array.from({ length: Math.ceil(bytes.length / 16) }, (_, index) => {
    const part = bytes.subarray(16 * index, 16 * index + 16);
    return `${row((16 * index).toString(16).padStart(8, "0"), pairs(part), part.toString("latin1").replace(/[^ -~]/g, "."))}\n`;
  }).join("");
}
const halves = (hex) => `${hex.slice(0, 8).join(" ")}  ${hex.slice(8).join(" ")}`.padEnd(48);
const xxd = (offset, hex, text) =>
  `${offset}: ${hex
    .join("")
    .match(/.{1,4}/g)
    .join(" ")
    .padEnd(39)}  ${text}`;
const hexdump = (offset, hex, text) => `${offset}  ${halves(hex)}  |${text}|`;
const wireshark = (offset, hex, text) => `${offset.slice(4)}   ${hex.join(" ").padEnd(47)}   ${text}`;
const follow = (indent) => (offset, hex, text) => `${indent}${offset.toUpperCase()}  ${halves(hex)}   ${text}`;

describe("hex", () => {
  it.each(
    Object.entries({
      plain: typed((hex) => hex.join("")),
      "spaced, in capitals": typed((hex) => ` ${hex.join(" ").toUpperCase()} `),
      "with colons": typed((hex) => hex.join(":")),
      "a C array": `char peer0_0[] = { /* Packet 4 */\n${typed((hex) => `0x${hex.join(", 0x")},`)} };`,
      "a Python string": typed((hex) => `b"\\x${hex.join("\\x")}"`),
      "wrapped inside a byte": stream.toString("hex").replace(/.{61}/g, "$&\r"),
      "under a title, with comments": `Feed dump 2025-01-02\n\n${typed((hex) => `${hex.join("")} # a frame`)}`,
      "after a log's prefix": typed((hex) => `2025-01-02 09:30:00.123 [INFO] sent: ${hex.join(" ")}`),
      xxd: dump(stream, xxd),
      "hexdump -C": `${dump(stream, hexdump)}0000010b\n`,
      Wireshark: frames.map((frame) => dump(frame, wireshark)).join("\n"),
    }),
  )("reads %s", async (_, text) => {
    const result = await read(text);
    expect(result.frames).toEqual(frames);
    expect(result.story).toEqual(["1 open one-way", "1 oms 40", "1 oms 58", "1 oms 33"]);
  });

  it.each(["utf-8", "utf-16le", "utf-16be", "gbk"])("reads %s, with or without a mark", async (encoding) => {
    for (const addBOM of [true, false]) {
      const text = `Dump 报文\r\n${dump(stream, xxd).replaceAll("\n", "\r\n")}`;
      const { events } = await read(iconv.encode(text, encoding, { addBOM }));
      expect(events.slice(1).map(({ bytes, place }) => [bytes, place])).toEqual([
        [logon, 2],
        [order, 8],
        [heartbeat, 17],
      ]);
    }
  });

  it("expands hexdump's stars, within a limit", async () => {
    const logout = sse(41, Buffer.alloc(4), Buffer.alloc(64, " "));
    const starred = dump(logout, hexdump).replace(/00000030.*\n00000040.*\n/, "*\n");
    expect((await read(starred)).frames).toEqual([logout]);
    await expect(read(starred.replace("00000050", "7fffff50"))).rejects.toThrow(
      'The "*" before line 5 stands for too many',
    );
  });

  it("takes missing lines of a dump for a hole", async () => {
    const { story } = await read(dump(stream, xxd).replace(/00000090.*\n/, ""));
    expect(story.slice(1).map((line) => line.slice(2))).toEqual(["? 40", "? hole lost", "? 33"]);
  });

  it.each(["    ", "\t"])("tells directions apart in Follow TCP Stream, indented with %j", async (indent) => {
    const { story } = await read(dump(logon, follow("")) + dump(logonReply, follow(indent)));
    expect(story.slice(1)).toEqual(["1 oms 40", "1 gateway 40"]);
  });

  it("unwraps whole packets", async () => {
    const tcp = new Dialogue();
    const packets = [...tcp.handshake(), tcp.send("oms", logon), tcp.send("gateway", heartbeat)];
    const { story } = await read(packets.map((packet) => dump(onLink(packet), wireshark)).join("\n"));
    expect(story).toEqual(["1 open", "1 oms 40", "1 gateway 33"]);
  });

  it.each([
    [typed((hex) => hex.join("")).replace("3a", "3g"), 'Line 2 has "g" among its hex digits'],
    [typed((hex) => hex.join(" ")).replace("3a", "3o"), 'Line 2 has "o" among its hex digits'],
    [typed((hex) => hex.join("")).replace("3a", "3"), "Line 2 has an odd number of hex digits"],
    ["0000000 0000 2100 0000 0000 0000 0100 0000 0000\n", "Use hexdump -C or xxd"],
    ["0".repeat(17 * 2 ** 20), "Line 1 is longer than 16 MiB"],
  ])("refuses slip %#", async (text, message) => {
    await expect(read(text, { protocol: "sse-auction" })).rejects.toThrow(message);
  });
});
