/**
 * What a message means, whatever its protocol. Cases, rules and the reference peers speak in these.
 * Fields go by their SSE Binary names; any that one protocol adds pass through under their own.
 */
import type { Fields } from "../wire/schema.ts";

interface Kind<Name extends string> extends Fields {
  readonly kind: Name;
  /** When it was made, in milliseconds since 1970. The dialect spells it; absent means now. */
  readonly time?: number;
  /** Sent in place of the next number, which is then not used up. */
  readonly MsgSeqNum?: bigint;
}

export interface Logon extends Kind<"logon"> {
  /** The MsgSeqNum that it came with, where the reply must say what is expected next. */
  readonly RefSeqNum?: bigint;
  readonly NextExpectedMsgSeqNum?: bigint;
  readonly SenderCompID: string;
  readonly TargetCompID: string;
  readonly HeartBtInt: number;
  readonly PrtclVersion: string;
  readonly TradeDate?: number;
}

export interface Logout extends Kind<"logout"> {
  readonly SessionStatus: number;
  readonly Text: string;
}

export type Heartbeat = Kind<"heartbeat">;

/** What names a request, and so every answer to it. */
interface Identified<Name extends string> extends Kind<Name> {
  readonly BizID: string;
  readonly BizPbu: string;
  readonly ClOrdID: string;
  readonly SecurityID?: string;
  readonly UserInfo?: string;
  readonly TradeDate?: number;
  /** The MsgSeqNum that the request came with, where a refusal may name it by that alone. */
  readonly RefSeqNum?: bigint;
}

/** Prices and quantities count the last place of `Protocol.places`. */
export interface Order extends Identified<"order"> {
  readonly SecurityID: string;
  readonly Account: string;
  readonly Side: string;
  readonly Price: bigint;
  readonly OrderQty: bigint;
  readonly OrdType?: string;
  readonly CreditTag?: string;
}

export interface Cancel extends Identified<"cancel"> {
  readonly OrigClOrdID: string;
}

/** A request that is answered outside the report streams, and is never a duplicate. */
export type Query = Identified<"query">;
export type Request = Order | Cancel | Query;

export interface QueryReply extends Identified<"queryReply"> {
  /** 0 for success. */
  readonly OrdRejReason: number;
}

/** A request that failed the pre-checks. It is outside the report streams, and so cannot be replayed. */
export interface OrderReject extends Identified<"orderReject"> {
  readonly OrdRejReason: number;
}

export interface StreamId extends Fields {
  readonly Pbu: string;
  readonly SetID: string;
}

interface Reported<Name extends string> extends Identified<Name>, StreamId {
  readonly ReportIndex: bigint;
  readonly OrdStatus?: string;
  readonly OrdCnfmID?: string;
  readonly CumQty?: bigint;
}

export interface Accepted extends Reported<"accepted"> {
  readonly LeavesQty?: bigint;
  readonly CxlQty?: bigint;
}

/** An order that the trading system turned down, after the pre-checks. */
export interface ExecRejected extends Reported<"rejected"> {
  readonly OrdRejReason: number;
}

/** OrigClOrdID is empty where the exchange cancelled the order by itself. */
export interface Cancelled extends Reported<"cancelled"> {
  readonly OrigClOrdID: string;
  readonly CxlQty?: bigint;
}

export interface CancelRejected extends Reported<"cancelRejected"> {
  readonly OrigClOrdID: string;
  readonly CxlRejReason: number;
}

export interface Trade extends Reported<"trade"> {
  readonly LastPx: bigint;
  readonly LastQty: bigint;
  readonly LeavesQty: bigint;
  readonly GrossTradeAmt?: bigint;
  readonly TrdCnfmID: string;
  /** When the order arrived, like `time`. */
  readonly entryTime?: number;
}

export type Report = Accepted | ExecRejected | Cancelled | CancelRejected | Trade;
export type Answer = Report | OrderReject | QueryReply;

export const platformStates = ["NotOpen", "PreOpen", "Open", "Break", "Close"] as const;
export type State = (typeof platformStates)[number];

export interface PlatformState extends Kind<"platformState"> {
  readonly State: State;
}

/** Every PBU has a stream in every partition. The logon PBU comes first. */
export interface StreamInfo extends Kind<"streamInfo"> {
  readonly Pbus: readonly { readonly Pbu: string }[];
  readonly Sets: readonly { readonly SetID: string }[];
}

export interface SyncGroup extends StreamId {
  readonly BeginReportIndex: bigint;
}

export interface Sync extends Kind<"sync"> {
  readonly Groups: readonly SyncGroup[];
}

export interface SyncReplyGroup extends SyncGroup {
  readonly EndReportIndex?: bigint;
  /** `Protocol.streams.success`, or why not. */
  readonly RejReason: number;
}

export interface SyncReply extends Kind<"syncReply"> {
  readonly Groups: readonly SyncReplyGroup[];
}

export interface EndOfStream extends Kind<"endOfStream">, StreamId {
  readonly EndReportIndex: bigint;
}

/** A message that has no counterpart in other protocols, by its schema's name and under its own field names. */
export interface Other extends Kind<"other"> {
  readonly name: string;
}

/** A frame of an unknown type, or whose body could not be read. It is never sent. */
export type Unread = Kind<"unread">;

export type Message =
  | Logon
  | Logout
  | Heartbeat
  | Request
  | Answer
  | PlatformState
  | StreamInfo
  | Sync
  | SyncReply
  | EndOfStream
  | Other
  | Unread;

export type MessageOf<K extends Message["kind"]> = Extract<Message, { kind: K }>;

const reportKinds = new Set(["accepted", "rejected", "cancelled", "cancelRejected", "trade"]);

export function isReport(message: Message): message is Report {
  return reportKinds.has(message.kind);
}

export function isAnswer(message: Message): message is Answer {
  return isReport(message) || message.kind === "orderReject" || message.kind === "queryReply";
}

export function isRequest(message: Message): message is Request {
  return message.kind === "order" || message.kind === "cancel" || message.kind === "query";
}

export function streamKey({ Pbu, SetID }: StreamId): string {
  return `${Pbu}/${SetID}`;
}

export function streamsOf({ Pbus, Sets }: StreamInfo): StreamId[] {
  return Pbus.flatMap(({ Pbu }) => Sets.map(({ SetID }) => ({ Pbu, SetID })));
}

/** The place that a report or an end of stream holds in its stream. */
export function indexOf(message: Report | EndOfStream): bigint {
  return message.kind === "endOfStream" ? message.EndReportIndex : message.ReportIndex;
}

export const BUY = "1";
export const SELL = "2";
