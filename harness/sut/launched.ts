/** `--run`: a fresh system for each case, on a port of its own. */
import { SetupError } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import { LOOPBACK } from "../link/address.ts";
import { sleep, type Clock } from "../link/clock.ts";
import type { Network, Server, Socket } from "../link/network.ts";
import type { Role } from "../wire/schema.ts";
import { Arrivals } from "./arrivals.ts";
import type { Driver, Lease, ResendPort, Stop, Target } from "./system.ts";

/** A case's own port and scratch folder, and the means to start a system and its driver there. */
export interface Workspace {
  readonly port: number;
  readonly resendPort?: number;
  start(): Promise<Running>;
  /** Given the running system on demand, since a driver may be that very process. */
  driver(system: () => Promise<Running>): Promise<Driver | undefined>;
  /** Stops whatever still runs, and returns what was printed. */
  clear(): Promise<string>;
}

export interface Running {
  /** How it ended, once it has, with its last words. */
  readonly exit: Wording | undefined;
  stop(how?: Stop): Promise<void>;
}

export interface LaunchOptions {
  readonly role: Role;
  readonly network: Network;
  readonly clock: Clock;
  readonly startMs: number;
  /** How many systems may be starting at once. More only slow one another, and their timers with them. */
  readonly startsAtOnce: number;
  readonly workspace: () => Promise<Workspace>;
  /** What a message calls the system, if not the `--run` command. */
  readonly subject?: Wording;
  /** When the run is over. */
  readonly close?: () => void;
}

const POLL_MS = 20;
/** A system that takes longer than this to start is waiting, not working, and makes way for the next. */
const TURN_MS = 2000;

export class LaunchedTarget implements Target {
  readonly shared = false;
  readonly bufferBytes: number;
  private readonly turns: Promise<void>[];

  constructor(private readonly options: LaunchOptions) {
    this.bufferBytes = options.network.bufferBytes;
    this.turns = Array.from({ length: options.startsAtOnce }, () => Promise.resolve());
  }

  lease(): Lease {
    return new LaunchedLease(this.options, () => this.takeTurn());
  }

  close(): Promise<void> {
    return Promise.resolve(this.options.close?.());
  }

  /** Resolves, when it is the caller's turn to start a system, to what ends that turn. */
  private async takeTurn(): Promise<() => void> {
    const before = this.turns.shift()!;
    let end = (): void => undefined;
    this.turns.push(
      new Promise((resolve) => {
        end = resolve;
      }),
    );
    await before;
    const cancel = this.options.clock.after(TURN_MS, end);
    return () => {
      cancel();
      end();
    };
  }
}

class LaunchedLease implements Lease {
  private readonly arrivals: Arrivals;
  private workspace: Promise<Workspace> | undefined;
  private server: Promise<Server> | undefined;
  private starting: Promise<Running> | undefined;
  private running: Running | undefined;
  private endTurn: (() => void) | undefined;
  /** The ports on which the running system has been heard from. */
  private readonly reached = new Set<number>();
  private released = false;

  constructor(
    private readonly options: LaunchOptions,
    private readonly takeTurn: () => Promise<() => void>,
  ) {
    this.arrivals = new Arrivals(options.clock);
  }

  async connect(): Promise<Socket | undefined> {
    return this.connectTo((await this.ownWorkspace()).port);
  }

  async resendPort(): Promise<ResendPort | undefined> {
    const { resendPort: port } = await this.ownWorkspace();
    if (port === undefined) return undefined;
    return {
      connect: () => this.connectTo(port),
      listen: (accept) => this.options.network.listen({ host: LOOPBACK, port }, accept),
    };
  }

  async accept(withinMs: number): Promise<Socket | undefined> {
    const { port } = await this.ownWorkspace();
    if (!this.reached.has(port))
      return this.reach(say(`connect to port ${port}`, `连接端口 ${port}`), port, () => this.arrivals.next(POLL_MS));
    for (let waited = 0; waited < withinMs && !this.released; waited += 10 * POLL_MS) {
      const socket = await this.arrivals.next(10 * POLL_MS);
      if (socket || this.exit()) return socket;
    }
    return undefined;
  }

  async driver(): Promise<Driver | undefined> {
    return (await this.ownWorkspace()).driver(() => this.start());
  }

  async closePort(): Promise<() => Promise<void>> {
    const { port } = await this.ownWorkspace();
    (await this.server)?.close();
    return async () => {
      if (this.released) return;
      this.server = this.listen(port);
      await this.server;
    };
  }

  async restart(how?: Stop): Promise<void> {
    await (await this.start()).stop(how);
    this.arrivals.clear();
    this.reached.clear();
    this.starting = undefined;
    this.running = undefined;
  }

  exit(): Wording | undefined {
    return this.running?.exit;
  }

  async release(): Promise<string> {
    this.released = true;
    this.endTurn?.();
    const log = await (await this.workspace?.catch(() => undefined))?.clear();
    this.arrivals.clear();
    (await this.server?.catch(() => undefined))?.close();
    return log ?? "";
  }

  private connectTo(port: number): Promise<Socket | undefined> {
    const { network, clock } = this.options;
    const attempt = (): Promise<Socket | undefined> => network.connect({ host: LOOPBACK, port }).catch(() => undefined);
    if (this.reached.has(port)) return attempt();
    return this.reach(say(`listen on port ${port}`, `监听端口 ${port}`), port, async () => {
      const socket = await attempt();
      if (!socket) await sleep(clock, POLL_MS);
      return socket;
    });
  }

  private listen(port: number): Promise<Server> {
    return this.options.network.listen({ host: LOOPBACK, port }, (socket) => this.arrivals.add(socket));
  }

  private ownWorkspace(): Promise<Workspace> {
    if (this.released) return Promise.reject(new Error("The case is over"));
    this.workspace ??= this.options.workspace();
    return this.workspace;
  }

  start(): Promise<Running> {
    this.starting ??= this.startInTurn();
    return this.starting;
  }

  private async startInTurn(): Promise<Running> {
    this.endTurn = await this.takeTurn();
    if (this.released) this.endTurn();
    const workspace = await this.ownWorkspace();
    if (this.options.role === "oms") {
      // An OMS may try only once, so its port is open before it starts.
      this.server ??= this.listen(workspace.port);
      await this.server;
    }
    this.running = await workspace.start();
    return this.running;
  }

  /** Starts the system, and tries for its first connection until it comes, the system ends, or time is up. */
  private async reach(awaited: Wording, port: number, attempt: () => Promise<Socket | undefined>): Promise<Socket> {
    const { clock, startMs, subject = say("The --run command", "--run 命令") } = this.options;
    const running = await this.start();
    const limit = clock.now() + startMs;
    try {
      while (clock.now() < limit && !this.released) {
        const { exit } = running;
        const socket = await attempt();
        if (socket) {
          this.reached.add(port);
          return socket;
        }
        if (exit?.en.startsWith("exited with code 0"))
          throw new SetupError(
            say(
              `${subject.en} must ${awaited.en} and stay in the foreground, but it ${exit.en}`,
              `${subject.zh}须${awaited.zh} 并保持在前台运行，但它${exit.zh}`,
            ),
          );
        if (exit)
          throw new SetupError(
            say(`${subject.en} did not ${awaited.en}: it ${exit.en}`, `${subject.zh}未${awaited.zh}：它${exit.zh}`),
          );
      }
      throw new SetupError(
        say(
          `${subject.en} did not ${awaited.en} within ${startMs / 1000} s (timing.startMs).`,
          `${subject.zh}未在 ${startMs / 1000} 秒内${awaited.zh}（timing.startMs）。`,
        ),
      );
    } finally {
      this.endTurn?.();
    }
  }
}
