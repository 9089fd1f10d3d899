/** The whole suite under `--listen`, in real time, for the Python example with a back-off of 3 s. */
import { cp, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { packageRoot } from "../harness/base/package.ts";
import { shellWord } from "../harness/base/printable.ts";
import { readResult } from "../harness/report/read.ts";
import { reservePort } from "../harness/sut/process-workspace.ts";
import { inScratch } from "./processes.ts";
import { figure, type Row } from "./table.ts";

const BACK_OFF_SECONDS = 3;
const TARGET = 0.75;

interface Timed {
  readonly seconds: number;
  readonly played: number;
}

/** `earlier` is a built checkout of the release to compare with. The two wait side by side. */
export async function listen(earlier: string | undefined): Promise<Row[]> {
  const [ours, theirs] = await Promise.all([certify(packageRoot), earlier ? certify(resolve(earlier)) : undefined]);
  const show = ({ seconds, played }: Timed): string => `${figure(seconds)} s, ${played} cases played`;
  const ratio = theirs && ours.seconds / theirs.seconds;
  return [
    {
      work: `\`--listen\`, whole suite, Python example with a ${BACK_OFF_SECONDS} s back-off`,
      ours: show(ours),
      peer: theirs ? `earlier release, ${show(theirs)}` : "give --earlier DIR",
      ratio,
      target: `${TARGET}x or less`,
      met: ratio !== undefined && ratio <= TARGET,
    },
  ];
}

function certify(root: string): Promise<Timed> {
  return inScratch(async (cwd) => {
    await cp(join(root, "examples", "python-oms"), join(cwd, "oms"), { recursive: true });
    const program = join(cwd, "oms", "oms.py");
    const source = await readFile(program, "utf8");
    await writeFile(program, source.replace(/^RECONNECT_WAIT = .*$/m, `RECONNECT_WAIT = ${BACK_OFF_SECONDS}`));

    const reserved = await reservePort();
    const port = String(reserved.port);
    const state = join(cwd, "state");
    const oms = execa("python3", [program, "--port", port, "--state", state], { stdio: "ignore", reject: false });
    const driver = ["python3", join(cwd, "oms", "driver.py"), "--state", state].map(shellWord).join(" ");
    const flags = ["--protocol", "sse-auction", "--listen", port, "--driver", driver, "--out", "run"];
    const command = [join(root, "bin", "gatecert.js"), "certify", "oms", ...flags];
    const ended = await execa(process.execPath, command, { cwd, reject: false });
    oms.kill();
    await oms;
    reserved.release();

    if (ended.exitCode !== 0) throw new Error(`The example did not pass with ${root}.\n${ended.stdout}${ended.stderr}`);
    const { cases, durationMs } = readResult(join(cwd, "run"));
    return { seconds: durationMs / 1000, played: cases.filter(({ status }) => status === "passed").length };
  });
}
