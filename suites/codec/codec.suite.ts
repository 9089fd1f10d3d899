/** The cases of `gatecert vectors` and `gatecert fuzz`, for `npx vitest run suites/codec`. */
import { afterAll, assert, describe, test } from "vitest";
import { SetupError } from "../../harness/base/errors.ts";
import { say } from "../../harness/base/wording.ts";
import { fuzzPlan, vectorsPlan } from "../../harness/fuzz/plans.ts";
import { openCodec, requirementResults, runPlanned } from "../../harness/fuzz/run.ts";
import { loadWire, protocolNames } from "../../harness/protocols/protocols.ts";
import type {} from "../../harness/report/vitest-reporter.ts";
import { Tail } from "../../harness/sut/tail.ts";

const setting = (name: string): string | undefined => process.env[`GATECERT_${name}`]?.trim() || undefined;
const [protocol, codec, seed] = [setting("PROTOCOL"), setting("CODEC"), Number(setting("SEED") ?? 1)];
if (codec && !protocol)
  throw new SetupError(say("GATECERT_CODEC needs GATECERT_PROTOCOL.", "GATECERT_CODEC 须与 GATECERT_PROTOCOL 同用。"));
if (!Number.isSafeInteger(seed))
  throw new SetupError(say("GATECERT_SEED must be a whole number.", "GATECERT_SEED 应为整数。"));

for (const wire of await Promise.all((protocol ? [protocol] : protocolNames).map((name) => loadWire(name)))) {
  const tested = await openCodec({ wire, codec }, new Tail());
  afterAll(() => tested.adapter.stop());

  for (const plan of [vectorsPlan(wire, { codec, lang: "en" }), fuzzPlan(wire, { codec, seed, lang: "en" })]) {
    describe(`${wire.name} ${plan.command}`, () => {
      const requirements = requirementResults(plan, []);
      for (const planned of plan.cases) {
        // Every wait on the codec has a deadline of its own.
        test(planned.id, { timeout: 0 }, async ({ task, skip }) => {
          const result = await runPlanned(tested, plan, planned);
          task.meta.gatecert = { result, protocol: wire.name, role: "codec", language: "en", requirements };
          const { status, reason, rerun, breaches } = result;
          if (status === "not-run" || status === "not-applicable") skip(reason);
          if (status === "error") throw new Error(reason);
          if (status === "failed") assert.fail([reason, breaches[0]?.hint, rerun].filter(Boolean).join("\n"));
        });
      }
    });
  }
}
