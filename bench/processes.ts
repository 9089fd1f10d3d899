/** The processes that the benchmarks start, and their files. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { packageRoot } from "../harness/base/package.ts";
import { LOOPBACK } from "../harness/link/address.ts";
import type { Address } from "../harness/link/network.ts";
import { tcp } from "../harness/link/tcp.ts";

export const GATECERT = join(packageRoot, "bin", "gatecert.js");
export const PEERS = join(packageRoot, "bench", "peers");
const POLL_MS = 50;

export interface Server {
  readonly address: Address;
  readonly pid: number;
}

/** Node's arguments for a reference peer, up to its port. */
export function simulator(role: string, protocol: string): string[] {
  return [GATECERT, "simulate", role, "--protocol", protocol, "--profile", "reference", "--quiet", "--port"];
}

/** Runs Node with these arguments and a free port, for as long as `use` takes. */
export async function withServer<T>(words: readonly string[], use: (server: Server) => Promise<T>): Promise<T> {
  const spare = await tcp.listen({ host: LOOPBACK, port: 0 }, (socket) => socket.close("reset"));
  spare.close();
  const { address } = spare;
  const child = execa(process.execPath, [...words, String(address.port)], { stderr: "inherit", reject: false });
  try {
    while (!(await listens(address))) {
      if (await Promise.race([child, sleep(POLL_MS)])) throw new Error(`${words.join(" ")} ended before it listened.`);
    }
    return await use({ address, pid: child.pid! });
  } finally {
    child.kill();
    await child;
  }
}

async function listens(address: Address): Promise<boolean> {
  const socket = await tcp.connect(address).catch(() => undefined);
  socket?.close("fin");
  return socket !== undefined;
}

export async function inScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "gatecert-bench-"));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}
