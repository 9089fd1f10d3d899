/** Decoding a STEP execution report, beside two FIX engines. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { execa } from "execa";
import { packageRoot } from "../harness/base/package.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { parseDecimal } from "../harness/wire/decimal.ts";
import type { Fields, Layout } from "../harness/wire/schema.ts";
import { dictionaryOf } from "./dictionary.ts";
import { interleaved, rate, TURN_MS, type Contender } from "./measure.ts";
import { PEERS } from "./processes.ts";
import { sampleOf, type Sample } from "./sample.ts";
import { atLeast, perSecond, type Row } from "./table.ts";

const CACHE = join(packageRoot, "node_modules", ".cache", "gatecert-bench");
const DICTIONARY = join(CACHE, "dictionary.xml");
/** It is no dependency: it takes 87 MB, and has an install script. */
const JSPUREFIX = "jspurefix@5.11.4";

interface Jspurefix {
  SessionContainer: new () => {
    registerGlobal(logLevel: string): void;
    makeSystem(description: object): Promise<{ resolve(token: unknown): unknown }>;
  };
  AsciiParser: new (
    config: unknown,
    stream: null,
    buffer: unknown,
  ) => {
    on(event: "msg", listener: (type: string, view: { toObject(): Fields }) => void): void;
    parseBuffer(bytes: Buffer): void;
  };
  DITokens: Record<"IJsFixConfig" | "ParseBuffer", unknown>;
}

export async function step(): Promise<Row[]> {
  const sample = sampleOf(await loadProtocol("szse-step", "1.32"), "TradeReport");
  const { codec, frame, schema, header, fields } = sample;
  await mkdir(CACHE, { recursive: true });
  await writeFile(DICTIONARY, dictionaryOf(codec.header, schema));
  const peers = [
    { name: "QuickFIX C++", least: 1.9, run: await quickfix(sample), needs: "g++ and libquickfix-dev" },
    { name: "jspurefix", least: 15, run: await jspurefix(sample), needs: `npm to install ${JSPUREFIX}` },
  ];
  const decode = rate(
    () => codec.decode(frame),
    (decoded) => assert.deepEqual([decoded.header, decoded.fields, decoded.findings], [header, fields, []]),
  );
  const [ours, ...rates] = await interleaved(decode, ...peers.map(({ run }) => run ?? ((): number => 0)));
  return peers.map(({ name, least, run, needs }, index) => ({
    work: `Decode a STEP execution report with its party group, ${frame.length} bytes`,
    ours: perSecond(ours),
    peer: run ? `${name}, ${perSecond(rates[index]!)}` : `${name} needs ${needs}`,
    ...atLeast(least, run && ours / rates[index]!),
  }));
}

async function succeeds(command: string, words: readonly string[]): Promise<boolean> {
  return !(await execa(command, words, { reject: false })).failed;
}

async function quickfix(sample: Sample): Promise<Contender | undefined> {
  const program = join(CACHE, "quickfix");
  const flags = ["-std=c++14", "-O2", "-w", "-o", program, join(PEERS, "quickfix.cpp"), "-lquickfix", "-pthread"];
  if (!(await succeeds("g++", flags))) return undefined;
  return async () => {
    const { stdout } = await execa(program, [DICTIONARY, sample.frame.toString("latin1"), String(TURN_MS)]);
    const { perSecond, header, body } = JSON.parse(stdout) as { perSecond: number; header: Fields; body: Fields };
    agree(sample, { ...header, ...body });
    return perSecond;
  };
}

async function jspurefix(sample: Sample): Promise<Contender | undefined> {
  const folder = join(CACHE, "node_modules", "jspurefix");
  const install = ["install", "--prefix", CACHE, "--ignore-scripts", "--no-audit", "--no-fund", JSPUREFIX];
  if (!existsSync(folder) && !(await succeeds("npm", install))) return undefined;
  const require = createRequire(join(folder, "package.json"));
  require("reflect-metadata");
  const { SessionContainer, AsciiParser, DITokens } = require(folder) as Jspurefix;
  const container = new SessionContainer();
  container.registerGlobal("error");
  const application = { name: "bench", type: "initiator", protocol: "ascii", dictionary: DICTIONARY };
  const system = await container.makeSystem({ application });
  const parser = new AsciiParser(system.resolve(DITokens.IJsFixConfig), null, system.resolve(DITokens.ParseBuffer));
  let message: Fields = {};
  parser.on("msg", (_, view) => {
    message = view.toObject();
  });
  return rate(
    () => parser.parseBuffer(sample.frame),
    () => agree(sample, { ...(message["StandardHeader"] as Fields), ...message }),
  );
}

function agree({ codec, schema, header, fields }: Sample, theirs: Fields): void {
  assert.deepEqual(typed({ ...codec.header, ...schema.layout }, theirs), { ...header, ...fields });
}

/** A peer's values, in our types. A peer names a group by its count. */
function typed(layout: Layout, theirs: Fields): Fields {
  const entries = Object.entries(layout).map(([name, field]): [string, Fields[string]] => {
    if (field.kind === "group") {
      return [name, (theirs[field.count.name] as Fields[] | undefined)?.map((entry) => typed(field.layout, entry))];
    }
    const value = theirs[name] as string | number | undefined;
    if (value === undefined || field.kind === "text") return [name, value];
    const places = field.kind === "decimal" ? field.places : 0;
    return [name, field.kind === "integer" ? Number(value) : parseDecimal(String(value), places)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
