/** Tells a frame that two loggers wrote from one that was sent twice, which one logger would have written twice. */
import { say } from "../../base/wording.ts";
import { limits } from "../limits.ts";
import type { Omission, Omissions } from "../omissions.ts";

const COPY: Omission = { kind: "left-out", text: say("a frame was logged twice", "同一条消息在日志中记了两次") };
/** More than any application has. */
const MOST_LOGGERS = 16;

/** What is the same on every line of one logger: its words, without times, ids and counts. */
export function loggerOf(prefix: string): string {
  return prefix.replace(/[\da-f]*\d[\da-f]*|[\s.,:-]+/gi, "");
}

export class Copies {
  /** The loggers that wrote each recent frame. Two generations, so that forgetting costs nothing. */
  private newer = new Map<string, string[]>();
  private older = new Map<string, string[]>();
  private lastLine = "";

  constructor(private readonly omissions: Omissions) {}

  /** `identity` is equal for equal frames, and `prefix` is what precedes the frame on its line. */
  isCopy(identity: string, prefix: string): boolean {
    const logger = loggerOf(prefix);
    const loggers = this.newer.get(identity) ?? this.older.get(identity) ?? [];
    const copy = loggers.length > 0 && loggers.length < MOST_LOGGERS && !loggers.includes(logger);
    if (this.newer.size >= limits.copies) {
      this.older = this.newer;
      this.newer = new Map();
    }
    this.newer.set(identity, copy ? [...loggers, logger] : [logger]);
    if (copy) this.omissions.add(COPY);
    return copy;
  }

  /** Two appenders on one file write the same line twice, to the last digit of its time. */
  repeatsLine(identity: string, prefix: string): boolean {
    const line = prefix + identity;
    const repeats = line === this.lastLine && /:\d\d[.,]\d{3}/.test(prefix);
    this.lastLine = line;
    if (repeats) this.omissions.add(COPY);
    return repeats;
  }
}
