/** A system that dies in a case has failed that case, even if it is its own driver and the driver's error came first. */
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import { sleep } from "../link/clock.ts";
import { breachOf } from "../rules/judge.ts";
import { DriverDeclined, DriverFailure } from "../sut/system.ts";
import { Broken } from "./outcomes.ts";
import type { CaseRuntime } from "./runtime.ts";

/** A process's last words come before its exit is known. */
const EXIT_MS = 500;

/** `thrown`, or the breach that stands for it. Until the system has once given a session, an exit is the set-up's. */
export async function blameCrash(runtime: CaseRuntime, thrown: Error, hasWorked: boolean): Promise<Error> {
  const { lease, clock, protocol, requirement, role } = runtime;
  const unexplained =
    thrown instanceof DriverFailure ? !(thrown instanceof DriverDeclined) : thrown instanceof SetupError;
  if (!unexplained || !hasWorked || runtime.setting.target.shared) return thrown;
  if (!lease.exit()) await sleep(clock, EXIT_MS);
  const exit = lease.exit();
  if (!exit || exit.en.startsWith("exited with code 0")) return thrown;
  const expected = say("the system to keep running", "被测系统保持运行");
  const received = say(`it ${exit.en.replace(/\.$/, "")}`, `进程${exit.zh.replace(/。$/, "")}`);
  return new Broken(breachOf(protocol, requirement, role, { expected, received }), true);
}
