/** Times are near the clock, and in order. */
import { say } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import type { NearClock } from "../../protocols/fields/table.ts";
import { isReport, streamKey } from "../../protocols/message.ts";
import { isWeak } from "../../protocols/wire-protocol.ts";
import { EXCHANGE_UTC_OFFSET_MS, formatMoment, timeOfDayIn } from "../../wire/formats.ts";
import type { Format, Value } from "../../wire/schema.ts";
import type { Evidence, RuleContext } from "../rule.ts";
import type { PlannedField } from "./plan.ts";

const DAY_MS = 86_400_000;
/** Two machines' clocks may differ by this much. */
const SKEW_MS = 60_000;
/** A test environment may play last Friday, or next Monday. */
const MOST_DAYS_OFF = 31;

/** When something can have happened, as times of the transcript. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

export class Times {
  /** For each kind of report in each stream, the time of day of the latest. */
  private readonly latest = new Map<string, Map<string, number>>();
  private goodDate: Value | undefined;

  constructor(private readonly context: RuleContext) {}

  /** Without a `period`, the message may be of any age. */
  judge(entry: FrameEntry, field: PlannedField, value: Value, { of }: NearClock, period: Period | undefined): void {
    const { name, wire } = field;
    if (of === "date") return this.judgeDate(entry, name, value);
    const blank = value === "" || value === 0n;
    const demanded = typeof value === "string" && !wire?.optional && !isWeak(wire?.basis);
    this.context.check(demanded ? "step.required-time" : "field.clock", entry, !blank, () => ({
      expected: say(`a time in ${name}`, `${name} 填写时间`),
      field: name,
    }));
    const time = blank || !wire?.format ? undefined : timeOfDayIn(wire.format, value);
    if (time === undefined || !wire?.format) return;
    if (period) this.judgeNearness(entry, name, wire.format, value, time, period);
    if (of === "now" && name !== "SendingTime") this.judgeOrder(entry, name, time);
  }

  private judgeDate(entry: FrameEntry, name: string, value: Value): void {
    const { check, startedAt } = this.context;
    if (value === this.goodDate || typeof value !== "number") return;
    const date = Date.UTC(Math.floor(value / 10_000), (Math.floor(value / 100) % 100) - 1, value % 100);
    const near = startedAt === undefined || Math.abs(date - startedAt) <= (MOST_DAYS_OFF + 1) * DAY_MS;
    const holds = check("field.clock", entry, value !== 0 && near, () => ({
      expected: say(`the trading day in ${name}`, `${name} 填写当前交易日`),
      field: name,
    }));
    if (holds) this.goodDate = value;
  }

  private judgeNearness(
    entry: FrameEntry,
    name: string,
    format: Format,
    value: Value,
    time: number,
    period: Period,
  ): void {
    const { check, startedAt } = this.context;
    if (startedAt === undefined) return;
    // FIX keeps UTC and the exchanges their own time, and no document says which a STEP timestamp has.
    const near =
      within(time - EXCHANGE_UTC_OFFSET_MS - startedAt, period) ||
      (format.startsWith("YYYYMMDD-") && within(time - startedAt, period));
    const evidence = (): Evidence => {
      const right = formatMoment(format, startedAt + period.to);
      return { expected: say(`${name} near the clock: "${right}"`, `${name} 接近当前时间："${right}"`), field: name };
    };
    const rescaled = near || typeof value !== "bigint" ? undefined : timeOfDayIn(format, value * 10_000n);
    if (rescaled !== undefined && within(rescaled - EXCHANGE_UTC_OFFSET_MS - startedAt, period)) {
      const hint = say("It lacks the last four digits of HHMMSSsssnnnn", "缺少 HHMMSSsssnnnn 的最后四位");
      check("field.values", entry, false, () => ({ ...evidence(), hint }));
    } else {
      check("field.clock", entry, near, evidence);
    }
  }

  /** An acknowledgement may be stamped when its order arrived, so only reports of one kind are compared. */
  private judgeOrder(entry: FrameEntry, name: string, time: number): void {
    const { message } = entry.frame;
    if (!isReport(message)) return;
    const stream = streamKey(message);
    const latest = this.latest.get(stream) ?? new Map<string, number>();
    if (latest.size === 0) this.latest.set(stream, latest);
    const step = time - (latest.get(message.kind) ?? time);
    latest.set(message.kind, time);
    const pastMidnight = step < -DAY_MS / 2;
    this.context.check("field.clock", entry, step >= 0 || pastMidnight, () => ({
      expected: say(
        `${name} no earlier than in the stream's last such report`,
        `${name} 不早于该回报流中上一笔同类回报`,
      ),
      field: name,
    }));
  }
}

/** Whether a time of the transcript, give or take whole days, lies in the period. */
function within(at: number, { from, to }: Period): boolean {
  const past = (((at - from + SKEW_MS) % DAY_MS) + DAY_MS) % DAY_MS;
  return past <= to - from + 2 * SKEW_MS;
}
