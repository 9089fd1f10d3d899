/** An audit finds again what the rules found live, and nothing that a recording's own faults put there. */
import fc from "fast-check";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { caseId } from "../harness/capture/audit/cases.ts";
import { pcap } from "../harness/capture/synthetic/pcap.ts";
import { audited, packetsOf, storedTranscript } from "../harness/capture/testing/audit.ts";
import { Judge } from "../harness/rules/judge.ts";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { catalogue } from "../harness/catalogue/index.ts";
import { requirementsOf } from "../harness/rules/requirements.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { opposite } from "../harness/wire/schema.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const protocols = await Promise.all(
  (SOAK ? protocolNames : ["sse-bond", "szse-md-step"]).map((name) => loadProtocol(name)),
);
const pairs = protocols.flatMap((protocol) => ["gateway", "oms"].map((role) => [protocol.name, role, protocol]));
const frameCount = ({ transcript }) => transcript.filter(({ event }) => event === "frame").length;

/** A recording's own clock may be wrong, so an audit does not hold a peer's times to it. */
const isAuditable = (requirement) => requirement !== "field.clock";

/** A generated day's transcript is too long to be kept whole. */
const isAuditedFault = ({ breaks, showsIn }) => catalogue[breaks].watched && isAuditable(breaks) && !showsIn;

/** The requirements that always-on rules found broken while something played. A case's own findings are not theirs. */
async function ruledDuring(runCases) {
  const spy = vi.spyOn(Judge.prototype, "breaches", "get");
  const [played] = await runCases();
  const judges = [...spy.mock.contexts];
  spy.mockRestore();
  return { ...played, ruled: judges.flatMap(({ breaches }) => breaches.map(({ requirement }) => requirement)) };
}

describe.each(pairs)("%s %s", (_, role, protocol) => {
  const cases = suites[role](protocol).filter(({ heavy }) => !heavy);
  const stored = ({ transcript }) => storedTranscript(protocol, transcript, opposite(role));
  const blamed = async (content, options) =>
    (await audited(protocol, content, options)).breaches
      .filter(({ side }) => side === role)
      .map(({ requirement, expected, received }) => `${requirement}: ${expected}; ${received}`);
  let clean;
  /** Clean runs that are short, and whose every byte is stored. */
  let whole;

  beforeAll(async () => {
    clean = (await inMemory(protocol, role).runCases(cases)).filter((played) => frameCount(played) > 0);
    whole = clean.filter(({ transcript }) => transcript.length < 200 && !transcript.some(isUnstored));
  }, 120_000);

  const isUnstored = ({ event }) => ["garbage", "pause"].includes(event);

  test("clean runs audit clean, and pass the rules that they put to the test", async () => {
    for (const played of clean) {
      const { id, exercised } = played.result;
      const { run, breaches } = await audited(protocol, stored(played));
      expect(breaches, id).toEqual([]);
      if (!whole.includes(played)) continue;
      const passed = run.cases.filter(({ status }) => status === "passed").map((result) => result.id);
      expect(passed.sort(), id).toEqual(exercised.map((requirement) => caseId(role, requirement)).sort());
    }
  });

  /** Cases that have shown a fault, which are the likeliest to show the next. */
  const telling = [];
  const refound = new Set();

  test.each(faultsOf(protocol, role).filter(isAuditedFault))(
    "fault: $name gives the findings that the rules gave live",
    async ({ mutation, breaks }) => {
      const { runCases } = inMemory(protocol, role, { mutation, strict: true });
      const own = suites[role](protocol).filter(({ requirement }) => requirement.id === breaks);
      for (const planned of new Set([...own, ...telling, ...cases])) {
        const played = await ruledDuring(() => runCases([planned]));
        if (!played.result.breaches.some(({ requirement }) => requirement === breaks)) continue;
        const { breaches } = await audited(protocol, stored(played));
        const found = new Set(breaches.map(({ requirement }) => requirement));
        expect([...found].filter(isAuditable).sort()).toEqual([...new Set(played.ruled)].filter(isAuditable).sort());
        for (const requirement of found) refound.add(requirement);
        if (!planned.heavy) telling.unshift(planned);
        return;
      }
      expect.fail("No case caught it.");
    },
  );

  test("every requirement that only a rule tests was found broken by some audit", () => {
    const watched = requirementsOf(protocol, role).filter(({ id, watched }) => {
      return watched && isAuditable(id) && !cases.some(({ requirement }) => requirement.id === id);
    });
    expect(watched.map(({ id }) => id).filter((id) => !refound.has(id))).toEqual([]);
  });

  test("captures of clean runs audit clean, whatever packets are lost", async () => {
    const losses = fc.array(fc.nat(), { maxLength: 4 });
    const property = fc.asyncProperty(fc.constantFrom(...whole), losses, fc.nat(12), async (played, lost, late) => {
      const packets = packetsOf(played.transcript, 100);
      const gone = new Set(lost.map((index) => index % packets.length));
      const kept = packets.filter((_, index) => !gone.has(index) && (late < 8 || index >= late));
      expect(await blamed(pcap(kept), { port: 9000 }).catch(noTraffic), played.result.id).toEqual([]);
    });
    await fc.assert(property, { seed: 6, numRuns: 60 });
  });

  test("clean runs audit clean in one direction, and as raw streams, interleaved or joined", async () => {
    for (const { transcript, result } of whole.filter((_, index) => index % 5 === 0)) {
      const bytes = (...sides) =>
        Buffer.from(transcript.flatMap(({ from, hex }) => (sides.includes(from) && hex) || []).join(""), "hex");
      const forms = {
        oneWay: pcap(packetsOf(transcript).filter(({ from }) => from === role)),
        omsFirst: Buffer.concat([bytes("oms"), bytes("gateway")]),
        gatewayFirst: Buffer.concat([bytes("gateway"), bytes("oms")]),
        interleaved: bytes("oms", "gateway"),
      };
      for (const [form, content] of Object.entries(forms)) {
        expect.soft(await blamed(content).catch(noTraffic), `${result.id} ${form}`).toEqual([]);
      }
    }
  });
});

function noTraffic(error) {
  expect(error.message).toMatch(/holds no .* frame/);
  return [];
}
