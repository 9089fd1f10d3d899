/** What a case waits for. Each picks out a message, and says what it must then be. */
import { isAnswer, isReport, streamKey } from "../protocols/message.ts";
import type { Answer, Message, MessageOf, Report, Request, StreamId } from "../protocols/message.ts";
import type { CodeName } from "../protocols/protocol.ts";
import type { Fields } from "../wire/schema.ts";

export type Kind = Message["kind"];

export interface Expectation<K extends Kind = Kind> {
  /** In words: "an acknowledgement of K3F0000007". */
  readonly wanted: string;
  /** The first unread message that this picks is the one that is judged. Others are left for later steps. */
  readonly picks: (message: Message) => boolean;
  readonly kinds: readonly K[];
  readonly values?: Fields;
  /** The field that gives a reason, and the reasons allowed. Where the document has no code for one, any will do. */
  readonly code?: { readonly field: string; readonly names: readonly CodeName[] };
}

const nouns: Readonly<Partial<Record<Kind, string>>> = {
  logon: "a Logon",
  logout: "a Logout",
  heartbeat: "a Heartbeat",
  order: "an order",
  query: "a request",
  cancel: "a cancel",
  accepted: "an acknowledgement",
  rejected: "a rejecting report",
  orderReject: "an order reject",
  cancelled: "a cancellation",
  cancelRejected: "a cancel reject",
  trade: "a trade",
  queryReply: "a response",
  platformState: "the platform's state",
  streamInfo: "the list of report streams",
  sync: "a sync",
  syncReply: "an answer to the sync",
  endOfStream: "the end of stream",
};

/** The next message of a kind, or the next that also passes a test. */
export function a<K extends Kind>(
  kind: K,
  values?: Fields,
  where?: (message: MessageOf<K>) => boolean,
): Expectation<K> {
  const picks = (message: Message): boolean => message.kind === kind && (where?.(message as MessageOf<K>) ?? true);
  return { wanted: nouns[kind] ?? kind, picks, kinds: [kind], values };
}

/** A message that only this protocol has, by its schema's name. */
export function other(name: string, values?: Fields): Expectation<"other"> {
  return { ...a("other", values, (message) => message.name === name), wanted: `a ${name}` };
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
export function answerTo<K extends Answer["kind"]>(request: Request, kinds: K[], values?: Fields): Expectation<K> {
  const trades = kinds.includes("trade" as K);
  return {
    wanted: `${kinds.map((kind) => nouns[kind]).join(" or ")} for ${request.ClOrdID}`,
    picks: (message) => isAnswer(message) && sameId(message, request) && (message.kind === "trade") === trades,
    kinds,
    values,
  };
}

function sameId(answer: Answer, request: Request): boolean {
  return answer.ClOrdID === request.ClOrdID && answer.BizPbu === request.BizPbu;
}

export const accepted = (order: Request, values?: Fields): Expectation<"accepted"> =>
  answerTo(order, ["accepted"], values);

export const trade = (order: Request, values?: Fields): Expectation<"trade"> => answerTo(order, ["trade"], values);

export const cancelled = (cancel: Request, values?: Fields): Expectation<"cancelled"> =>
  answerTo(cancel, ["cancelled"], values);

/** At the pre-checks, for this reason. */
export function orderReject(request: Request, reason: CodeName): Expectation<"orderReject"> {
  return { ...answerTo(request, ["orderReject"]), code: { field: "OrdRejReason", names: [reason] } };
}

/** At the pre-checks or after them, with any code. */
export function anyReject(request: Request): Expectation<"orderReject" | "rejected" | "cancelRejected"> {
  return answerTo(request, request.kind === "cancel" ? ["cancelRejected", "orderReject"] : ["rejected", "orderReject"]);
}

export function anyAnswerTo(request: Request): Expectation<Answer["kind"]> {
  const kinds: Answer["kind"][] = ["accepted", "rejected", "orderReject", "cancelled", "cancelRejected", "queryReply"];
  return { ...answerTo(request, kinds), wanted: `an answer to ${request.ClOrdID}` };
}

export function reportOn(stream: StreamId, values?: Fields): Expectation<Report["kind"]> {
  return {
    wanted: `a report on stream ${streamKey(stream)}`,
    picks: (message) => isReport(message) && streamKey(message) === streamKey(stream),
    kinds: ["accepted", "rejected", "cancelled", "cancelRejected", "trade"],
    values,
  };
}

export function endOf(stream: StreamId): Expectation<"endOfStream"> {
  const expectation = a("endOfStream", undefined, (end) => streamKey(end) === streamKey(stream));
  return { ...expectation, wanted: `${expectation.wanted} ${streamKey(stream)}` };
}
