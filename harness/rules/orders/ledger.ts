/** What the order rules remember of each request, for the day. */
import { type Request, type Answer } from "../../protocols/message.ts";
import type { DayMap } from "./day-map.ts";
import type { FrameEntry } from "../../link/transcript.ts";

export interface RequestRecord {
  /** The request that holds this id, then any that were sent under it again. */
  readonly requests: [Request, ...Request[]];
  /** When the first was sent, as a time of the transcript. */
  readonly at: number;
  /** How many of those were refused, and so never reached the trading system. */
  refusals: number;
  /** The kind of the report that settled it. */
  outcome?: "accepted" | "execRejected" | "cancelled" | "cancelRejected";
  /** The index of its acknowledgement, and of its first trade. */
  acceptedAt?: bigint;
  tradedAt?: bigint;
  /** From its acknowledgement. */
  SetID?: string;
  OrdCnfmID?: string;
  lastTradeId?: string;
  filled: bigint;
  /** Its remainder was cancelled. */
  cancelled: boolean;
}

export type Ledger = DayMap<RequestRecord>;

/** More resends than this of one id are not kept to compare answers with. */
export const RESENDS_KEPT = 32;

export interface Answered<A extends Answer = Answer> {
  readonly entry: FrameEntry;
  readonly answer: A;
  /** Of the request whose id the answer carries. */
  readonly record: RequestRecord;
  /** Of those sent under that id, the one that it answers. */
  readonly request: Request;
  readonly ledger: Ledger;
  /** Every report of the answer's stream from this index on has been seen. */
  readonly seenFrom: bigint;
  /** Where requests may have gone unseen. If anywhere, a ticket's first request may be a resend. */
  readonly missed: "nothing" | "start" | "hole";
}
