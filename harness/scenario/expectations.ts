/** What a case waits for. Each picks out a message, and says what it must then be. */
import { joined, OR, phrase, say, verbatim, type Wording } from "../base/wording.ts";
import { isAnswer, isReport, streamKey } from "../protocols/message.ts";
import type {
  Answer,
  FieldName,
  FieldsIn,
  Message,
  MessageOf,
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
  readonly wanted: Wording;
  /** The first unread message that this picks is the one that is judged. Others are left for later steps. */
  readonly picks: (message: Message) => boolean;
  readonly kinds: readonly K[];
  readonly values?: Fields;
  /** The request that it answers. */
  readonly request?: Request;
  /** The field that gives a reason, and the reasons allowed. Where the document has no code for one, any will do. */
  readonly code?: { readonly field: FieldName; readonly names: readonly CodeName[] };
}

const nouns: Readonly<Partial<Record<Kind, Wording>>> = {
  logon: say("a Logon", "登录消息"),
  logout: say("a Logout", "注销消息"),
  heartbeat: say("a Heartbeat", "心跳消息"),
  testRequest: say("a TestRequest", "测试请求"),
  sessionReject: say("a Reject", "会话拒绝消息"),
  sequenceReset: say("a SequenceReset", "序号重置消息"),
  order: say("an order", "订单"),
  query: say("a request", "请求"),
  cancel: say("a cancel", "撤单"),
  accepted: say("an acknowledgement", "申报确认"),
  execRejected: say("a rejecting report", "拒绝响应"),
  orderReject: say("an order reject", "申报拒绝"),
  cancelled: say("a cancellation", "撤单成功回报"),
  cancelRejected: say("a cancel reject", "撤单失败回报"),
  trade: say("a trade", "成交回报"),
  queryReply: say("a response", "响应"),
  platformState: say("the platform's state", "平台状态消息"),
  tradingSession: say("the status of the trading session", "交易会话状态消息"),
  streamInfo: say("the list of report streams", "执行报告信息"),
  sync: say("a sync", "序号同步请求"),
  syncReply: say("an answer to the sync", "序号同步响应"),
  endOfStream: say("the end of stream", "报告流结束消息"),
};

function nounFor(kind: Kind): Wording {
  return nouns[kind] ?? verbatim(kind);
}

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
  return { wanted: nounFor(kind), picks, kinds: [kind], values: asFields(values) };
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
    wanted: phrase("{0} for {1}", "{1} 的 {0}", joined(kinds.map(nounFor), OR), request.ClOrdID),
    picks: (message) => isAnswer(message) && sameId(message, request) && (message.kind === "trade") === trades,
    kinds,
    values,
    request,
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
  return {
    ...answerTo(request, kinds),
    wanted: say(`an answer to ${request.ClOrdID}`, `对 ${request.ClOrdID} 的回报`),
  };
}

export function reportOn(stream: StreamId, values?: Values<Report>): Expectation<Report["kind"]> {
  return {
    wanted: say(`a report on stream ${streamKey(stream)}`, `报告流 ${streamKey(stream)} 上的回报`),
    picks: (message) => isReport(message) && streamKey(message) === streamKey(stream),
    kinds: ["accepted", "execRejected", "cancelled", "cancelRejected", "trade"],
    values,
  };
}

export function endOf(stream: StreamId): Expectation<"endOfStream"> {
  const expectation = a("endOfStream", undefined, (end) => streamKey(end) === streamKey(stream));
  return {
    ...expectation,
    wanted: say(`the end of stream ${streamKey(stream)}`, `报告流 ${streamKey(stream)} 的结束消息`),
  };
}
