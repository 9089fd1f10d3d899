/** Why a daily file cannot be used. */
import { SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { say, WordedError, type Wording } from "../base/wording.ts";

/** What is wrong with a file's content. The caller adds which file it is. */
export class BadContent extends WordedError {}

export function unusable(path: string, why: Wording): SetupError {
  return new SetupError(say(`Cannot use the daily file ${path}: ${why.en}.`, `无法使用每日文件 ${path}：${why.zh}。`));
}

export function cutShort(line: number): BadContent {
  return new BadContent(
    say(
      `it is cut short at line ${line}. Copy it again, once it has arrived whole`,
      `文件在第 ${line} 行被截断，请在传输完成后重新复制`,
    ),
  );
}

export function wrongKind(sign: Wording): BadContent {
  return new BadContent(
    say(`it is not the kind of file that its name says: ${sign.en}`, `文件种类与文件名不符：${sign.zh}`),
  );
}

export function notANumber(code: string, name: string, value: string): BadContent {
  const [id, shown] = [quoted(code), quoted(value)];
  return new BadContent(
    say(`${name} of ${id} is ${shown}, which is not a number`, `${id} 的 ${name} 为 ${shown}，不是数值`),
  );
}

export function quoted(text: string): string {
  return `"${printable(shorten(text, 40))}"`;
}
