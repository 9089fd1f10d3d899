/**
 * What a message means, whatever its protocol. Cases, rules and the reference peers speak in these.
 * Fields go by their SSE Binary names. Any that one protocol adds keep their own, and come from its schemas.
 */
import type { Carried, With } from "./carried.ts";
import type { Kind } from "./kind.ts";
import type { MarketDataMessage } from "./szse-md/messages.ts";
import type { TradingSessionValues } from "./szse/vocabulary.ts";
import type { AnswerFields, LogonFields, RequestFields, SessionFields } from "./vocabulary.ts";

export type Logon = With<
  Kind<"logon"> & {
    /** The MsgSeqNum that it came with, where the reply must say what is expected next. */
    readonly RefSeqNum?: bigint;
    readonly SenderCompID: string;
    readonly TargetCompID: string;
    readonly HeartBtInt: number;
    readonly PrtclVersion: string;
  },
  LogonFields
>;

export type Logout = Kind<"logout"> & { readonly SessionStatus: number; readonly Text: string };
export type Heartbeat = Kind<"heartbeat"> & SessionFields<"Heartbeat">;

/** LFIXT's further session messages. */
export type TestRequest = Kind<"testRequest"> & SessionFields<"TestRequest">;
export type ResendRequest = Kind<"resendRequest"> & SessionFields<"ResendRequest">;
export type SessionReject = Kind<"sessionReject"> & SessionFields<"Reject">;
export type SequenceReset = Kind<"sequenceReset"> & SessionFields<"SequenceReset">;

/** What names a request, and so every answer to it. */
type Identity = {
  readonly BizID: string;
  readonly BizPbu: string;
  readonly ClOrdID: string;
  readonly TradeDate?: number;
  /** The MsgSeqNum that the request came with, where a reject may name it by that alone. */
  readonly RefSeqNum?: bigint;
};

type RequestOf<Name extends string, Own = unknown> = With<Kind<Name> & Identity & Own, RequestFields>;

/** Prices and quantities count the last place of `Protocol.places`. */
export type Order = RequestOf<
  "order",
  {
    readonly SecurityID: string;
    readonly Account: string;
    readonly Side: string;
    readonly Price: bigint;
    readonly OrderQty: bigint;
  }
>;

/** Some of an order's fields: what a case, a driver or a business says of it. */
export type Terms = Partial<Omit<Order, "kind">>;

export type Cancel = RequestOf<"cancel", { readonly OrigClOrdID: string }>;

/** A request that is answered outside the report streams, and is never a duplicate. */
export type Query = RequestOf<"query">;
export type Request = Order | Cancel | Query;

/** An answer repeats its request, and adds to it. */
type AnswerOf<Name extends string, Own> = With<RequestOf<Name, Own>, AnswerFields>;

/** OrdRejReason is 0 for success. */
export type QueryReply = AnswerOf<"queryReply", { readonly OrdRejReason: number }>;

/** A request that failed the pre-checks. It is outside the report streams, and so cannot be replayed. */
export type OrderReject = AnswerOf<
  "orderReject",
  {
    readonly OrdRejReason: number;
    /** In a General Response, where the protocol has that form too. */
    readonly rejectForm?: "response";
  }
>;

export type StreamId = { readonly Pbu: string; readonly SetID: string };

type Reported = StreamId & { readonly ReportIndex: bigint; readonly CumQty?: bigint; readonly OrdRejReason?: number };
type ReportOf<Name extends string, Own = unknown> = AnswerOf<Name, Reported & Own>;

export type Accepted = ReportOf<"accepted">;

/** An order that the trading system rejected, after the pre-checks. */
export type ExecRejected = ReportOf<"execRejected", { readonly OrdRejReason: number }>;

/** OrigClOrdID is empty where the exchange cancelled the order by itself. */
export type Cancelled = ReportOf<"cancelled", { readonly OrigClOrdID: string }>;

export type CancelRejected = ReportOf<
  "cancelRejected",
  { readonly OrigClOrdID: string; readonly CxlRejReason: number }
>;

export type Trade = ReportOf<
  "trade",
  {
    readonly LastPx: bigint;
    readonly LastQty: bigint;
    readonly LeavesQty: bigint;
    readonly TrdCnfmID: string;
    /** When the order arrived, like `time`. */
    readonly entryTime?: number;
  }
>;

export type Report = Accepted | ExecRejected | Cancelled | CancelRejected | Trade;
export type Answer = Report | OrderReject | QueryReply;

/** Whatever of a request or an answer the exchange may pass on. */
export type NoticeFields = Partial<Omit<Accepted, "kind">>;

/**
 * It takes an index in its stream as a report does, but answers no request: a counterparty's request or quote that is
 * forwarded, a placeholder for a report of a later edition, or what looks like a report of a type that is unknown.
 */
export type Notice = With<
  Kind<"notice"> &
    StreamId & {
      readonly ReportIndex: bigint;
      readonly subject: "quoteRequest" | "quote" | "quoteResponse" | "tradeCapture" | "placeholder" | "unknown";
    },
  NoticeFields
>;

export const platformStates = ["NotOpen", "PreOpen", "Open", "Break", "Close"] as const;
export type State = (typeof platformStates)[number];

type OfPlatform<Name extends string> = Kind<Name> & { readonly PlatformID?: number };

export type PlatformState = OfPlatform<"platformState"> & { readonly State: State };

/** The part of the day that a platform is in, more finely than its state. */
export type TradingSessionStatus = With<
  Kind<"tradingSession"> & { readonly MarketSegmentID: string; readonly TradingSessionSubID: string },
  Partial<TradingSessionValues>
>;

/** Every PBU has a stream in every partition. The logon PBU comes first. */
export type StreamInfo = OfPlatform<"streamInfo"> & {
  readonly Pbus: readonly { readonly Pbu: string }[];
  readonly Sets: readonly { readonly SetID: string }[];
};

export type SyncGroup = StreamId & { readonly BeginReportIndex: bigint };
export type Sync = Kind<"sync"> & { readonly Groups: readonly SyncGroup[] };

export type SyncReplyGroup = SyncGroup & {
  readonly EndReportIndex?: bigint;
  /** `Protocol.streams.success`, or why not. */
  readonly RejReason: number;
  readonly Text?: string;
};
export type SyncReply = Kind<"syncReply"> & { readonly Groups: readonly SyncReplyGroup[] };

export type EndOfStream = OfPlatform<"endOfStream"> & StreamId & { readonly EndReportIndex: bigint };

/** A frame of an unknown type, or whose body could not be read. It is never sent. */
export type Unread = Kind<"unread">;

export type Message =
  | Logon
  | Logout
  | Heartbeat
  | TestRequest
  | ResendRequest
  | SessionReject
  | SequenceReset
  | Request
  | Answer
  | Notice
  | PlatformState
  | TradingSessionStatus
  | StreamInfo
  | Sync
  | SyncReply
  | EndOfStream
  | MarketDataMessage
  | Unread;

export type MessageKind = Message["kind"];

/** The fields of any of these messages, each of which may be absent. */
export type FieldsIn<M> = Carried<M, "kind">;
export type AnyFields = FieldsIn<Message>;
export type FieldName = keyof AnyFields;

/** A message with no field that its kind lacks. A type parameter alone would take any further field. */
export type Exact<M extends Message> = M &
  NoInfer<Record<Exclude<keyof M, keyof FieldsIn<MessageOf<M["kind"]>> | "kind">, never>>;

export type AnyMessage = AnyFields & { readonly kind: MessageKind };

/** For code that reads a field of whichever message has it. */
export function fieldsOf(message: Message): AnyMessage {
  return message;
}

export type MessageOf<K extends MessageKind> = Extract<Message, { kind: K }>;

const reportKinds = new Set(["accepted", "execRejected", "cancelled", "cancelRejected", "trade"]);

export function isReport(message: Message): message is Report {
  return reportKinds.has(message.kind);
}

/** Whether it has a ReportIndex. */
export function isIndexed(message: Message): message is Report | Notice {
  return isReport(message) || message.kind === "notice";
}

/** A frame of an unknown type only looks like a report. It is one if its index is the one that its stream awaits. */
export function isMisread(message: Message, awaited: bigint | undefined): boolean {
  return message.kind === "notice" && message.subject === "unknown" && message.ReportIndex !== awaited;
}

export function isAnswer(message: Message): message is Answer {
  return isReport(message) || message.kind === "orderReject" || message.kind === "queryReply";
}

export function isRequest(message: Message): message is Request {
  return message.kind === "order" || message.kind === "cancel" || message.kind === "query";
}

let latestStream = { Pbu: "", SetID: "", key: "/" };

/** Each report's stream is looked up several times, and a new string would be hashed each time. */
export function streamKey({ Pbu, SetID }: StreamId): string {
  if (Pbu !== latestStream.Pbu || SetID !== latestStream.SetID) latestStream = { Pbu, SetID, key: `${Pbu}/${SetID}` };
  return latestStream.key;
}

export function streamsOf({ Pbus, Sets }: StreamInfo): StreamId[] {
  return Pbus.flatMap(({ Pbu }) => Sets.map(({ SetID }) => ({ Pbu, SetID })));
}

/** The place that a report or an end of stream holds in its stream. */
export function indexOf(message: Report | Notice | EndOfStream): bigint {
  return message.kind === "endOfStream" ? message.EndReportIndex : message.ReportIndex;
}

export const BUY = "1";
export const SELL = "2";
