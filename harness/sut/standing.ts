/** `--connect` and `--listen`: one system that is already running, and outlives the run. */
import { causeOf, SetupError } from "../base/errors.ts";
import type { Clock } from "../link/clock.ts";
import { showAddress, type Address, type Network, type Server, type Socket } from "../link/network.ts";
import { Arrivals } from "./arrivals.ts";
import type { Driver, Lease, Target } from "./system.ts";
import type { Tail } from "./tail.ts";

export interface StandingOptions {
  readonly network: Network;
  readonly clock: Clock;
  readonly address: Address;
  /** For the OMS's first connection, which a person may have to bring about. */
  readonly startMs: number;
  readonly startDriver?: () => Promise<Driver>;
  /** Also while it has yet to answer. */
  readonly stopDriver?: () => Promise<void> | undefined;
  /** What the driver prints. */
  readonly log?: Tail;
}

export class StandingTarget implements Target {
  readonly shared = true;
  readonly bufferBytes: number;
  private readonly arrivals: Arrivals;
  private server: Promise<Server> | undefined;
  private driver: Promise<Driver> | undefined;
  private reached = false;

  constructor(private readonly options: StandingOptions) {
    this.bufferBytes = options.network.bufferBytes;
    this.arrivals = new Arrivals(options.clock);
  }

  lease(): Lease {
    return {
      connect: () => this.connect(),
      accept: (withinMs) => this.accept(withinMs),
      driver: async () => (this.driver ??= this.options.startDriver?.()),
      exit: () => undefined,
      release: () => Promise.resolve(this.options.log?.take() ?? ""),
    };
  }

  async close(): Promise<void> {
    this.arrivals.clear();
    (await this.server?.catch(() => undefined))?.close();
    await this.options.stopDriver?.();
  }

  private async connect(): Promise<Socket | undefined> {
    const { network, address } = this.options;
    try {
      const socket = await network.connect(address);
      this.reached = true;
      return socket;
    } catch (error) {
      if (this.reached) return undefined;
      throw new SetupError(`Cannot reach the gateway at ${showAddress(address)}: ${causeOf(error)}.`);
    }
  }

  private async accept(withinMs: number): Promise<Socket | undefined> {
    const { network, address, startMs } = this.options;
    await (this.server ??= network.listen(address, (socket) => this.arrivals.add(socket)));
    const socket = await this.arrivals.next(this.reached ? withinMs : startMs);
    if (socket || this.reached) return ((this.reached = true), socket);
    throw new SetupError(`No OMS connected to ${showAddress(address)} within ${startMs / 1000} s (timing.startMs).`);
  }
}
