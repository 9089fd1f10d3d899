/**
 * Starts a user's commands from a small process of their own (launcher-process.ts). To fork vitest's process takes
 * about 30 ms, in which the thread that times every peer would stand still, as it would under a flood of logs.
 */
import { fork, type ChildProcess, type ForkOptions } from "node:child_process";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { packageRoot } from "../base/package.ts";
import { say, verbatim, type Wording } from "../base/wording.ts";
import type { Started } from "./child.ts";
import type { Stop } from "./system.ts";

type Request =
  | { readonly do: "run"; readonly log: number; readonly command: string; readonly reads: boolean }
  | { readonly do: "write"; readonly child: number; readonly requests: readonly string[] }
  | { readonly do: "stop"; readonly child: number; readonly how?: Stop }
  | { readonly do: "take"; readonly log: number };

/** A child goes by the id of the order to run it. That order is answered when it ends, and `write` never is. */
export type LauncherCommand = Request & { readonly id: number };
/** How a command ended, or a log. */
export type Answer = Wording | string;
export type LauncherEvent = { readonly id: number } & ({ readonly answer: Answer } | { readonly bytes: Buffer });

/** Commands that share a log. */
export interface CommandGroup {
  /**
   * Standard error goes to the log, and so does standard output unless the caller `reads` it. Each write is then a
   * request, which the command gets once it has printed a line for the one before.
   */
  start(command: string, reads: boolean): Started;
  /** The log so far, which is then forgotten. */
  takeLog(): Promise<string>;
}

const LOST = say(
  "was lost, with the process that gatecert starts commands from.",
  "已随 gatecert 用来启动命令的进程一同丢失。",
);

export class Launcher {
  private readonly process: ChildProcess;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private readonly outputs = new Map<number, Writable>();
  private lastId = 0;

  constructor(env: NodeJS.ProcessEnv) {
    // Detached, so that Ctrl-C reaches gatecert alone, which then stops each command in good order.
    const options: ForkOptions = { env, execArgv: [], detached: true, stdio: "ignore", serialization: "advanced" };
    this.process = fork(join(packageRoot, "lib", "launcher.js"), options);
    this.process.on("message", (event: LauncherEvent) =>
      "bytes" in event ? this.outputs.get(event.id)?.write(event.bytes) : this.settle(event.id, event.answer),
    );
    for (const event of ["error", "disconnect"]) {
      this.process.on(event, () => [...this.waiting.keys()].forEach((id) => this.settle(id, LOST)));
    }
  }

  group(): CommandGroup {
    const log = ++this.lastId;
    return {
      start: (command, reads) => this.start({ do: "run", log, command, reads }),
      takeLog: async () => wordingOfAnswer(await this.ask({ do: "take", log })).en,
    };
  }

  /** Whatever still runs is killed. */
  close(): void {
    if (this.process.connected) this.process.disconnect();
  }

  private start(request: Request): Started {
    const child = ++this.lastId;
    const started = {
      exit: undefined as Wording | undefined,
      ended: this.ask(request, child).then((exit) => {
        started.exit = wordingOfAnswer(exit);
      }),
      stdin: new Writable({
        decodeStrings: false,
        writev: (writes, done) => {
          this.send({ do: "write", child, requests: writes.map(({ chunk }) => String(chunk)) });
          done();
        },
      }),
      stdout: new PassThrough(),
      stop: async (how?: Stop) => {
        await Promise.all([this.ask({ do: "stop", child, how }), started.ended]);
      },
    };
    this.outputs.set(child, started.stdout);
    return started;
  }

  private ask(request: Request, id = ++this.lastId): Promise<Answer> {
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      this.send(request, id);
    });
  }

  private send(request: Request, id = ++this.lastId): void {
    this.process.send({ ...request, id }, (error) => error && this.settle(id, LOST));
  }

  private settle(id: number, answer: Answer): void {
    this.waiting.get(id)?.(answer);
    this.waiting.delete(id);
    this.outputs.delete(id);
  }
}

function wordingOfAnswer(answer: Answer): Wording {
  return typeof answer === "string" ? verbatim(answer) : answer;
}
