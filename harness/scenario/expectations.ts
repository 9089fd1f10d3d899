/** What a case waits for. Each picks out a message, and says what it must then be. */
import { isAnswer, isReport, streamKey } from "../protocols/message.ts";
import type {
  Answer,
  FieldName,
  FieldsIn,
  Message,
  MessageOf,
  OtherName,
  Report,
  Request,
  StreamId,
} from "../protocols/message.ts";
import type { CodeName } from "../protocols/protocol.ts";
import type { Fields } from "../wire/schema.ts";

export type Kind = Message["kind"];

/** What a case may say of a message of this type. */
export type Values<M> = FieldsIn<M>;

export interface Expectation<K extends Kind = Kind> {
  /** In words: "an acknowledgement of K3F0000007". */
  readonly wanted: string;
  /** The first unread message that this picks is the one that is judged. Others are left for later steps. */
  readonly picks: (message: Message) => boolean;
  readonly kinds: readonly K[];
  readonly values?: Fields;
  /** The field that gives a reason, and the reasons allowed. Where the document has no code for one, any will do. */
  readonly code?: { readonly field: FieldName; readonly names: readonly CodeName[] };
}

const nouns: Readonly<Partial<Record<Kind, string>>> = {
  logon: "a Logon",
  logout: "a Logout",
  heartbeat: "a Heartbeat",
  testRequest: "a TestRequest",
  sessionReject: "a Reject",
  sequenceReset: "a SequenceReset",
  order: "an order",
  query: "a request",
  cancel: "a cancel",
  accepted: "an acknowledgement",
  execRejected: "a rejecting report",
  orderReject: "an order reject",
  cancelled: "a cancellation",
  cancelRejected: "a cancel reject",
  trade: "a trade",
  queryReply: "a response",
  platformState: "the platform's state",
  tradingSession: "the status of the trading session",
  streamInfo: "the list of report streams",
  sync: "a sync",
  syncReply: "an answer to the sync",
  endOfStream: "the end of stream",
};

/** Comparing the two types, for every kind at once, takes the compiler seconds. */
function asFields(values: unknown): Fields | undefined {
  return values as Fields | undefined;
}

/** The next message of a kind, or the next that also passes a test. */
export function a<K extends Kind>(
  kind: K,
  values?: NoInfer<Values<MessageOf<K>>>,
  where?: (message: MessageOf<K>) => boolean,
): Expectation<K> {
  const picks = (message: Message): boolean => message.kind === kind && (where?.(message as MessageOf<K>) ?? true);
  return { wanted: nouns[kind] ?? kind, picks, kinds: [kind], values: asFields(values) };
}

/** A message that only this protocol has, by its schema's name. */
export function other(name: OtherName): Expectation<"other"> {
  return { ...a("other", undefined, (message) => message.name === name), wanted: `a ${name}` };
}

export function logout(...reasons: CodeName[]): Expectation<"logout"> {
  return {
    ...a("logout"),
    // A Logon that comes instead of a refusal is the answer, and a wrong one.
    picks: ({ kind }) => kind === "logout" || kind === "logon",
    code: reasons.length > 0 ? { field: "SessionStatus", names: reasons } : undefined,
  };
}

/** The outcome of a request, which must be one of these kinds. Trades are picked only if they are asked for. */
export function answerTo<K extends Answer["kind"]>(
  request: Request,
  kinds: K[],
  values?: NoInfer<Values<MessageOf<K>>>,
): Expectation<K> {
  const trades = kinds.includes("trade" as K);
  return {
    wanted: `${kinds.map((kind) => nouns[kind]).join(" or ")} for ${request.ClOrdID}`,
    picks: (message) => isAnswer(message) && sameId(message, request) && (message.kind === "trade") === trades,
    kinds,
    values: values,
  };
}

function sameId(answer: Answer, request: Request): boolean {
  return answer.ClOrdID === request.ClOrdID && answer.BizPbu === request.BizPbu;
}

export const accepted = (order: Request, values?: Values<MessageOf<"accepted">>): Expectation<"accepted"> =>
  answerTo(order, ["accepted"], values);

export const trade = (order: Request, values?: Values<MessageOf<"trade">>): Expectation<"trade"> =>
  answerTo(order, ["trade"], values);

export const cancelled = (cancel: Request, values?: Values<MessageOf<"cancelled">>): Expectation<"cancelled"> =>
  answerTo(cancel, ["cancelled"], values);

/** At the pre-checks, for this reason. */
export function orderReject(request: Request, reason: CodeName): Expectation<"orderReject"> {
  return { ...answerTo(request, ["orderReject"]), code: { field: "OrdRejReason", names: [reason] } };
}

/** At the pre-checks or after them, with any code. */
export function anyReject(request: Request): Expectation<"orderReject" | "execRejected" | "cancelRejected"> {
  return answerTo(
    request,
    request.kind === "cancel" ? ["cancelRejected", "orderReject"] : ["execRejected", "orderReject"],
  );
}

export function anyAnswerTo(request: Request): Expectation<Answer["kind"]> {
  const kinds: Answer["kind"][] = [
    "accepted",
    "execRejected",
    "orderReject",
    "cancelled",
    "cancelRejected",
    "queryReply",
  ];
  return { ...answerTo(request, kinds), wanted: `an answer to ${request.ClOrdID}` };
}

export function reportOn(stream: StreamId, values?: Values<Report>): Expectation<Report["kind"]> {
  return {
    wanted: `a report on stream ${streamKey(stream)}`,
    picks: (message) => isReport(message) && streamKey(message) === streamKey(stream),
    kinds: ["accepted", "execRejected", "cancelled", "cancelRejected", "trade"],
    values,
  };
}

export function endOf(stream: StreamId): Expectation<"endOfStream"> {
  const expectation = a("endOfStream", undefined, (end) => streamKey(end) === streamKey(stream));
  return { ...expectation, wanted: `${expectation.wanted} ${streamKey(stream)}` };
}
