/** The OMS sends valid orders and cancels, each under an id of its own. */
import { phrase, say, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { type Cancel, type Order, type Request } from "../../protocols/message.ts";
import { businessOf, requestKey, type Protocol } from "../../protocols/protocol.ts";
import { newRecord, RESENDS_KEPT, type Ledger, type RequestRecord } from "./ledger.ts";
import { ofField, type RuleContext } from "../rule.ts";
import { planOf } from "../fields/plan.ts";
import { expectationIn, fieldsWhere } from "../../protocols/fields/resolve.ts";
import { isEmpty, sameValue } from "../../wire/same-value.ts";
import type { Fields } from "../../wire/schema.ts";

/** Returns the record of the request that already held its id, if one did. */
export function checkRequest(
  context: RuleContext,
  entry: FrameEntry,
  request: Request,
  ledger: Ledger,
): RequestRecord | undefined {
  const { check, protocol } = context;
  if (request.kind === "order") checkOrder(context, entry, request);
  if (request.kind === "cancel") checkCancel(context, entry, request, ledger);

  const key = requestKey(protocol, request);
  const earlier = ledger.get(key);
  // An id whose every request was refused never reached the trading system, and is free again.
  const record = earlier && (earlier.outcome || earlier.refusals < earlier.requests.length) ? earlier : undefined;
  if (request.kind !== "query") {
    const holder = record?.requests[0];
    const changed = holder && holder.kind !== "query" && firstChange(protocol, holder, request);
    check("duplicate.avoid", entry, !changed, () => ({
      expected: say(
        `a new ClOrdID, since ${request.ClOrdID} was used for a request with another ${changed}`,
        `新的 ClOrdID，因为 ${request.ClOrdID} 已用于 ${changed} 不同的另一笔申报`,
      ),
      field: "ClOrdID",
    }));
  }
  if (!record) {
    ledger.set(key, newRecord(entry, request));
  } else if (record.requests.length < RESENDS_KEPT) {
    record.requests.push(request);
    record.frames.push(entry.frame.bytes);
  }
  return earlier;
}

function firstChange({ trading }: Protocol, before: Request, after: Request): string | undefined {
  if (before.kind !== after.kind) return "type";
  const terms = fieldsWhere(trading.fields, before, ({ is }) => is === "asked").filter((name) => name !== "UserInfo");
  const [first, second]: readonly [Fields, Fields] = [before, after];
  return [...terms, "OrigClOrdID"].find((name) => !sameValue(first[name], second[name]));
}

/** Against the OMS for an order that it sent, or against the gateway for one that it accepted. */
export function checkOrder({ check, protocol }: RuleContext, entry: FrameEntry, order: Order): void {
  const business = businessOf(protocol, order);
  const demanded = (wanted: Wording): Wording =>
    entry.from === "oms"
      ? wanted
      : phrase("a rejection, since an order needs {0}", "拒绝该订单，因为订单须满足：{0}", wanted);
  check("field.values", entry, business !== undefined, () => ({
    expected: demanded(say("a business type that the document lists", "文档列出的业务类型")),
    field: "BizID",
  }));
  if (!business) return;
  for (const rule of protocol.trading.checks) {
    check(rule.requirement, entry, rule.holds(order, business), () => ({
      expected: demanded(ofField(rule.field, rule.wanted)),
      field: rule.field,
    }));
  }
}

/** Against the OMS for a cancel that it sent, or against the gateway for one that it carried out. */
export function checkCancel(context: RuleContext, entry: FrameEntry, cancel: Cancel, ledger: Ledger): void {
  const { check, protocol } = context;
  const order = ledger.get(requestKey(protocol, cancel, cancel.OrigClOrdID))?.requests[0];
  if (entry.from === "oms" && order && cancel.OrigClOrdID) {
    check("cancel.repeat", entry, order.kind !== "cancel", () => ({
      expected: say("the id of an order, and not that of an earlier cancel", "待撤订单的编号，而不是此前撤单的编号"),
      field: "OrigClOrdID",
    }));
  }
  if (order?.kind !== "order") return;
  if (entry.from === "oms") checkCopiedTerms(context, entry, order);
  const field = protocol.trading.cancelRepeats.find((name) => cancel[name] !== order[name]);
  check("cancel.repeat", entry, field === undefined, () => {
    const wanted = asInOrder(entry, field ?? "", order);
    return entry.from === "oms"
      ? { expected: wanted, field }
      : { expected: phrase("a rejection: the cancel lacked {0}", "拒绝该撤单：撤单中应为 {0}", wanted) };
  });
}

/** These bind the OMS alone, since no document says that a gateway compares them. */
function checkCopiedTerms({ check }: RuleContext, entry: FrameEntry, order: Order): void {
  const [given, ordered]: readonly [Fields, Fields] = [entry.frame.message, order];
  const { body } = planOf(entry);
  for (const field in given) {
    const planned = body.get(field);
    const expectation = planned && expectationIn(given, planned);
    if (expectation?.is !== "asked" || !expectation.asInOrder) continue;
    const { requirement, orBlank } = expectation.asInOrder;
    const [value, wanted] = [given[field], ordered[field]];
    if (value === undefined || wanted === undefined) continue;
    check(requirement, entry, sameValue(value, wanted) || (orBlank === true && isEmpty(value)), () => ({
      expected: asInOrder(entry, field, order),
      field,
    }));
  }
}

function asInOrder({ frame }: FrameEntry, field: string, order: Order): Wording {
  const ordered: Fields = order;
  return phrase("{0}, as in order {1}", "{0}，与订单 {1} 一致", frame.show(field, ordered[field]), order.ClOrdID);
}
