/** `npm run mutation -- [wire] [code]` has a machine write the faults. See docs/mutation.md. */
import { Argument, InvalidArgumentError, program } from "commander";
import { messageOf } from "../harness/base/errors.ts";
import { takesOrders, type Protocol } from "../harness/protocols/protocol.ts";
import { loadProtocol, newestEdition, protocolNames } from "../harness/protocols/protocols.ts";
import { runCode } from "./code/run.ts";
import type { Options } from "./runs.ts";
import { labelOf } from "./search.ts";
import { runWire } from "./wire/run.ts";

interface Flags extends Options {
  readonly protocol?: string;
  readonly edition?: string;
}

const KINDS = ["wire", "code"];
/** The editions whose survivors are explained. */
const USUAL = [
  ["sse-auction", "0.57"],
  ["sse-options", "1.0"],
  ["szse-binary", "1.32"],
] as const;

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, from 1.");
  return Number(text);
}

function loadUsual(): Promise<Protocol[]> {
  return Promise.all(USUAL.map(([name, edition]) => loadProtocol(name, edition)));
}

async function chosenBy({ protocol: name, edition }: Flags): Promise<Protocol[]> {
  if (name === undefined && edition !== undefined) throw new Error("--edition needs --protocol.");
  if (name === undefined) return loadUsual();
  return [await loadProtocol(name, edition)];
}

/** The usual editions, the newest of each trading protocol, and the one whose streams are not announced. */
async function besides(chosen: readonly Protocol[]): Promise<Protocol[]> {
  const newest = protocolNames.map((name) => loadProtocol(name, newestEdition(name, { drafts: true }).name));
  const rest = await Promise.all([...newest, loadProtocol("szse-binary", "unpartitioned")]);
  const all = [...(await loadUsual()), ...rest].filter(takesOrders);
  const byLabel = new Map(all.map((protocol) => [labelOf({ protocol }), protocol]));
  for (const protocol of chosen) byLabel.delete(labelOf({ protocol }));
  return [...byLabel.values()];
}

async function run(kinds: string[], flags: Flags): Promise<void> {
  const chosen = await chosenBy(flags);
  const passes = [];
  if (kinds.includes("wire")) for (const protocol of chosen) passes.push(await runWire(protocol, flags));
  // The market-data peers have wire mutants only.
  const trading = chosen.filter(takesOrders);
  if (kinds.includes("code") && trading.length > 0) passes.push(await runCode(trading, await besides(trading), flags));
  if (passes.length === 0) throw new Error("Only the trading protocols have code mutants.");
  process.exitCode = passes.includes(false) ? 1 : 0;
}

await program
  .name("npm run mutation --")
  .addArgument(new Argument("[kind...]", "the kinds of mutant").choices(KINDS).default(KINDS))
  .option("--protocol <name>", `a protocol (default: ${USUAL.map((usual) => usual.join(" ")).join(", ")})`)
  .option("--edition <edition>", "its edition")
  .option("--only <pattern>", "play only the mutants whose names match", (text) => new RegExp(text))
  .option("--sample <n>", "play this many code mutants, and this many wire mutants of each side", count)
  .option("--seed <n>", "chooses the sample", count, 1)
  .option("--cache <dir>", "where the catches and the progress are kept", "reports/mutation")
  .option("--no-cache", "play them all again, and keep nothing")
  .action(run)
  .parseAsync()
  .catch((error: unknown) => program.error(messageOf(error), { exitCode: 2 }));
