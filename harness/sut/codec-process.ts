/** A codec in a child process that speaks JSON lines. One that breaks is started again. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { say, verbatim, type Wording } from "../base/wording.ts";
import { Child } from "./child.ts";
import { ADAPTER_FORMAT, Broken, Unasked } from "./codec-adapter.ts";
import type { Answer, Breakage, CodecAdapter, Request } from "./codec-adapter.ts";
import { readJsonLines } from "./json-lines.ts";
import { LastWords } from "./last-words.ts";
import type { Tail } from "./tail.ts";

/** In milliseconds without an answer. */
export interface Deadlines {
  readonly hello: number;
  readonly answer: number;
  readonly hasty: number;
}

const PATIENCE: Deadlines = { hello: 30_000, answer: 5000, hasty: 250 };
/** Each hang costs seconds, so a codec that keeps hanging is given up. */
const MOST_HANGS = 5;

interface Call {
  readonly request: Request;
  readonly hasty: boolean;
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: Error) => void;
}

interface Exchange {
  /** To the first requests, in order. */
  readonly answers: Answer[];
  /** Why there are no more. */
  readonly broke?: Breakage;
}

/** One life of the process. */
class Life {
  private readonly child: Child;
  private lastId = 0;
  private broke: Breakage | undefined;
  private listener: ((answer?: Answer) => void) | undefined;

  constructor(command: string, log: Tail) {
    const words = new LastWords(log);
    this.child = new Child(command, words, true);
    readJsonLines(
      this.child.stdout,
      (answer) => (this.listener ? this.listener(answer) : this.stray(answer)),
      (why) => this.printed(why),
    );
    void this.child.ended.then(() => this.break(crash(this.child.exit ?? verbatim(""), words.reason())));
  }

  exchange(requests: readonly object[], patienceMs: number): Promise<Exchange> {
    const answers: Answer[] = [];
    const firstId = this.lastId + 1;
    this.lastId += requests.length;
    this.child.stdin.write(
      requests.map((request, at) => `${JSON.stringify({ id: firstId + at, ...request })}\n`).join(""),
    );
    return new Promise((resolve) => {
      const finish = (end: Omit<Exchange, "answers">): void => {
        clearTimeout(timer);
        this.listener = undefined;
        resolve({ answers, ...end });
      };
      const timer = setTimeout(() => {
        // If it was we who stalled, the answer is waiting in the pipe.
        const [listener, had] = [this.listener, answers.length];
        setImmediate(() => {
          if (this.listener !== listener || answers.length > had) return;
          const seconds = patienceMs / 1000;
          const what = say(`did not answer within ${seconds} s.`, `在 ${seconds} 秒内没有应答。`);
          finish({ broke: { kind: "hang", what } });
        });
      }, patienceMs);
      this.listener = (answer) => {
        if (!answer) return finish({ broke: this.broke });
        if (answer["id"] !== firstId + answers.length) return this.stray(answer);
        answers.push(answer);
        if (answers.length === requests.length) finish({});
        else timer.refresh();
      };
      if (this.broke) this.listener();
    });
  }

  stop(): Promise<void> {
    return this.child.stop();
  }

  private stray(answer: Answer): void {
    const line = printable(shorten(JSON.stringify(answer)));
    this.printed(
      say(`an answer whose "id" is not the next request's: ${line}`, `"id" 与下一个请求不符的应答：${line}`),
    );
  }

  private printed(text: Wording): void {
    const { en, zh } = text;
    this.break({ kind: "stray", what: say(`printed ${en}`, `输出了${zh}`) });
  }

  private break(why: Breakage): void {
    this.broke ??= why;
    this.listener?.();
  }
}

/** `exit` ends in the last lines that the process printed, for which its reason is a better choice. */
function crash(exit: Wording, lastWords: string): Breakage {
  const { en, zh } = exit;
  const how = (text: string): string => text.split(/: |：|[.。]$/, 1).join();
  const words = printable(lastWords);
  const what = words ? say(`${how(en)}: ${words}`, `${how(zh)}：${words}`) : say(en, zh);
  return { kind: "crash", what, lastWords: `${lastWords} ${/SIG\w+/.exec(en)?.[0] ?? ""}` };
}

const HELLO_HINTS = {
  crash: say("", ""),
  hang: say(" Does it flush its output?", "是否刷新了输出？"),
  stray: say(". Its logs belong on standard error.", "。日志请写到标准错误。"),
};

export class CodecProcess implements CodecAdapter {
  greeting: Answer = {};
  abandoned: Wording | undefined;
  private life: Life | undefined;
  private queue: Call[] = [];
  private working: Promise<void> | undefined;
  private hangs = 0;

  constructor(
    private readonly command: string,
    private readonly wire: { readonly name: string; readonly edition: string },
    private readonly log: Tail,
    private readonly patience = PATIENCE,
  ) {}

  /** A `SetupError` says why the codec cannot be greeted. */
  async start(): Promise<void> {
    const failure = await this.greet();
    if (failure) throw new SetupError(failure);
  }

  call(request: Request, hasty = false): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.queue.push({ request, hasty, resolve, reject });
      this.working ??= this.work();
    });
  }

  async stop(): Promise<void> {
    this.abandoned ??= say("The codec was stopped.", "编解码器已被停止。");
    await this.end();
    await this.working;
  }

  /** Starts the process. Gives the reason if it does not answer, or refuses. */
  private async greet(): Promise<Wording | undefined> {
    this.life = new Life(this.command, this.log);
    const { name: protocol, edition } = this.wire;
    const hello = { op: "hello", format: ADAPTER_FORMAT, protocol, edition };
    const { answers, broke } = await this.life.exchange([hello], this.patience.hello);
    this.greeting = answers[0] ?? {};
    const { error } = this.greeting;
    if (!error && !broke) return undefined;
    await this.end();
    const refusal = printable(shorten(JSON.stringify(error ?? "")));
    const what = broke?.what ?? say(`said ${refusal}.`, `回答 ${refusal}。`);
    const hint = HELLO_HINTS[broke?.kind ?? "crash"];
    return say(
      `Greeted with "hello" for ${protocol}, the codec ${what.en}${hint.en}`,
      `收到 ${protocol} 的 "hello" 后，编解码器${what.zh}${hint.zh}`,
    );
  }

  private async work(): Promise<void> {
    await nextTurn();
    while (this.queue.length > 0) {
      const calls = this.queue.splice(0);
      const { answers, broke } = await this.serve(calls);
      calls.forEach(({ request, resolve, reject }, index) => {
        const answer = answers[index];
        if (answer) resolve(answer);
        else reject(index === answers.length && broke ? new Broken(broke, request.op) : new Unasked());
      });
    }
    this.working = undefined;
  }

  /** A codec may die with answers still in its buffer, so the culprit is found by asking again, one at a time. */
  private async serve(calls: readonly Call[]): Promise<Exchange> {
    let outcome = await this.send(calls);
    const unanswered = calls.slice(outcome.answers.length);
    if (outcome.broke && unanswered.length > 1) {
      const answers = [...outcome.answers];
      for (const call of unanswered) {
        const alone = await this.send([call]);
        answers.push(...alone.answers);
        if (alone.broke) outcome = { ...alone, answers };
        if (alone.answers.length === 0) break;
      }
    }
    if (outcome.broke?.kind === "hang" && !calls[0]?.hasty) this.hangs++;
    if (this.hangs === MOST_HANGS) {
      this.abandoned ??= say(
        `The codec hung ${MOST_HANGS} times, and was given up.`,
        `编解码器已挂起 ${MOST_HANGS} 次，不再继续测试。`,
      );
    }
    return outcome;
  }

  private async send(calls: readonly Call[]): Promise<Exchange> {
    const failure = this.life || this.abandoned ? undefined : await this.greet();
    if (failure)
      this.abandoned ??= say(`The codec did not start again. ${failure.en}`, `编解码器未能重新启动。${failure.zh}`);
    if (!this.life || this.abandoned) return { answers: [] };
    const patience = calls.every(({ hasty }) => hasty) ? this.patience.hasty : this.patience.answer;
    const outcome = await this.life.exchange(
      calls.map(({ request }) => request),
      patience,
    );
    if (outcome.broke) await this.end();
    // What we stopped has not crashed.
    return this.abandoned ? { answers: outcome.answers } : outcome;
  }

  private async end(): Promise<void> {
    const { life } = this;
    this.life = undefined;
    await life?.stop();
  }
}
