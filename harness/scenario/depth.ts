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
  /** The longest that a session carried nothing but heartbeats. */
  readonly idleMs?: number;
}

export class DepthCounter {
  restarts = 0;
  private orders = 0;
  private reports = 0;
  private sessions = 0;
  private idleMs = 0;
  /** When the session last carried anything else. Undefined outside a session. */
  private busyAt: number | undefined;

  get depth(): Depth {
    const { orders, reports, sessions, restarts } = this;
    return { orders, reports, reconnects: Math.max(sessions - 1, 0), restarts, idleMs: Math.round(this.idleMs) };
  }

  watch(entry: Entry): void {
    if (entry.event === "close") this.busyAt = undefined;
    if (entry.event !== "frame") return;
    const { message } = entry.frame;
    if (this.busyAt !== undefined) this.idleMs = Math.max(this.idleMs, entry.at - this.busyAt);
    if (message.kind === "logout") this.busyAt = undefined;
    else if (message.kind === "logon") this.busyAt = entry.from === "gateway" ? entry.at : undefined;
    else if (message.kind !== "heartbeat" && this.busyAt !== undefined) this.busyAt = entry.at;
    if (message.kind === "order") this.orders++;
    else if (isReport(message)) this.reports++;
    else if (message.kind === "logon" && entry.from === "gateway") this.sessions++;
  }
}
