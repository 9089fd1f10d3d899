/** Whole certifications of the reference peers, in real time: how long one takes, and whether many agree. */
import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { shellWord } from "../harness/base/printable.ts";
import type { RunResult } from "../harness/scenario/result.ts";
import type { Role } from "../harness/wire/schema.ts";
import { GATECERT, inScratch, simulator } from "./processes.ts";
import { figure, type Row } from "./table.ts";

const PROTOCOL = "sse-auction";
const ROLES = ["gateway", "oms"] as const;
const MOST_RATIO = 1.5;

/** `earlier` is a built checkout of another release, which certifies its own reference peers in the same run. */
export async function certification(earlier: string | undefined): Promise<Row[]> {
  const rows: Row[] = [];
  for (const role of ROLES) {
    const before = earlier === undefined ? undefined : await certify(role, resolve(earlier, "bin", "gatecert.js"));
    const { run, seconds } = await certify(role);
    if (run.verdict !== "certified") throw new Error(`The reference ${role} was not certified. ${run.reason}`);
    const [longest] = run.cases.toSorted((a, b) => b.durationMs - a.durationMs);
    const ratio = before && seconds / before.seconds;
    rows.push({
      work: `Certify the reference ${role}: ${run.cases.length} cases, and the report`,
      ours: `${figure(seconds)} s (longest case ${longest?.id}, ${figure((longest?.durationMs ?? 0) / 1000)} s)`,
      peer: before && `the earlier release, ${before.run.cases.length} cases, ${figure(before.seconds)} s`,
      ratio,
      target: `${MOST_RATIO}x or less`,
      met: ratio === undefined ? undefined : ratio <= MOST_RATIO,
    });
  }
  return rows;
}

/** The runs alternate between the roles. */
export async function steady(count: number, atOnce: number): Promise<Row[]> {
  const cores = availableParallelism();
  const spinners = Array.from({ length: cores }, () => execa(process.execPath, ["-e", "for (;;);"], { reject: false }));
  const waiting = Array.from({ length: count }, (_, index) => ROLES[index % ROLES.length]!);
  const runs: RunResult[] = [];
  const work = async (): Promise<void> => {
    for (let role; (role = waiting.shift());) runs.push((await certify(role)).run);
  };
  try {
    await Promise.all(Array.from({ length: atOnce }, work));
  } finally {
    for (const spinner of spinners) spinner.kill();
  }
  const certified = runs.filter(({ verdict }) => verdict === "certified").length;
  const reasons = new Set(runs.flatMap(({ role, reason }) => (reason ? `${role}: ${reason}` : [])));
  const unsteady = [...reasons, ...differences(runs)];
  const replayed = runs.flatMap(({ cases }) => cases.filter(({ setAside }) => setAside).map(({ id }) => id));
  const replays =
    replayed.length > 0
      ? `${replayed.length} played again (${[...new Set(replayed)].join(", ")})`
      : "none played again";
  return [
    {
      work: `${count} certifications, ${atOnce} at a time, with ${cores} cores kept busy`,
      ours: `${certified} certified; ${unsteady.join("; ") || "every case has one status throughout"}; ${replays}`,
      target: "the same verdicts",
      met: certified === count && unsteady.length === 0,
    },
  ];
}

/** The cases that failed, or that ended differently from one run to another. */
function differences(runs: readonly RunResult[]): string[] {
  const cases = new Set(runs.flatMap(({ role, cases }) => cases.map(({ id }) => `${role} ${id}`)));
  return [...cases].flatMap((name) => {
    const [role, id] = name.split(" ");
    const results = runs.filter((run) => run.role === role).map((run) => run.cases.find((one) => one.id === id));
    const statuses = new Set(results.map((result) => result?.status));
    if (statuses.size === 1 && !statuses.has("failed")) return [];
    const odd = results.filter((result) => result?.status !== "passed");
    return `${name} did not pass in ${odd.length} (${odd[0]?.reason ?? "it is missing"})`;
  });
}

function certify(role: Role, gatecert = GATECERT): Promise<{ run: RunResult; seconds: number }> {
  const system = [process.execPath, gatecert, ...simulator(role, PROTOCOL).slice(1)].map(shellWord).join(" ");
  const command = `exec ${system} {port} --driven${role === "oms" ? " --state {dir}" : ""}`;
  const flags = ["--protocol", PROTOCOL, "--profile", "reference", "--driver", "self", "--run", command];
  return inScratch(async (out) => {
    // Run from the scratch folder, so that no .env has a part in it.
    const ended = await execa({
      cwd: out,
      reject: false,
    })`${process.execPath} ${gatecert} certify ${role} ${flags} --out run`;
    const result = await readFile(join(out, "run", "result.json"), "utf8").catch(() => undefined);
    if (result === undefined) throw new Error(ended.stderr);
    return { run: JSON.parse(result) as RunResult, seconds: ended.durationMs / 1000 };
  });
}
