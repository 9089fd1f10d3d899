/** No secret reaches any output, in any spelling. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Dialogue, pcap } from "../capture/synthetic/pcap.ts";
import { decoded } from "../capture/testing/decode.ts";
import { step, szse } from "../capture/testing/frames.ts";
import { Frame } from "../link/frame.ts";
import { Transcript } from "../link/transcript.ts";
import { VirtualClock } from "../link/virtual-clock.ts";
import { loadProtocol, protocolNames } from "../protocols/protocols.ts";
import { scratch } from "../report/testing/made-up-run.ts";
import { Judge } from "../rules/judge.ts";
import { saveCaseFiles } from "../runner/case-files.ts";
import { Secrets } from "./secrets.ts";
import { leaks } from "./testing/leaks.ts";

const passwords = fc.stringMatching(/^[G-Z][g-z]{2}[!"#$%&'<>@\\^_][g-zG-Z0-9]{5,11}$/);
const pairs = (bytes, gap) => bytes.toString("hex").match(/../g).join(gap);

function dump(bytes, width, write) {
  return Array.from({ length: Math.ceil(bytes.length / width) }, (_, row) => {
    const part = bytes.subarray(width * row, width * (row + 1));
    return write((width * row).toString(16).padStart(8, "0"), part, part.toString("latin1").replace(/[^ -~]/g, "."));
  }).join("\n");
}

/** How systems print what they send. */
const printers = [
  (bytes) => bytes.toString("latin1"),
  (bytes) => JSON.stringify(bytes.toString("latin1")),
  (bytes) => encodeURIComponent(bytes.toString("latin1")),
  (bytes) => bytes.toString("hex"),
  (bytes) => bytes.toString("hex").replace(/.{61}/g, "$&\n"),
  (bytes) => pairs(bytes, "-").toUpperCase(),
  (bytes) => `0x${pairs(bytes, ", 0x")}`,
  (bytes) => `[${bytes.join(", ")}]`,
  (bytes) => bytes.toString("base64"),
  (bytes) => bytes.toString("base64").replace(/.{64}/g, "$&\n"),
  (bytes) => dump(bytes, 16, (at, part, text) => `|${at}| ${pairs(part, " ").padEnd(47)} |${text}|`),
  (bytes) => dump(bytes, 8, (at, part, text) => `${at}: ${part.toString("hex").replace(/.{4}/g, "$& ")} ${text}`),
];

/** Frames that give the password away, made without the secret's own field where the protocol has none. */
function logonsOf(protocol, password) {
  const text = (value, width) => Buffer.from(value.padEnd(width));
  if (protocol.codec.syntax === "tag=value") {
    const logon = (fields) => step("A", "OMS1", "GW", `98=0|108=30|${fields}|1137=9|`);
    const barred = Buffer.from(logon(`554=${password}`).toString("latin1").replaceAll("\x01", "|"));
    return [
      logon(`554=${password}`),
      logon(`554=Old-one1|925=${password}`),
      step("?", "A", "B", `8539=${password}|`),
      barred,
    ];
  }
  if (!protocol.codec.schemas.some(({ name, layout }) => name === "Logon" && layout.Password)) return [];
  const logon = (width, interval = "0000003c") =>
    szse(1, text("OMS1", width), text("GW", width), Buffer.from(interval, "hex"), text(password, 16), text("1.02", 32));
  const littleEndian = logon(20, "1e000000");
  littleEndian.subarray(0, 8).swap32();
  return [logon(20), logon(8), logon(17), logon(23), logon(32), littleEndian];
}

/** The text of every file that a case leaves, and of its result, from which the other files are made. */
function caseFiles(protocol, frames, log, password) {
  const judge = new Judge(protocol, ["oms"], undefined);
  const transcript = new Transcript(protocol, new VirtualClock(), (entry) => judge.watch(entry));
  const record = transcript.recorder();
  record("oms", { event: "open" });
  for (const bytes of frames) {
    const finding = protocol.codec.measure(bytes, 0);
    record(
      "oms",
      typeof finding === "object"
        ? { event: "garbage", finding, bytes }
        : { event: "frame", frame: new Frame(protocol, bytes, "oms") },
    );
  }
  const job = { protocol: protocol.name, role: "oms", profile: { password }, out: scratch(), rerun: "gatecert" };
  const result = {
    id: "case",
    status: "failed",
    reason: `It printed: ${log.split("\n")[0]}`,
    breaches: judge.breaches,
  };
  const saved = saveCaseFiles(job, protocol.codec, { result, transcript: transcript.stored(), log });
  const files = readdirSync(job.out, { recursive: true }).filter((name) => name.includes("."));
  return [JSON.stringify(saved), ...files.map((name) => readFileSync(join(job.out, name), "utf8"))];
}

test("the search for leaks finds each spelling", () => {
  const bytes = Buffer.from("before Zqx#Wy7kPt after");
  for (const print of printers) expect(leaks(print(bytes), "Zqx#Wy7kPt"), print(bytes)).toBe(true);
});

describe.each(await Promise.all(protocolNames.map((name) => loadProtocol(name))))("$name", (protocol) => {
  test("leaks no password from its traffic or its settings", async () => {
    const property = fc.asyncProperty(passwords, fc.nat(40), async (password, shift) => {
      const printed = (bytes) =>
        printers.map((print) => `sent:\n${print(Buffer.concat([Buffer.alloc(shift, "."), bytes]))}`).join("\n");
      const outputs = caseFiles(protocol, [], printed(Buffer.from(`user ${password} end`)), password);
      for (const logon of logonsOf(protocol, password)) {
        outputs.push(...caseFiles(protocol, [logon], printed(logon)));
        const tcp = new Dialogue();
        const capture = pcap([...tcp.handshake(), tcp.send("oms", logon)]);
        const { out, err } = await decoded(capture, { protocol: protocol.name, port: 9000, json: shift % 2 === 0 });
        outputs.push(out, err);
      }
      expect(outputs.filter((text) => leaks(text, password))).toEqual([]);
    });
    await fc.assert(property, { seed: 15, numRuns: 3, endOnFailure: true });
  });
});

test("a log's own settings and Logons are masked, though no traffic showed them", () => {
  const log =
    'password=abc12 db_pwd = "x y\n{"Password": "qrs"}\n8=FIXT.1.1^A554=hunter2^A1137=9\nwrong password: try again';
  expect(new Secrets().maskLog(log)).toBe(
    'password=******** db_pwd = "******** y\n{"Password": "********"}\n8=FIXT.1.1^A554=********^A1137=9\nwrong password: try again',
  );
});

test("a validation code that is sent as a number is masked as digits and as bytes", async () => {
  const { codec } = await loadProtocol("szse-binary");
  const schema = codec.schemas.find(({ name }) => name === "PasswordService");
  const secrets = new Secrets();
  secrets.learnFrom(codec, codec.encode({ schema, header: {}, fields: { ValidationCode: 654321 } }));
  expect(secrets.mask("code 654321 in 20 00 09 fb f1 20")).toBe("code ******** in 20 ******** 20");
});

test("a password of digits leaves a longer number alone", () => {
  expect(new Secrets("123456").mask("code 123456 of A123456789")).toBe("code ******** of A123456789");
});
