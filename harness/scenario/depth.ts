/** How far a case went, counted from its transcript. */
import type { Entry } from "../link/transcript.ts";
import { isReport } from "../protocols/message.ts";

export interface Depth {
  readonly orders: number;
  /** Those that were sent again count again. */
  readonly reports: number;
  /** Sessions after the first. */
  readonly reconnects: number;
  readonly restarts: number;
}

export class DepthCounter {
  restarts = 0;
  private orders = 0;
  private reports = 0;
  private sessions = 0;

  get depth(): Depth {
    const { orders, reports, sessions, restarts } = this;
    return { orders, reports, reconnects: Math.max(sessions - 1, 0), restarts };
  }

  watch(entry: Entry): void {
    if (entry.event !== "frame") return;
    const { message } = entry.frame;
    if (message.kind === "order") this.orders++;
    else if (isReport(message)) this.reports++;
    else if (message.kind === "logon" && entry.from === "gateway") this.sessions++;
  }
}
