/** `gatecert demo`: certifies the reference peers, as separate processes over TCP, and shows one failure. */
import { say } from "../base/wording.ts";
import { suites } from "../../suites/index.ts";
import { join } from "node:path";
import { packageRoot } from "../base/package.ts";
import { shellWord } from "../base/printable.ts";
import { editionNamed, loadProtocol, newestEdition, protocolsWith } from "../protocols/protocols.ts";
import type { SavedRun } from "../report/files.ts";
import { summary } from "../report/summary.ts";
import { writeReport, writeResults } from "../report/write.ts";
import { exitCode } from "../scenario/verdict.ts";
import type { Role } from "../wire/schema.ts";
import { runJob } from "./certify.ts";
import { publishAll } from "../runner/gather.ts";
import { planJob, type Job } from "../runner/job.ts";
import { Settings } from "../settings/settings.ts";

const FAULTY = { en: "faulty on purpose", zh: "故意设置的故障" };
const words = {
  failure: say(
    "What a failure looks like. This gateway is FAULTY ON PURPOSE, and does not count:",
    "以下是不通过时的输出。该网关的故障是故意设置的，不计入结论：",
  ),
  report: say("Its own report", "其报告"),
  peers: say("The reference peers:", "参考实现："),
};
const EXAMPLE = { protocol: "sse-auction", fault: "float-price", only: "orders.echo.terms" };

export async function demo(settings: Settings, signal: AbortSignal): Promise<number> {
  const named = settings.text("edition");
  const names = settings.text("protocol") === undefined ? protocolsWith(named) : [settings.protocol()];
  const lang = settings.language();
  const out = settings.outFolder("demo");

  async function certify(protocol: string, role: Role, example?: typeof EXAMPLE): Promise<SavedRun> {
    const newest = newestEdition(protocol, { drafts: true });
    const { name: edition } = named === undefined || example ? newest : editionNamed(protocol, named);
    const ports = `--port {port}${(await loadProtocol(protocol, edition)).marketData ? " --resend-port {resend-port}" : ""}`;
    const simulate = `simulate ${role} --protocol ${protocol} --edition ${edition} ${ports} --profile reference${example ? ` --fault ${example.fault}` : ""}`;
    const gatecert = [process.execPath, join(packageRoot, "bin", "gatecert.js")].map(shellWord).join(" ");
    const options = `${role === "oms" ? " --state {dir}" : ""} --driven --quiet`;
    const dir = join(out, example ? "faulty-on-purpose" : `${protocol}-${role}`);
    // The user's own settings have no part in it.
    const flags = {
      protocol,
      edition,
      run: `gatecert ${simulate}${options}`,
      driver: "self",
      profile: "reference",
      only: example?.only,
      out: dir,
      corpus: join(dir, "corpus"),
      lang,
    };
    const planned = await planJob(suites[role], role, new Settings(flags, []));
    // Node reads any extra certificates at every start, which doubles its time. These peers use no TLS.
    const job: Job = {
      ...planned,
      system: `${process.platform === "win32" ? "" : "NODE_EXTRA_CA_CERTS= exec "}${gatecert} ${simulate}${options}`,
      label: example && FAULTY,
    };
    const { run } = await runJob(job, signal);
    writeResults(dir, run);
    return { run, dir };
  }

  const example = certify(EXAMPLE.protocol, "gateway", EXAMPLE);
  const runs: SavedRun[] = [];
  for (const name of names) {
    if (!signal.aborted) runs.push(...(await Promise.all([certify(name, "gateway"), certify(name, "oms")])));
  }
  const faulty = await example;
  const examplePage = await writeReport(faulty.dir, [faulty]);
  process.stdout.write(`\n${words.failure[lang]}\n\n${summary(faulty.run)}`);
  process.stdout.write(`${words.report[lang]}  ${examplePage}\n\n${words.peers[lang]}\n`);
  for (const { run } of runs) process.stdout.write(`\n${summary(run)}`);
  if (runs.length === 0) return 2;
  const whole = await publishAll(out, runs);
  return faulty.run.verdict === "failed" ? exitCode(whole, true) : 2;
}
