/** `npm run bench -- [NAME...]` prints a table of each benchmark beside its peer. */
import { Argument, InvalidArgumentError, program } from "commander";
import { adapter } from "./adapter.ts";
import { audit, auditMemory } from "./audit.ts";
import { binary } from "./binary.ts";
import { certification, steady } from "./certification.ts";
import { pipelined, roundTrip } from "./gateway.ts";
import { listen } from "./listen.ts";
import { million } from "./million.ts";
import { start } from "./start.ts";
import { step } from "./step.ts";
import { HEAD, line, type Row } from "./table.ts";

interface Options {
  readonly messages: number;
  readonly orders: number;
  readonly runs: number;
  readonly atOnce: number;
  readonly earlier?: string;
}

type Benchmarks = Record<string, (options: Options) => Promise<Row[]>>;

const usual: Benchmarks = {
  binary,
  step,
  pipelined,
  "round-trip": roundTrip,
  certification: ({ earlier }) => certification(earlier),
  start,
  adapter,
  audit: ({ earlier }) => audit(earlier),
};
const all: Benchmarks = {
  ...usual,
  "audit-memory": ({ messages }) => auditMemory(messages),
  listen: ({ earlier }) => listen(earlier),
  million: ({ orders }) => million(orders),
  steady: ({ runs, atOnce }) => steady(runs, atOnce),
};

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, from 1.");
  return Number(text);
}

// With this set, every Node process reads certificates as it starts, which takes longer than the rest of its start.
delete process.env["NODE_EXTRA_CA_CERTS"];

await program
  .name("npm run bench --")
  .addArgument(new Argument("[name...]", "the benchmarks").choices(Object.keys(all)).default(Object.keys(usual)))
  .option("--messages <n>", "audit-memory: how many messages", count, 10_000_000)
  .option("--orders <n>", "million: how many orders", count, 1_000_000)
  .option("--runs <n>", "steady: how many certifications", count, 30)
  .option("--at-once <n>", "steady: how many at a time", count, 1)
  .option("--earlier <dir>", "audit, certification and listen: a built checkout of the release to compare with")
  .action(async (names: string[], options: Options) => {
    console.log(HEAD);
    for (const name of names) for (const row of await all[name]!(options)) console.log(line(row));
  })
  .parseAsync();
