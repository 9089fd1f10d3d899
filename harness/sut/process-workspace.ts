/** Where a `--run` command and its driver run: a reserved port, a scratch folder, and their processes. */
import { createSocket } from "node:dgram";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SetupError } from "../base/errors.ts";
import { shellWord } from "../base/printable.ts";
import { say } from "../base/wording.ts";
import { LOOPBACK } from "../link/address.ts";
import { tcp } from "../link/tcp.ts";
import type { Started } from "./child.ts";
import type { Workspace } from "./launched.ts";
import type { CommandGroup } from "./launcher.ts";
import { ProcessDriver, type Hello } from "./process-driver.ts";
import type { Driver } from "./system.ts";

/** Below the ranges from which systems pick the ports of outgoing connections. */
const PORTS = { from: 15_000, count: 17_000 };

/**
 * A free TCP port. It must stay unbound for the system to take, so the UDP port of the same number is held
 * as the claim on it: no other case or run of gatecert can pick it meanwhile.
 */
export async function reservePort(): Promise<{ port: number; release(): void }> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = PORTS.from + Math.floor(Math.random() * PORTS.count);
    const claim = createSocket("udp4");
    try {
      await new Promise<void>((resolve, reject) => claim.once("error", reject).bind(port, LOOPBACK, resolve));
      (await tcp.listen({ host: LOOPBACK, port }, (socket) => socket.close("reset"))).close();
      return { port, release: () => claim.close() };
    } catch {
      claim.close();
    }
  }
  throw new SetupError(say("Cannot find a free port on loopback.", "在本机回环地址上找不到空闲端口。"));
}

/** Without a second port, `{resend-port}` stays as it is. */
export function withPorts(command: string, port: number, resendPort: number | undefined): string {
  return command.replaceAll("{port}", `${port}`).replaceAll("{resend-port}", (word) => `${resendPort ?? word}`);
}

export interface Commands {
  readonly run: string;
  /** A command, the word `self`, or a driver that is already at hand. */
  readonly driver?: string | Driver;
  readonly greeting: Hello;
  readonly startMs: number;
  /** Fills the scratch folder, before anything starts. */
  readonly prepare?: (dir: string) => Promise<void>;
}

export async function processWorkspace(
  { run, driver, greeting, startMs, prepare }: Commands,
  group: CommandGroup,
): Promise<Workspace> {
  const reserved = await reservePort();
  const second = run.includes("{resend-port}") ? await reservePort() : undefined;
  const dir = await mkdtemp(join(tmpdir(), "gatecert-case-"));
  await prepare?.(dir);
  const children: Started[] = [];
  const drivers = new Map<unknown, Promise<Driver>>();
  let cleared = false;

  function spawn(command: string, reads: boolean): Started {
    if (cleared) throw new Error("The case is over");
    const filled = withPorts(command, reserved.port, second?.port).replaceAll("{dir}", () => shellWord(dir));
    const child = group.start(filled, reads);
    children.push(child);
    return child;
  }

  return {
    port: reserved.port,
    resendPort: second?.port,
    start: () => Promise.resolve().then(() => spawn(run, driver === "self")),
    async driver(system) {
      if (typeof driver !== "string") return driver;
      // A system that is its own driver is greeted again after each restart.
      const self = driver === "self" ? ((await system()) as Started) : undefined;
      if (!drivers.has(self)) drivers.set(self, ProcessDriver.greet(self ?? spawn(driver, true), greeting, startMs));
      return drivers.get(self);
    },
    async clear() {
      cleared = true;
      await Promise.all(children.map((child) => child.stop()));
      await rm(dir, { recursive: true, force: true, maxRetries: 3 });
      reserved.release();
      second?.release();
      return group.takeLog();
    },
  };
}
