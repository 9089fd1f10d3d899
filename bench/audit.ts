/** `gatecert audit`, through the built command, on captures of orders, acknowledgements, trades and cancels. */
import { createWriteStream } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { execa } from "execa";
import { packageRoot } from "../harness/base/package.ts";
import type { Audit } from "../harness/capture/audit/run.ts";
import { Dialogue, pcap, type Packet } from "../harness/capture/synthetic/pcap.ts";
import { framed, tradingSession } from "../harness/capture/synthetic/traffic.ts";
import type { Protocol } from "../harness/protocols/protocol.ts";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";

const MESSAGES_PER_ORDER = 13 / 4;
const PACKETS_PER_CHUNK = 1000;
const PCAP_HEAD = 24;
const PORT = 9000;
/** Loaded into the command, to print what the process used as it ends. */
const USAGE = `data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))`;

export interface Measured {
  readonly protocol: string;
  readonly messages: number;
  /** Of the whole command: starting, judging, and writing the report. */
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** Of reading and judging alone. */
  readonly judgingSeconds: number;
  readonly peakMiB: number;
}

export async function auditSpeed(messages = 1_000_000): Promise<Measured & { readonly perSecond: number }> {
  const protocol = await firstProtocol("binary");
  const measured = await withCapture(protocol, messages, (file) => measure(protocol, file));
  return { ...measured, perSecond: Math.round(measured.messages / measured.seconds) };
}

/** The capture is piped in as it is made, so its times include the waits for that. */
export async function auditMemory(messages = 10_000_000): Promise<Measured> {
  const protocol = await firstProtocol("binary");
  return measure(protocol, Readable.from(capture(protocol, messages)));
}

/** `ratio` is above 1 if gatecert is the faster. tshark's text is thrown away. */
export async function auditAgainstTshark(
  messages = 200_000,
): Promise<Measured & { readonly tsharkSeconds: number; readonly ratio: number }> {
  const protocol = await firstProtocol("tag=value");
  return withCapture(protocol, messages, async (file) => {
    const tshark = ["-n", "-r", file, "-d", `tcp.port==${PORT},fix`, "-V"];
    const { stdout } = await execa("tshark", [...tshark, "-c", "10"]);
    if (!stdout.includes("Financial Information eXchange")) throw new Error("tshark did not dissect the capture.");
    const measured = await measure(protocol, file);
    const tsharkSeconds = (await execa("tshark", tshark, { stdout: "ignore" })).durationMs / 1000;
    return { ...measured, tsharkSeconds, ratio: tsharkSeconds / measured.seconds };
  });
}

async function firstProtocol(syntax: Protocol["codec"]["syntax"]): Promise<Protocol> {
  const protocol = (await Promise.all(protocolNames.map(loadProtocol))).find(({ codec }) => codec.syntax === syntax);
  if (!protocol) throw new Error(`No ${syntax} protocol can be audited.`);
  return protocol;
}

/** A packet for each message, which is the reader's worst case. */
function* capture(protocol: Protocol, messages: number): Generator<Buffer> {
  const tcp = new Dialogue({ port: PORT });
  let packets: Packet[] = [];
  yield pcap(tcp.handshake());
  for (const [from, bytes] of framed(protocol, tradingSession(protocol, Math.ceil(messages / MESSAGES_PER_ORDER)))) {
    if (packets.push(tcp.send(from, bytes)) < PACKETS_PER_CHUNK) continue;
    yield pcap(packets).subarray(PCAP_HEAD);
    packets = [];
  }
  yield pcap(packets).subarray(PCAP_HEAD);
}

function withCapture<T>(protocol: Protocol, messages: number, use: (file: string) => Promise<T>): Promise<T> {
  return inScratch(async (folder) => {
    const file = join(folder, "session.pcap");
    await pipeline(capture(protocol, messages), createWriteStream(file));
    return use(file);
  });
}

/** A finding, a hole or a crash rejects, since a figure for such a run would mean nothing. */
function measure({ name }: Protocol, source: string | Readable): Promise<Measured> {
  return inScratch(async (out) => {
    const [file, input] = typeof source === "string" ? [source, undefined] : ["-", source];
    const command = [join(packageRoot, "bin", "gatecert.js"), "audit", file, "--protocol", name, "--strict"];
    const { stderr, durationMs } = await execa(process.execPath, ["--import", USAGE, ...command, "--out", out], {
      input,
    });
    const usage = JSON.parse(stderr.split("\n").at(-1)!) as NodeJS.ResourceUsage;
    const run = JSON.parse(await readFile(join(out, "result.json"), "utf8")) as Audit["run"];
    if (run.recording.remarks.length > 0) throw new Error(`The capture was not judged whole. ${run.reason}`);
    return {
      protocol: name,
      messages: run.recording.frames,
      seconds: durationMs / 1000,
      cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
      judgingSeconds: run.durationMs / 1000,
      peakMiB: Math.round(usage.maxRSS / 1024),
    };
  });
}

async function inScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "gatecert-bench-"));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}
