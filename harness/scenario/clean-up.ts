import type { CaseRuntime } from "./runtime.ts";

/** Returns what the system printed. A step that fails here spoils nothing: the case has had its answer. */
export async function cleanUp(runtime: CaseRuntime): Promise<string> {
  for (let step = runtime.cleanUps.pop(); step; step = runtime.cleanUps.pop()) {
    await Promise.race([Promise.resolve().then(step), runtime.aborted]).catch(() => undefined);
  }
  runtime.abort(new Error("The case is over"));
  return runtime.lease.release();
}
