/** Runs a user's steps against their system, under the rules that watch our own cases. */
import { AssertionError } from "node:assert";
import { localeLanguage, WordedError, type Language } from "../base/wording.ts";
import { RealClock } from "../link/clock.ts";
import { breachRows, ruleRows, showRows } from "../report/explain.ts";
import { speaker } from "../report/words.ts";
import type { Breach } from "../rules/breach.ts";
import { requirementsOf } from "../rules/requirements.ts";
import { Broken } from "../scenario/outcomes.ts";
import { cleanUp } from "../scenario/clean-up.ts";
import { CaseRuntime } from "../scenario/runtime.ts";
import { requirementOf } from "../scenario/user-case.ts";
import { OrderIds } from "../simulator/ids.ts";
import type { Role } from "../wire/schema.ts";
import { attachEvidence, secretsIn } from "./evidence.ts";
import { checkOptions, protocolAndProfile, type MockOptions } from "./options.ts";
import { gatewaySteps, omsSteps, type GatewaySteps, type OmsSteps } from "./steps.ts";
import { openSystem } from "./system.ts";

type Test<Steps, Result> = (steps: Steps & { readonly port: number }) => Result | Promise<Result>;

/** Plays the gateway, on `port`, to an OMS. Rejects if a step fails, or if the OMS breaks a rule on the way. */
export function mockGateway<Result>(options: MockOptions, test: Test<OmsSteps, Result>): Promise<Result> {
  return mock("oms", options, (runtime, port) => test({ ...omsSteps(runtime), port }));
}

/** Plays the OMS to a gateway that listens on `port`. Rejects as `mockGateway` does. */
export function mockOms<Result>(options: MockOptions, test: Test<GatewaySteps, Result>): Promise<Result> {
  return mock("gateway", options, (runtime, port) => test({ ...gatewaySteps(runtime), port }));
}

/** Shared, so that ids are new across tests of one long-lived system. */
let shared: { readonly clock: RealClock; readonly ids: OrderIds } | undefined;

async function mock<Result>(
  role: Role,
  options: MockOptions,
  test: (runtime: CaseRuntime, port: number) => Result | Promise<Result>,
): Promise<Result> {
  checkOptions(options);
  const { protocol, profile } = await protocolAndProfile(options);
  shared ??= { clock: new RealClock(), ids: new OrderIds(Date.now()) };
  const { clock, ids } = shared;
  const { target, port } = await openSystem(options, { protocol, role, profile, clock });
  const requirement = requirementOf({ role, name: "test", title: "" });
  const runtime = new CaseRuntime({ protocol, role, profile, clock, target, seed: 1 }, requirement, ids, new Map());

  const perform = async (): Promise<Result> => {
    await runtime.lease.start?.();
    return test(runtime, port);
  };
  const [outcome] = await Promise.allSettled([Promise.race([perform(), runtime.aborted])]);
  const log = await cleanUp(runtime);
  await target.close();

  const language = options.lang ?? localeLanguage();
  const thrown: unknown = outcome.status === "rejected" ? outcome.reason : undefined;
  const breaches = runtime.judge.breaches.filter(({ level }) => level === "must" || options.strict);
  if (thrown instanceof Broken) breaches.push(thrown.breach);
  await attachEvidence(runtime, breaches, log, language);

  if (thrown instanceof WordedError) thrown.message = thrown.wording[language];
  // The user's own assertion, or whatever else stopped the test, goes back to them as it is.
  if (outcome.status === "rejected" && !(thrown instanceof Broken)) throw thrown;
  if (outcome.status === "rejected" || breaches.length > 0) throw failure(runtime, breaches, language, thrown);
  return outcome.value;
}

function failure(runtime: CaseRuntime, breaches: readonly Breach[], language: Language, thrown: unknown): Error {
  const say = speaker(language);
  const requirements = requirementsOf(runtime.protocol, runtime.role);
  const blocks = breaches.map((breach) => {
    const rule = breach.requirement === runtime.requirement.id ? [] : ruleRows(breach.requirement, requirements, say);
    return [breach.requirement, ...showRows([...rule, ...breachRows(breach, say)], say, breach)].join("\n");
  });
  const error = new AssertionError({ message: secretsIn(runtime).mask(blocks.join("\n\n")) });
  // Neither is set, and a test runner would show them as a difference.
  Reflect.deleteProperty(error, "actual");
  Reflect.deleteProperty(error, "expected");
  // The step's stack leads to the user's line.
  const frames = thrown instanceof Error ? thrown.stack?.split("\n").filter((line) => /^\s+at /.test(line)) : undefined;
  if (frames) error.stack = [`${error.name}: ${error.message}`, ...frames].join("\n");
  return error;
}
