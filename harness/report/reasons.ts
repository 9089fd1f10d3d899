/** A result's reason in a reader's language. */
import type { Language } from "../base/wording.ts";
import type { Reasoned } from "../scenario/reason.ts";

/** Empty if there is none. */
export function reasonIn({ reason = "", reasonZh }: Reasoned, language: Language): string {
  return language === "en" ? reason : (reasonZh ?? fromFirstRelease(reason));
}

/** The first release stored English alone, and put these into Chinese. The list is closed. `{}` stands for a word or a number,
 * and `(a|b)` for either. */
const phrases: readonly (readonly [en: string, zh: string])[] = [
  ["{} (case|cases) failed.", "$1 个用例未通过。"],
  ["{} must (case|cases) did not run, and", "$1 个必测用例未执行，另有 "],
  ["{} must (case|cases) did not run.", "$1 个必测用例未执行。"],
  ["{} must (case was|cases were) filtered out.", "$1 个必测用例未被选中。"],
  ["No case ran.", "没有执行任何用例。"],
  ["This is only shard {} of {}.", "这只是 $2 个分片中的第 $1 个。"],
  ["Missing: shard {} of {}.", "缺少第 $1 个分片（共 $2 个）。"],
  ["No case failed, but an audit cannot certify.", "没有用例未通过，但审计不能给出认证结论。"],
  ["The gateway held its rate and lost nothing.", "交易网关保持了指定速率，且无丢失。"],
  ["Only `gatecert certify` can certify it.", "认证结论只能由 `gatecert certify` 给出。"],

  ["The run was interrupted.", "运行被中断。"],
  ["The run did not finish.", "运行未完成。"],
  ["The run had stopped, on an error.", "运行已因出错而停止。"],
  ["No session could be set up.", "无法建立会话。"],
  ["It needs a driver: give --driver CMD, or --driver manual.", "需要驱动：请指定 --driver CMD 或 --driver manual。"],
  ['It needs a driver that supports "{}".', "需要支持 $1 的驱动。"],
  ["It needs {} in a profile.", "需要在配置文件中设置 $1。"],
  ["The profile sets {} to false.", "配置文件将 $1 设为 false。"],
  ["The profile leaves this business out.", "配置文件未包含该业务。"],
  ["The profile leaves {} out of capabilities.feeds.", "配置文件的 capabilities.feeds 未包含 $1。"],
  ["The profile lists no subscriptions.", "配置文件未列出订阅。"],
];

function fromFirstRelease(reason: string): string {
  return phrases.reduce((text, [en, zh]) => {
    const source = en.replaceAll(".", "\\.").replaceAll("{}", "([\\w.-]{1,60}(?:, \\d+)*)");
    return text.replace(new RegExp(`${source} ?`), zh);
  }, reason);
}
