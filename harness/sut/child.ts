import type { Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { printable, shorten } from "../base/printable.ts";
import { phrase, say, type Wording } from "../base/wording.ts";
import type { Stop } from "./system.ts";
import { Tail } from "./tail.ts";

/** From SIGTERM to SIGKILL. */
const GRACE_MS = 1000;

/**
 * Runs the command beside a watchdog that holds descriptor 3. Should gatecert die in any way, even by SIGKILL,
 * that pipe closes, and the watchdog kills the whole process group.
 */
const WATCHED = `(trap '' TERM; read _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec 3<&- /bin/sh -c "$1"`;

export interface Started {
  readonly stdin: Writable;
  readonly stdout: Readable;
  /** How it ended, once it has: "exited with code 1: …". */
  readonly exit: Wording | undefined;
  readonly ended: Promise<void>;
  stop(how?: Stop): Promise<void>;
}

/** A shell command in a process group of its own, so that stopping it stops whatever it started. */
export class Child implements Started {
  readonly stdin: Writable;
  readonly stdout: Readable;
  exit: Wording | undefined;
  readonly ended: Promise<void>;
  /** Whatever it started has ended too, as far as the closing of their standard error shows. */
  private readonly gone: Promise<unknown>;
  private readonly pid: number | undefined;
  private readonly lastWords = new Tail(2048);
  private readonly pipes: readonly (Readable | Writable | null | undefined)[];

  /** Standard error goes to the log, and so does standard output unless the caller `reads` it. */
  constructor(command: string, log: Tail, reads: boolean) {
    const options = { buffer: false, reject: false, cleanup: false } as const;
    const subprocess =
      process.platform === "win32"
        ? execa(command, { ...options, shell: true })
        : execa("/bin/sh", ["-c", WATCHED, "gatecert", command], {
            ...options,
            detached: true,
            stdio: ["pipe", "pipe", "pipe", "pipe"],
          });
    ({ stdin: this.stdin, stdout: this.stdout, pid: this.pid, stdio: this.pipes } = subprocess);
    this.stdin.on("error", () => undefined);
    for (const output of reads ? [subprocess.stderr] : [subprocess.stdout, subprocess.stderr]) {
      output.on("data", (bytes: Buffer) => [log, this.lastWords].forEach((tail) => tail.add(bytes)));
    }
    this.ended = new Promise<Wording>((resolve) => {
      subprocess.once("error", (error) =>
        resolve(phrase("could not be started ({0})", "无法启动（{0}）", error.message)),
      );
      subprocess.once("exit", (code, signal) =>
        resolve(
          signal
            ? say(`was ended by ${signal}`, `被信号 ${signal} 终止`)
            : say(`exited with code ${code}`, `已退出，退出码 ${code}`),
        ),
      );
    }).then(async (how) => {
      // Its last output may still be in the pipe.
      await sleep(20);
      const words = this.lastWords.text().trim().split("\n").slice(-3).join(" / ");
      this.exit = words
        ? phrase("{0}: {1}", "{0}：{1}", how, printable(shorten(words, 400)))
        : phrase("{0}.", "{0}。", how);
    });
    this.gone = Promise.all([this.ended, new Promise((resolve) => subprocess.stderr.once("close", resolve))]);
  }

  async stop(how?: Stop): Promise<void> {
    const signals: NodeJS.Signals[] = how === "crash" ? ["SIGKILL"] : ["SIGTERM", "SIGKILL"];
    if (how !== "crash") this.stdin.end();
    for (const signal of signals) {
      this.signal(signal);
      await Promise.race([this.gone, sleep(GRACE_MS, undefined, { ref: false })]);
    }
    await this.ended;
    for (const pipe of this.pipes) pipe?.destroy();
  }

  private signal(signal: NodeJS.Signals): void {
    if (this.pid === undefined) return;
    if (process.platform === "win32") {
      void execa("taskkill", ["/T", "/F", "/PID", `${this.pid}`], { reject: false });
      return;
    }
    try {
      process.kill(-this.pid, signal);
    } catch {
      // The group has already gone.
    }
  }
}
