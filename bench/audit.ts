/** `gatecert audit`, through the built command, on captures of trading and of ticks. */
import { createWriteStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { execa } from "execa";
import type { Audit } from "../harness/capture/audit/run.ts";
import { Dialogue, pcap, type Packet } from "../harness/capture/synthetic/pcap.ts";
import { tickSession } from "../harness/capture/synthetic/ticks.ts";
import { framed, tradingSession, type Sent } from "../harness/capture/synthetic/traffic.ts";
import type { Protocol } from "../harness/protocols/protocol.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { interleaved, type Contender } from "./measure.ts";
import { GATECERT, inScratch } from "./processes.ts";
import { atLeast, atMost, figure, perSecond, type Row } from "./table.ts";

/** The two captures are of about one size, 135 MB. */
const MESSAGES = 500_000;
const TICKS = 1_000_000;
const MESSAGES_PER_ORDER = 13 / 4;
const PACKETS_PER_CHUNK = 1000;
const PCAP_HEAD = 24;
const PORT = 9000;
/** Loaded into the command, to print what the process used as it ends. */
const USAGE = `data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))`;
const MEMORY_LIMIT_MIB = 512;
/** Memory counts as flat if ten times the input takes no more than this many times as much. */
const FLAT = 1.2;

interface Measured {
  readonly messages: number;
  /** Of the whole command: starting, judging, and writing the report. */
  readonly seconds: number;
  readonly peakMiB: number;
}

export async function audit(earlier: string | undefined): Promise<Row[]> {
  return [...(await speed(earlier)), await besideTshark(100_000), await tickMemory(500_000)];
}

/** The capture is piped in as it is made. */
export async function auditMemory(messages: number): Promise<Row[]> {
  const protocol = await loadProtocol("sse-auction");
  const { peakMiB } = await measure(protocol, Readable.from(capture(protocol, trading(protocol, messages))));
  const work = `Audit ${figure(messages)} Binary messages: peak memory`;
  return [{ work, ours: `${peakMiB} MiB`, target: `under ${MEMORY_LIMIT_MIB} MiB`, met: peakMiB < MEMORY_LIMIT_MIB }];
}

async function speed(earlier: string | undefined): Promise<Row[]> {
  const [orders, ticks] = [await loadProtocol("sse-auction"), await loadProtocol("szse-md-binary")];
  const rate = (protocol: Protocol, file: string, gatecert?: string): Contender => {
    return () => measure(protocol, file, gatecert).then(({ messages, seconds }) => messages / seconds);
  };
  const [ours, before, ofTicks] = await withCapture(orders, trading(orders, MESSAGES), (orderFile) =>
    withCapture(ticks, tickSession(ticks, TICKS), (tickFile) =>
      interleaved(
        rate(orders, orderFile),
        earlier === undefined ? (): number => 0 : rate(orders, orderFile, join(earlier, "bin", "gatecert.js")),
        rate(ticks, tickFile),
      ),
    ),
  );
  return [
    {
      work: `Audit a capture of ${figure(MESSAGES)} Binary messages`,
      ours: perSecond(ours),
      peer: earlier === undefined ? "needs --earlier" : `The earlier release, ${perSecond(before)}`,
      ...atLeast(2.5, earlier === undefined ? undefined : ours / before),
    },
    {
      work: `Audit a capture of ${figure(TICKS)} SZSE Binary ticks`,
      ours: perSecond(ofTicks),
      peer: `The row above, ${perSecond(ours)}`,
      ...atLeast(3, ofTicks / ours),
    },
  ];
}

async function tickMemory(ticks: number): Promise<Row> {
  const protocol = await loadProtocol("szse-md-binary");
  const peakOf = (count: number): Promise<number> =>
    withCapture(protocol, tickSession(protocol, count), async (file) => (await measure(protocol, file)).peakMiB);
  const [small, large] = [await peakOf(ticks), await peakOf(10 * ticks)];
  const work = `Audit ${figure(10 * ticks)} SZSE Binary ticks: peak memory`;
  return { work, ours: `${large} MiB`, peer: `${figure(ticks)} ticks, ${small} MiB`, ...atMost(FLAT, large / small) };
}

/** tshark's text is thrown away. */
async function besideTshark(messages: number): Promise<Row> {
  const protocol = await loadProtocol("sse-bond-step");
  const work = `Audit a capture of ${figure(messages)} STEP messages`;
  return withCapture(protocol, trading(protocol, messages), async (file) => {
    const tshark = ["-n", "-r", file, "-d", `tcp.port==${PORT},fix`, "-V"];
    const { stdout } = await execa("tshark", [...tshark, "-c", "10"], { reject: false });
    if (!stdout?.includes("Financial Information eXchange")) {
      return { work, ours: "", peer: "needs tshark", ...atLeast(1, undefined) };
    }
    const [ours, peer] = await interleaved(
      async () => messages / (await measure(protocol, file)).seconds,
      async () => (1000 * messages) / (await execa("tshark", tshark, { stdout: "ignore" })).durationMs,
    );
    return { work, ours: perSecond(ours), peer: `\`tshark -V\`, ${perSecond(peer)}`, ...atLeast(1, ours / peer) };
  });
}

function trading(protocol: Protocol, messages: number): Iterable<Sent> {
  return tradingSession(protocol, Math.ceil(messages / MESSAGES_PER_ORDER));
}

/** A packet for each message, which is the reader's worst case. */
function* capture(protocol: Protocol, session: Iterable<Sent>): Generator<Buffer> {
  const tcp = new Dialogue({ port: PORT });
  let packets: Packet[] = [];
  yield pcap(tcp.handshake());
  for (const [from, bytes] of framed(protocol, session)) {
    if (packets.push(tcp.send(from, bytes)) < PACKETS_PER_CHUNK) continue;
    yield pcap(packets).subarray(PCAP_HEAD);
    packets = [];
  }
  yield pcap(packets).subarray(PCAP_HEAD);
}

function withCapture<T>(protocol: Protocol, session: Iterable<Sent>, use: (file: string) => Promise<T>): Promise<T> {
  return inScratch(async (folder) => {
    const file = join(folder, "session.pcap");
    await pipeline(capture(protocol, session), createWriteStream(file));
    return use(file);
  });
}

/** A finding, a hole or a crash rejects, since a figure for such a run would mean nothing. */
function measure({ name }: Protocol, source: string | Readable, gatecert = GATECERT): Promise<Measured> {
  return inScratch(async (out) => {
    const [file, input] = typeof source === "string" ? [source, undefined] : ["-", source];
    const command = [gatecert, "audit", file, "--protocol", name, "--strict"];
    const { stderr, durationMs } = await execa(process.execPath, ["--import", USAGE, ...command, "--out", out], {
      input,
    });
    const usage = JSON.parse(stderr.split("\n").at(-1)!) as NodeJS.ResourceUsage;
    const run = JSON.parse(await readFile(join(out, "result.json"), "utf8")) as Audit["run"];
    if (run.recording.remarks.length > 0) throw new Error(`The capture was not judged whole. ${run.reason}`);
    return { messages: run.recording.frames, seconds: durationMs / 1000, peakMiB: Math.round(usage.maxRSS / 1024) };
  });
}
