import { deadline, type Clock } from "../link/clock.ts";
import type { Socket } from "../link/network.ts";

/** An OMS that connects faster than this while no case is listening has its oldest connections closed. */
const MOST_WAITING = 16;

const arrivalTimes = new WeakMap<Socket, number>();

/** By the clock. An OMS has been waiting for us since then. */
export function arrivalOf(socket: Socket): number | undefined {
  return arrivalTimes.get(socket);
}

/** Connections from an OMS, kept unread until a case asks for one. */
export class Arrivals {
  private readonly waiting: Socket[] = [];
  private wake: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  add(socket: Socket): void {
    arrivalTimes.set(socket, this.clock.now());
    if (this.waiting.push(socket) > MOST_WAITING) this.waiting.shift()?.close("reset");
    this.wake?.();
  }

  /** Ends the present wait, with nothing. */
  interrupt(): void {
    this.wake?.();
  }

  async next(withinMs: number): Promise<Socket | undefined> {
    if (this.waiting.length === 0) {
      let cancel = (): void => undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        cancel = deadline(this.clock, withinMs, resolve);
      });
      cancel();
    }
    return this.waiting.shift();
  }

  clear(): void {
    for (const socket of this.waiting.splice(0)) socket.close("fin");
    this.interrupt();
  }
}
