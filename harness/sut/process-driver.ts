/** A driver that speaks JSON lines (docs/drivers.md). */
import { errorWording, SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { phrase, say } from "../base/wording.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";
import type { Role } from "../wire/schema.ts";
import type { Started } from "./child.ts";
import { readJsonLines } from "./json-lines.ts";
import { DriverDeclined, DriverFailure, type Driver } from "./system.ts";

const DRIVER_FORMAT = 1;
const ANSWER_MS = 30_000;

export interface Hello {
  readonly protocol: string;
  readonly edition?: string;
  readonly role: Role;
}

export class ProcessDriver implements Driver {
  supports: ReadonlySet<string> = new Set();
  private lastId = 0;
  private readonly waiting = new Map<unknown, (answer: JsonTerms | Error) => void>();
  private broken: Error | undefined;

  private constructor(private readonly child: Started) {
    readJsonLines(
      child.stdout,
      (answer) => this.take(answer),
      (why) =>
        this.break(
          new SetupError(
            phrase(
              "The driver printed {0}. Its logs belong on standard error.",
              "驱动程序输出了{0}。日志应写到标准错误。",
              why,
            ),
          ),
        ),
    );
    void child.ended.then(() =>
      this.break(new DriverFailure(phrase("The driver {0}", "驱动程序{0}", child.exit ?? ""))),
    );
  }

  static async greet(child: Started, greeting: Hello, startMs: number): Promise<ProcessDriver> {
    const driver = new ProcessDriver(child);
    const { supports } = await driver
      .call({ op: "hello", format: DRIVER_FORMAT, ...greeting }, startMs)
      .catch((error: Error) => {
        throw new SetupError(errorWording(error));
      });
    if (!Array.isArray(supports))
      throw new SetupError(
        say('The driver\'s answer to "hello" has no "supports" list.', '驱动对 "hello" 的应答中没有 "supports" 列表。'),
      );
    driver.supports = new Set(supports.map(String));
    return driver;
  }

  async call(request: JsonTerms, withinMs = ANSWER_MS): Promise<JsonTerms> {
    if (this.broken) throw this.broken;
    const [id, op] = [++this.lastId, String(request["op"])];
    const late = new DriverFailure(
      say(
        `The driver did not answer "${op}" within ${withinMs / 1000} s. Does it flush its output?`,
        `驱动在 ${withinMs / 1000} 秒内未应答 "${op}"。它是否刷新了输出缓冲区？`,
      ),
    );
    const timer = setTimeout(() => this.break(late), withinMs);
    const answer = await new Promise<JsonTerms | Error>((resolve) => {
      this.waiting.set(id, resolve);
      this.child.stdin.write(`${JSON.stringify({ id, ...request })}\n`);
    });
    clearTimeout(timer);
    if (answer instanceof Error) throw answer;
    if (answer["error"])
      throw new DriverDeclined(
        say(
          `The driver could not do "${op}": ${quote(answer["error"])}`,
          `驱动无法执行 "${op}"：${quote(answer["error"])}`,
        ),
      );
    return answer;
  }

  private take(answer: JsonTerms): void {
    const resolve = this.waiting.get(answer["id"]);
    this.waiting.delete(answer["id"]);
    if (resolve) resolve(answer);
    else
      this.break(
        new SetupError(
          say(
            `The driver printed an answer whose "id" is of no open request: ${quote(answer)}`,
            `驱动输出的应答中，"id" 不属于任何未完成的请求：${quote(answer)}`,
          ),
        ),
      );
  }

  private break(error: Error): void {
    this.broken ??= error;
    for (const resolve of this.waiting.values()) resolve(this.broken);
    this.waiting.clear();
  }
}

function quote(value: unknown): string {
  return printable(shorten(JSON.stringify(value)));
}
