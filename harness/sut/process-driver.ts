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

interface Waiting {
  readonly op: string;
  readonly withinMs: number;
  resolve(answer: JsonTerms | Error): void;
}

export class ProcessDriver implements Driver {
  /** The launcher's `RequestQueue` keeps them in turn. */
  readonly queues = true;
  supports: ReadonlySet<string> = new Set();
  private lastId = 0;
  private readonly waiting = new Map<unknown, Waiting>();
  private timer: NodeJS.Timeout | undefined;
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
    const answer = await new Promise<JsonTerms | Error>((resolve) => {
      this.waiting.set(id, { op, withinMs, resolve });
      if (this.waiting.size === 1) this.timeOldest();
      this.write({ id, ...request });
    });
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

  /** Requests that are made in one turn go out together. */
  private write(request: JsonTerms): void {
    const { stdin } = this.child;
    stdin.cork();
    stdin.write(`${JSON.stringify(request)}\n`);
    process.nextTick(() => stdin.uncork());
  }

  /** A request's time runs from when those before it have been answered. */
  private timeOldest(): void {
    const [oldest] = this.waiting.values();
    clearTimeout(this.timer);
    if (oldest) this.timer = setTimeout(() => this.break(lateness(oldest)), oldest.withinMs);
  }

  private take(answer: JsonTerms): void {
    const waiting = this.waiting.get(answer["id"]);
    this.waiting.delete(answer["id"]);
    this.timeOldest();
    if (waiting) waiting.resolve(answer);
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
    for (const waiting of this.waiting.values()) waiting.resolve(this.broken);
    this.waiting.clear();
    clearTimeout(this.timer);
  }
}

function lateness({ op, withinMs }: Waiting): DriverFailure {
  return new DriverFailure(
    say(
      `The driver did not answer "${op}" within ${withinMs / 1000} s. Does it flush its output?`,
      `驱动在 ${withinMs / 1000} 秒内未应答 "${op}"。它是否刷新了输出缓冲区？`,
    ),
  );
}

function quote(value: unknown): string {
  return printable(shorten(JSON.stringify(value)));
}
