/** A codec in a child process that speaks JSON lines. One that breaks is started again. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf, SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { Child } from "./child.ts";
import { ADAPTER_FORMAT, Broken, Unasked, type Answer, type CodecAdapter, type Request } from "./codec-adapter.ts";
import { readJsonLines } from "./json-lines.ts";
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
  readonly broke?: string;
  readonly hung?: boolean;
}

/** One life of the process. */
class Life {
  private readonly child: Child;
  private lastId = 0;
  private broke: string | undefined;
  private listener: ((answer?: Answer) => void) | undefined;

  constructor(command: string, log: Tail) {
    this.child = new Child(command, log, true);
    readJsonLines(
      this.child.stdout,
      (answer) => (this.listener ? this.listener(answer) : this.stray(answer)),
      (why) => this.break(`printed ${why}. Its logs belong on standard error.`),
    );
    void this.child.ended.then(() => this.break(this.child.exit!));
  }

  exchange(requests: readonly object[], patienceMs: number): Promise<Exchange> {
    const answers: Answer[] = [];
    const firstId = this.lastId + 1;
    this.child.stdin.write(
      requests.map((request) => `${JSON.stringify({ id: ++this.lastId, ...request })}\n`).join(""),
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
          finish({ broke: `did not answer within ${patienceMs / 1000} s. Does it flush its output?`, hung: true });
        });
      }, patienceMs);
      this.listener = (answer) => {
        if (!answer) return finish({ broke: this.broke });
        if (answer["id"] !== firstId + answers.length) return this.stray(answer);
        if (answers.push(answer) === requests.length) finish({});
        else timer.refresh();
      };
      if (this.broke) this.listener();
    });
  }

  stop(): Promise<void> {
    return this.child.stop();
  }

  private stray(answer: Answer): void {
    this.break(`printed an answer whose "id" is not the next request's: ${printable(shorten(JSON.stringify(answer)))}`);
  }

  private break(why: string): void {
    this.broke ??= why;
    this.listener?.();
  }
}

export class CodecProcess implements CodecAdapter {
  greeting: Answer = {};
  abandoned: string | undefined;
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
    this.life = new Life(this.command, this.log);
    const hello = { op: "hello", format: ADAPTER_FORMAT, protocol: this.wire.name, edition: this.wire.edition };
    const { answers, broke } = await this.life.exchange([hello], this.patience.hello);
    this.greeting = answers[0] ?? {};
    const refusal = this.greeting["error"]
      ? `said ${printable(shorten(JSON.stringify(this.greeting["error"])))}.`
      : broke;
    if (!refusal) return;
    await this.end();
    throw new SetupError(`Greeted with "hello" for ${this.wire.name}, the codec ${refusal}`);
  }

  call(request: Request, hasty = false): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.queue.push({ request, hasty, resolve, reject });
      this.working ??= this.work();
    });
  }

  async stop(): Promise<void> {
    this.abandoned ??= "The codec was stopped.";
    await this.end();
    await this.working;
  }

  private async work(): Promise<void> {
    await nextTurn();
    while (this.queue.length > 0) {
      const calls = this.queue.splice(0);
      const { answers, broke } = await this.serve(calls);
      calls.forEach(({ resolve, reject }, index) => {
        if (index < answers.length) resolve(answers[index]!);
        else reject(index === answers.length && broke ? new Broken(`The codec ${broke}`) : new Unasked());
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
    if (outcome.hung && !calls[0]!.hasty && ++this.hangs === MOST_HANGS) {
      this.abandoned ??= `The codec hung ${MOST_HANGS} times, and was given up.`;
    }
    return outcome;
  }

  private async send(calls: readonly Call[]): Promise<Exchange> {
    if (!this.life && !this.abandoned) {
      await this.start().catch((error) => (this.abandoned ??= `The codec did not start again. ${messageOf(error)}`));
    }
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
