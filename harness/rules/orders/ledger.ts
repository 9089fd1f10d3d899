/** What the order rules remember of each request, for the day. */
import { Frame } from "../../link/frame.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { isRequest, type Answer, type Request } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { DayMap, type Sizes } from "./day-map.ts";
import type { RowReader, RowWriter } from "./rows.ts";

const OUTCOMES = [undefined, "accepted", "execRejected", "cancelled", "cancelRejected"] as const;

/** No member is optional, so that `readRecord` cannot leave one out. */
export interface RequestRecord {
  /** The request that holds this id, then any that were sent under it again. */
  readonly requests: [Request, ...Request[]];
  /** Their bytes, which take less room once the record is packed away. */
  readonly frames: Buffer[];
  /** When the first was sent, as a time of the transcript. */
  readonly at: number;
  /** How many of those were refused, and so never reached the trading system. */
  refusals: number;
  /** The kind of the report that settled it. */
  outcome: (typeof OUTCOMES)[number];
  /** The index of its acknowledgement, and of its first trade. */
  acceptedAt: bigint | undefined;
  tradedAt: bigint | undefined;
  /** From its acknowledgement. */
  SetID: string | undefined;
  OrdCnfmID: string | undefined;
  lastTradeId: string | undefined;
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

export function newLedger(protocol: Protocol, sizes?: Sizes): Ledger {
  return new DayMap({ write: writeRecord, read: (row) => readRecord(protocol, row) }, sizes);
}

export function newRecord({ frame, at }: FrameEntry, request: Request): RequestRecord {
  return {
    requests: [request],
    frames: [frame.bytes],
    at,
    refusals: 0,
    outcome: undefined,
    acceptedAt: undefined,
    tradedAt: undefined,
    SetID: undefined,
    OrdCnfmID: undefined,
    lastTradeId: undefined,
    filled: 0n,
    cancelled: false,
  };
}

function writeRecord(row: RowWriter, record: RequestRecord): void {
  row.count(record.frames.length);
  for (const frame of record.frames) row.bytes(frame);
  row.number(record.at);
  row.count(record.refusals);
  row.count(OUTCOMES.indexOf(record.outcome));
  row.bigint(record.acceptedAt);
  row.bigint(record.tradedAt);
  row.text(record.SetID);
  row.text(record.OrdCnfmID);
  row.text(record.lastTradeId);
  row.bigint(record.filled);
  row.count(Number(record.cancelled));
}

function readRecord(protocol: Protocol, row: RowReader): RequestRecord {
  const frames = Array.from({ length: row.count() }, () => row.bytes());
  const [first, ...resent] = frames.map((bytes) => new Frame(protocol, bytes, "oms").message).filter(isRequest);
  if (!first) throw new Error("A request in the ledger no longer reads as one.");
  return {
    requests: [first, ...resent],
    frames,
    at: row.number(),
    refusals: row.count(),
    outcome: OUTCOMES[row.count()],
    acceptedAt: row.bigint(),
    tradedAt: row.bigint(),
    SetID: row.text(),
    OrdCnfmID: row.text(),
    lastTradeId: row.text(),
    filled: row.bigint() ?? 0n,
    cancelled: row.count() === 1,
  };
}
