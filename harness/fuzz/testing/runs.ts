import { loadWire } from "../../protocols/protocols.ts";
import { CodecUnderTest } from "../under-test.ts";
import { fuzzCases } from "../search/cases.ts";
import { inProcess, ownAnswer } from "../own-codec.ts";
import { runPlan } from "../run.ts";

/** Runs cases on our own codec, wrapped in a fault if one is given. The cases are those of `fuzz` unless given too. */
export async function runWrapped({
  protocol,
  fault = (request, right) => right(request),
  greeting,
  cases,
  signal,
  done,
  ...effort
}) {
  const wire = await loadWire(protocol);
  const right = (request) => ownAnswer(wire.codec, request);
  const tested = new CodecUnderTest(
    wire,
    inProcess((request) => fault(request, right, wire.codec), greeting),
    signal,
  );
  const plan = { command: "fuzz", wire, lang: "en", seed: 1, ...effort };
  return runPlan(tested, { ...plan, cases: cases?.(wire) ?? fuzzCases(wire, plan) }, done);
}

export function statuses({ cases }) {
  return Object.fromEntries(cases.map(({ id, status }) => [id, status]));
}
