/** Holds each field of each message to what the protocol's table expects of it. */
import { phrase, say } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { expectationIn } from "../../protocols/fields/resolve.ts";
import type { FieldExpectation, NearClock } from "../../protocols/fields/table.ts";
import { isAnswer, isRequest } from "../../protocols/message.ts";
import { sameValue } from "../../wire/same-value.ts";
import type { Fields, Value } from "../../wire/schema.ts";
import type { RequestRecord } from "../orders/ledger.ts";
import type { RuleContext } from "../rule.ts";
import { missedEcho, requirementMissed, type Origin } from "./echo.ts";
import { IdSet } from "./id-set.ts";
import { planOf, type PlannedField } from "./plan.ts";
import { Times, type Period } from "./times.ts";

/** The earlier request that has the message's id, as the day's ledger knows it. */
export interface History extends Origin {
  readonly record: RequestRecord;
  /** For the answer to a cancel, that of the order. */
  readonly orderRecord?: RequestRecord;
}

export class FieldRule {
  private readonly times: Times;
  private readonly ids = new IdSet();

  constructor(private readonly context: RuleContext) {
    this.times = new Times(context);
  }

  judge(entry: FrameEntry, history?: History): void {
    if (this.context.fieldsJudged[entry.from] === undefined) return;
    const plan = planOf(entry);
    this.judgeHeader(entry, plan);
    const message: Fields = entry.frame.message;
    const request: Fields | undefined = history?.request;
    let judged = 0;
    let position = 0;
    /** A requirement that one field has exercised needs no word from the next one that passes. */
    let exercised: RequirementId | undefined;
    for (const name in message) {
      const field = plan.fieldAt(position++, name);
      const value = message[name];
      if (!field || value === undefined) continue;
      const echoed = field.echoedBy !== undefined && value === request?.[name];
      const settled = field.judgedElsewhere || (echoed && field.echoedBy === exercised);
      if (settled || this.judgeField(entry, field, value, history)) judged++;
      if (echoed) exercised = field.echoedBy;
    }
    this.count(entry, judged);
  }

  /** Enough for a report that is sent again, since its body must be as it was. */
  judgeHeader(entry: FrameEntry, plan = planOf(entry)): void {
    const { header } = entry.frame.decoded;
    for (const field of plan.header) {
      const value = header[field.name];
      if (value !== undefined && (field.judgedElsewhere || this.judgeField(entry, field, value))) this.count(entry, 1);
    }
  }

  private count({ from }: FrameEntry, fields: number): void {
    const { fieldsJudged } = this.context;
    if (fieldsJudged[from] !== undefined) fieldsJudged[from] += fields;
  }

  /** Whether there was anything to hold the field to. */
  private judgeField(entry: FrameEntry, field: PlannedField, value: Value, history?: History): boolean {
    const { name } = field;
    const answer: Fields = entry.frame.message;
    const expectation: FieldExpectation | undefined = expectationIn(answer, field);
    switch (expectation?.is) {
      case "echo": {
        if (!history) return false;
        const missed = missedEcho(this.context.protocol, answer, name, expectation, history);
        const requirement =
          missed === undefined ? expectation.requirement : requirementMissed(expectation, missed, value);
        this.compare(entry, name, requirement, missed, AS_IN_REQUEST);
        return true;
      }
      case "constant":
        this.compare(entry, name, expectation.requirement, unless(value, expectation.value));
        return true;
      case "computed": {
        if (!history) return false;
        const { request, order = request, record, orderRecord = record } = history;
        const wanted = expectation.value({ answer, request: order, OrdCnfmID: orderRecord.OrdCnfmID });
        this.compare(entry, name, expectation.requirement, unless(value, wanted));
        return wanted !== undefined;
      }
      case "asked":
        if (expectation.required) this.judgeFilledIn(entry, name, value);
        return true;
      case "clock":
        this.times.judge(entry, field, value, expectation, periodOf(entry, name, expectation, history));
        return true;
      case "unique":
        if (typeof value === "string" && value !== "") this.judgeUnique(entry, name, value, history);
        return true;
      case "judged":
        return true;
      case "free":
      case undefined:
        return false;
    }
  }

  /** `missed` is the right value, where the field has another. */
  private compare(entry: FrameEntry, field: string, id: RequirementId, missed: Value | undefined, why = AS_IS): void {
    this.context.check(id, entry, missed === undefined, () => {
      const shown = entry.frame.show(field, missed);
      return { expected: phrase("{0}{1}", "{0}{1}", shown, why), field };
    });
  }

  private judgeFilledIn(entry: FrameEntry, field: string, value: Value): void {
    this.context.check("field.required", entry, value !== "", () => ({
      expected: say(`${field} filled in`, `${field} 不为空`),
      field,
    }));
  }

  /** The two sides of a trade share its id. */
  private judgeUnique(entry: FrameEntry, field: string, id: string, history?: History): void {
    const { message } = entry.frame;
    if (!isAnswer(message)) return;
    const { kind, BizID, SecurityID = "", Side = "" } = message;
    const fresh = this.ids.add(kind, BizID, SecurityID, kind === "trade" ? Side : "", id);
    // An OMS that drops repeats by this id would lose the order's second trade.
    const ofSameOrder = kind === "trade" && history?.record.lastTradeId === id;
    if (history && kind === "trade") history.record.lastTradeId = id;
    this.context.check(ofSameOrder ? "trade.order-id" : "field.unique", entry, fresh, () => ({
      expected: say(`a new ${field}`, `未曾使用过的 ${field}`),
      field,
    }));
  }
}

const AS_IS = say("", "");
const AS_IN_REQUEST = say(", as in the request", "，与原申报一致");

function unless(value: Value, wanted: Value | undefined): Value | undefined {
  const same = typeof wanted === "object" ? sameValue(value, wanted) : value === wanted;
  return same ? undefined : wanted;
}

/** An answer is made between its request and now. An order that is sent again may keep its first time. */
function periodOf(entry: FrameEntry, name: string, { of }: NearClock, history?: History): Period | undefined {
  const { message } = entry.frame;
  if (name === "SendingTime" || of === "date") return { from: entry.at, to: entry.at };
  // A refusal is never replayed, so even one that names no request is of this transcript's time.
  if (message.kind === "orderReject" && !history) return { from: 0, to: entry.at };
  if (isAnswer(message)) return history && { from: (history.orderRecord ?? history.record).at, to: entry.at };
  return { from: isRequest(message) && history ? history.record.at : entry.at, to: entry.at };
}
