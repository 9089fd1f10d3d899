/** A case under `--driver manual`, where a failure may be a slip of the operator's. */
import { say, sentences, type Wording } from "../base/wording.ts";
import type { PlannedCase } from "../scenario/case.ts";
import { reasonOf } from "../scenario/reason.ts";
import type { CaseRecord, Run } from "../scenario/run.ts";
import type { ManualDriver } from "../sut/manual-driver.ts";

const AGAIN = say("The operator had it run again.", "操作员要求重试。");

/** What an always-on rule saw is never played away, and every play that was set aside stays in the result. */
export async function runOperated(run: Run, planned: PlannedCase, driver: ManualDriver): Promise<CaseRecord> {
  const setAside: Wording[] = [];
  for (;;) {
    driver.beginCase(planned.id);
    const record = await run.runCase(planned);
    const { result, brokeRule } = record;
    const failure = sentences(reasonOf(result));
    const retriable = ["failed", "warned", "not-run"].includes(result.status) && !brokeRule && !run.halted;
    if (retriable && (await Promise.race([driver.triesAgain(failure), run.stopped]))) {
      setAside.push(sentences(failure, AGAIN));
      continue;
    }
    if (setAside.length === 0) return record;
    const told = { setAside: setAside.map(({ en }) => en), setAsideZh: setAside.map(({ zh }) => zh) };
    return { ...record, result: { ...result, ...told } };
  }
}
