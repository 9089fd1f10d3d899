/** `--connect` and `--listen`: one system that is already running, and outlives the run. */
import { causeWording, SetupError } from "../base/errors.ts";
import { phrase, say } from "../base/wording.ts";
import type { Clock } from "../link/clock.ts";
import { showAddress, type Address, type Network, type Server, type Socket } from "../link/network.ts";
import { Arrivals } from "./arrivals.ts";
import type { Driver, Lease, ResendPort, Target } from "./system.ts";

export interface RunningOptions {
  readonly network: Network;
  readonly clock: Clock;
  readonly address: Address;
  /** On the same host. */
  readonly resendPort?: number;
  /** For the OMS's first connection, which a person may have to bring about. */
  readonly startMs: number;
  readonly startDriver?: () => Promise<Driver>;
  /** Also while it has yet to answer. */
  readonly stopDriver?: () => Promise<void>;
  /** What the driver has printed since last asked. */
  readonly takeLog?: () => Promise<string>;
}

export class RunningTarget implements Target {
  readonly shared = true;
  readonly bufferBytes: number;
  private readonly arrivals: Arrivals;
  private server: Promise<Server> | undefined;
  private driver: Promise<Driver> | undefined;
  private readonly reached = new Set<number>();

  constructor(private readonly options: RunningOptions) {
    this.bufferBytes = options.network.bufferBytes;
    this.arrivals = new Arrivals(options.clock);
  }

  lease(): Lease {
    return {
      connect: () => this.connect(this.options.address),
      accept: (withinMs) => this.accept(withinMs),
      resendPort: () => Promise.resolve(this.resendPort()),
      driver: async () => {
        this.driver ??= this.options.startDriver?.();
        return this.driver;
      },
      exit: () => undefined,
      release: async () => (await this.options.takeLog?.()) ?? "",
    };
  }

  async close(): Promise<void> {
    this.arrivals.clear();
    (await this.server?.catch(() => undefined))?.close();
    await this.options.stopDriver?.();
  }

  private resendPort(): ResendPort | undefined {
    const { network, address, resendPort: port } = this.options;
    if (port === undefined) return undefined;
    const second = { ...address, port };
    return { connect: () => this.connect(second), listen: (accept) => network.listen(second, accept) };
  }

  private async connect(address: Address): Promise<Socket | undefined> {
    const { network } = this.options;
    try {
      const socket = await network.connect(address);
      this.reached.add(address.port);
      return socket;
    } catch (error) {
      if (this.reached.has(address.port)) return undefined;
      throw new SetupError(
        phrase(
          "Cannot reach the gateway at {0}: {1}.",
          "无法连接 {0} 的网关：{1}。",
          showAddress(address),
          causeWording(error),
        ),
      );
    }
  }

  private async accept(withinMs: number): Promise<Socket | undefined> {
    const { network, address, startMs } = this.options;
    this.server ??= network.listen(address, (socket) => this.arrivals.add(socket));
    await this.server;
    const reached = this.reached.has(address.port);
    const socket = await this.arrivals.next(reached ? withinMs : startMs);
    if (socket || reached) {
      this.reached.add(address.port);
      return socket;
    }
    throw new SetupError(
      say(
        `No OMS connected to ${showAddress(address)} within ${startMs / 1000} s (timing.startMs).`,
        `${startMs / 1000} 秒内（timing.startMs）没有柜台连接到 ${showAddress(address)}。`,
      ),
    );
  }
}
