/** Why a case or a run ended as it did, in both languages. */
import { printable } from "../base/printable.ts";
import { say, type Wording } from "../base/wording.ts";

export const STOPPED = say("The run had stopped, on an error.", "运行已因出错而停止。");

export interface Reasoned {
  /** One line, in English. */
  readonly reason?: string;
  /** The same in Chinese. A result of the first release lacks it. */
  readonly reasonZh?: string;
}

/** To spread into a result. Without a wording, it clears the reason that was there. */
export function because(wording: Wording | undefined): Reasoned {
  return { reason: wording && printable(wording.en), reasonZh: wording && printable(wording.zh) };
}

export function reasonOf({ reason, reasonZh }: Reasoned): Wording | undefined {
  return reason === undefined ? undefined : say(reason, reasonZh ?? reason);
}

/** A copy whose reason has passed through `change` in each language. */
export function mapReason<Result extends Reasoned>(result: Result, change: (text: string) => string): Result {
  const { reason, reasonZh } = result;
  return { ...result, reason: reason && change(reason), reasonZh: reasonZh && change(reasonZh) };
}
