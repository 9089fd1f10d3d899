/** Whether an answer repeats a field of its request. */
import type { RequirementId } from "../../catalogue/index.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { expectationIn } from "../../protocols/fields/resolve.ts";
import type { Echo } from "../../protocols/fields/table.ts";
import type { Order, Request } from "../../protocols/message.ts";
import { businessOf, isMarketOrder, type Protocol } from "../../protocols/protocol.ts";
import { isEmpty, sameValue } from "../../wire/same-value.ts";
import type { Fields, Value } from "../../wire/schema.ts";
import { planOf } from "./plan.ts";

/** What an answer answers. */
export interface Origin {
  /** The one whose id it carries. */
  readonly request: Request;
  /** For a cancellation, the order, if that was seen. */
  readonly order?: Order;
}

/** A quote has none of its own for its trades to repeat. */
const QUOTED = ["Side", "Price", "OrderQty"];
/** A market order that rests has become a limit order. */
const CONVERTED = ["Price", "OrdType"];

/** The value that the answer should have had in this field. Undefined if it has it, or need not. */
export function missedEcho(
  protocol: Protocol,
  answer: Fields,
  name: string,
  { ofCancel, ifGiven }: Echo,
  { request, order }: Origin,
): Value | undefined {
  const ofOrder = answer["kind"] === "cancelled" && !ofCancel;
  const own: Fields = request;
  const source: Fields = ofOrder && order ? order : own;
  const sent = source[name];
  if (sent === answer[name] || sent === undefined || repeats(protocol, name, sent, answer[name])) return undefined;
  if (ifGiven && isEmpty(sent)) return undefined;

  const quoted = businessOf(protocol, request)?.trades === "quote";
  if (quoted && answer["kind"] === "trade" && QUOTED.includes(name)) return undefined;
  if (!ofOrder || quoted || protocol.trading.cancelRepeats.some((repeated) => repeated === name)) return sent;
  if (!order || (CONVERTED.includes(name) && isMarketOrder(protocol, order))) return undefined;
  // What a cancel need not repeat may come back as the cancel had it, or blank.
  return answer[name] === "" || answer[name] === own[name] ? undefined : sent;
}

/** The requirement that an answer breaks by having `echoed` in place of what was `sent`. */
export function requirementMissed(echo: Echo, sent: Value, echoed: Value): RequirementId {
  if (isEmpty(sent)) return echo.whereAdded ?? echo.requirement;
  return isEmpty(echoed) ? (echo.whereDropped ?? echo.requirement) : echo.requirement;
}

function repeats({ trading }: Protocol, name: string, sent: Value, echoed: Value | undefined): boolean {
  // A split may leave its legs for the exchange to fill in.
  if (typeof sent === "object") return sameValue(sent, echoed) || isEmpty(sent);
  const width = name === "UserInfo" ? trading.userInfoWidth : trading.significantWidths?.[name];
  if (typeof sent !== "string" || typeof echoed !== "string" || width === undefined) return false;
  return sent.slice(0, width).trimEnd() === echoed.slice(0, width).trimEnd();
}

/** Of several requests under one id, an answer is to whichever it repeats best. */
export function requestAnswered(entry: FrameEntry, requests: readonly [Request, ...Request[]]): Request {
  if (requests.length === 1) return requests[0];
  const { protocol } = entry.frame;
  const answer: Fields = entry.frame.message;
  const misses = (request: Request): number =>
    [...planOf(entry).body.values()].filter((field) => {
      const expectation = answer[field.name] === undefined ? undefined : expectationIn(answer, field);
      if (expectation?.is !== "echo") return false;
      return missedEcho(protocol, answer, field.name, expectation, { request }) !== undefined;
    }).length;
  const ofCancel = answer["kind"] === "cancelled" || answer["kind"] === "cancelRejected";
  const cancels = requests.filter(({ kind }) => ofCancel && kind === "cancel");
  const candidates: readonly Request[] = cancels.length > 0 ? cancels : requests;
  return candidates.reduce((best, request) => (misses(request) < misses(best) ? request : best));
}
