/** Whole certifications of the reference peers, in real time: how long one takes, and whether many agree. */
import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { shellWord } from "../harness/base/printable.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import type { RunResult } from "../harness/scenario/result.ts";
import type { Role } from "../harness/wire/schema.ts";
import { GATECERT, inScratch, simulator } from "./processes.ts";
import { figure, type Row } from "./table.ts";

const PROTOCOL = "sse-auction";
const ROLES = ["gateway", "oms"] as const;
const [FACTOR, EXTRA_SECONDS] = [1.5, 5];

export async function certification(): Promise<Row[]> {
  // To show that a side bears silence for as long as it must, a case stays silent that long, at the shortest interval.
  const { silentIntervals, heartbeatSeconds, graceSeconds } = (await loadProtocol(PROTOCOL)).session;
  const forced = Math.max(silentIntervals * heartbeatSeconds.min, graceSeconds);
  const rows: Row[] = [];
  for (const role of ROLES) {
    const { run, seconds } = await certify(role);
    if (run.verdict !== "certified") throw new Error(`The reference ${role} was not certified. ${run.reason}`);
    const longest = Math.max(...run.cases.map(({ durationMs }) => durationMs)) / 1000;
    rows.push({
      work: `Certify the reference ${role}: ${run.cases.length} cases, and the report`,
      ours: `${figure(seconds)} s (longest case ${figure(longest)} s)`,
      peer: `longest forced wait, ${forced} s`,
      ratio: seconds / forced,
      target: `${FACTOR}x or less, plus ${EXTRA_SECONDS} s`,
      met: seconds <= FACTOR * forced + EXTRA_SECONDS,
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

function certify(role: Role): Promise<{ run: RunResult; seconds: number }> {
  const system = [process.execPath, ...simulator(role, PROTOCOL)].map(shellWord).join(" ");
  const command = `exec ${system} {port} --driven${role === "oms" ? " --state {dir}" : ""}`;
  const flags = ["--protocol", PROTOCOL, "--profile", "reference", "--driver", "self", "--run", command];
  return inScratch(async (out) => {
    // Run from the scratch folder, so that no .env has a part in it.
    const ended = await execa({
      cwd: out,
      reject: false,
    })`${process.execPath} ${GATECERT} certify ${role} ${flags} --out run`;
    const result = await readFile(join(out, "run", "result.json"), "utf8").catch(() => undefined);
    if (result === undefined) throw new Error(ended.stderr);
    return { run: JSON.parse(result) as RunResult, seconds: ended.durationMs / 1000 };
  });
}
