/** The system under test, as a case sees it. */
import { WordedError, type Wording } from "../base/wording.ts";
import type { Server, Socket } from "../link/network.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";

/** The operator skipped the step, so the case is not run. */
export class CannotDrive extends WordedError {}

/** The driver has died, hangs, or gives a wrong answer. That ends the case, but not the run. */
export class DriverFailure extends WordedError {}

/** The driver understood, and could not do it. */
export class DriverDeclined extends DriverFailure {}

export interface Driver {
  /** A person, who is asked each thing once and not polled. */
  readonly manual?: boolean;
  readonly supports: ReadonlySet<string>;
  /** It may be called again before it has answered, and takes the requests in turn. */
  readonly queues?: boolean;
  /** Rejects if the driver says that it failed. `request` holds `op` and its members. */
  call(request: JsonTerms): Promise<JsonTerms>;
  /** Asks a person whether a request that they made may yet come. */
  keepsWaiting?(): Promise<boolean>;
}

/** The second port of a market-data gateway: the system's, or ours for a client to call. */
export interface ResendPort {
  connect: Lease["connect"];
  listen(accept: (socket: Socket) => void): Promise<Server>;
}

/** A `crash` leaves the system no time to save anything. */
export type Stop = "orderly" | "crash";

/** One case's hold on the system. */
export interface Lease {
  /** Starts the system now, and opens an OMS's port. Absent where it is running already. */
  start?(): Promise<unknown>;
  /** Connects to a gateway. Undefined if one that was reachable before now turns the connection away. */
  connect(): Promise<Socket | undefined>;
  /** The next connection from an OMS, if one comes in time. */
  accept(withinMs: number): Promise<Socket | undefined>;
  /** Undefined if none was given. */
  resendPort(): Promise<ResendPort | undefined>;
  driver(): Promise<Driver | undefined>;
  /** Stops the system and starts it on the same state. Absent where only a driver can. */
  restart?(how?: Stop): Promise<void>;
  /** Closes an OMS's port, so that its connections are refused, and returns what opens it. Absent where it is shared. */
  closePort?(): Promise<() => Promise<void>>;
  /** How the system ended, if it has. */
  exit(): Wording | undefined;
  /** Ends the hold, and returns what the system and its driver printed during it. */
  release(): Promise<string>;
}

export interface Target {
  /** One long-lived system serves every case, one at a time. */
  readonly shared: boolean;
  /** See `Network.bufferBytes`. */
  readonly bufferBytes: number;
  /** Nothing starts until the case first asks for it. */
  lease(): Lease;
  close(): Promise<void>;
}
