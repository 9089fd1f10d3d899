import { errorWording } from "../base/errors.ts";
import { phrase, say } from "../base/wording.ts";
import { assertKnownFields } from "../protocols/field-names.ts";
import { showTerms, termsToJson, type JsonTerms } from "../protocols/terms-json.ts";
import type { Operation, Operations } from "../sut/operations.ts";
import { CannotDrive, DriverDeclined } from "../sut/system.ts";
import type { Fields } from "../wire/schema.ts";
import { NotRun } from "./outcomes.ts";
import type { CaseRuntime } from "./runtime.ts";

/** How long a person may take over a step. */
export const MANUAL_MS = 600_000;

/** The driver, as a case uses it (docs/drivers.md). */
export class DriverClient {
  /** Until every request has been answered. */
  private busy: Promise<unknown> = Promise.resolve();
  /** Until the driver can be given the next. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly runtime: CaseRuntime) {}

  async supports(op: Operation): Promise<boolean> {
    return (await this.runtime.lease.driver())?.supports.has(op) ?? false;
  }

  async manual(): Promise<boolean> {
    return (await this.runtime.lease.driver())?.manual ?? false;
  }

  /** Said at the top of a case, so that one which cannot finish does not start. */
  async needs(...ops: Operation[]): Promise<void> {
    const driver = await this.runtime.lease.driver();
    if (!driver)
      throw new NotRun(
        say(
          "It needs a driver: give --driver CMD, or --driver manual.",
          "需要驱动：请指定 --driver CMD 或 --driver manual。",
        ),
      );
    const missing = ops.find((op) => !driver.supports.has(op));
    if (missing)
      throw new NotRun(say(`It needs a driver that supports "${missing}".`, `需要支持 "${missing}" 操作的驱动。`));
  }

  /** Calls that are made without waiting are carried out in their order. */
  call<Op extends Operation>(op: Op, keys?: Operations[Op]): Promise<JsonTerms> {
    const { protocol, transcript, lease } = this.runtime;
    const fields = (keys ?? {}) as Fields;
    if (keys && "order" in keys) assertKnownFields(protocol, keys.order);
    // A gateway's driver changes the platform behind every session.
    if (this.runtime.role === "gateway") this.runtime.spare.doubt();
    const handed = this.turn.then(async () => {
      await this.needs(op);
      if (op !== "view")
        transcript.note(phrase("Driver: {0}", "驱动：{0}", `${op} ${showTerms(protocol, fields)}`.trim()));
      const driver = (await lease.driver())!;
      return { queues: driver.queues, answer: driver.call({ op, ...termsToJson(protocol, fields) }) };
    });
    const answer = handed.then((request) => request.answer);
    this.busy = answer.catch(() => undefined);
    this.turn = handed.then(({ queues }) => (queues ? undefined : answer)).catch(() => undefined);
    return answer.catch((error: Error) => {
      if (error instanceof CannotDrive) throw new NotRun(errorWording(error));
      const { assumed } = this.runtime;
      if (!(assumed && error instanceof DriverDeclined)) throw error;
      throw new NotRun(
        phrase(
          "{0}. If that is out of scope, say so with capabilities.{1} in a profile.",
          "{0}。若不在测试范围内，请在配置文件中用 capabilities.{1} 声明。",
          errorWording(error),
          assumed,
        ),
      );
    });
  }

  /** A step that the system may rightly decline. False if it does. */
  async attempt<Op extends Operation>(op: Op, keys: Operations[Op]): Promise<boolean> {
    try {
      await this.call(op, keys);
      return true;
    } catch (error) {
      if (!(error instanceof DriverDeclined)) throw error;
      this.runtime.transcript.note(errorWording(error));
      return false;
    }
  }

  /** Whether an operator says that the request which they made may yet come. */
  async keepsWaiting(): Promise<boolean> {
    const driver = await this.runtime.lease.driver();
    try {
      return (await driver?.keepsWaiting?.()) ?? false;
    } catch (error) {
      throw error instanceof CannotDrive ? new NotRun(error.wording) : error;
    }
  }

  /** Waits until the steps that were begun are done. */
  async idle(): Promise<void> {
    await this.busy;
  }

  /** Starts a step whose effect on the wire must be answered at once. Returns how long that effect may take to show. */
  async begin<Op extends Operation>(op: Op, keys?: Operations[Op]): Promise<number> {
    this.runtime.cleanUps.push(() => this.busy);
    this.call(op, keys).catch((error: Error) => this.runtime.abort(error));
    return (await this.manual()) ? MANUAL_MS : this.runtime.profile.timing.replyMs;
  }
}
