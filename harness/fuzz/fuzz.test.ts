import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { SOAK } from "../base/testing/soak.ts";
import { loadWire, protocolNames } from "../protocols/protocols.ts";
import { fuzzPlan, vectorsPlan } from "./plans.ts";
import { robustness } from "./testing/robustness.ts";
import { runWrapped, statuses } from "./testing/runs.ts";
import { zoo } from "./testing/zoo.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-fuzz-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const newFolder = () => join(mkdtempSync(join(scratch, "run-")), "corpus");
const faulty = (name) => zoo.find((each) => each.name === name);
const golden = (wire) => vectorsPlan(wire, { codec: "wrapped" }).cases;
const passedIn = (run) => run.cases.filter(({ status }) => status === "passed").map(({ id }) => id);

describe.each(protocolNames)("our %s codec", (protocol) => {
  test("passes every property, and every vector as another's codec would be asked to", async () => {
    const corpus = newFolder();
    for (const run of [
      await runWrapped({ protocol, runs: SOAK ? 100 : 10, corpus }),
      await runWrapped({ protocol, cases: golden }),
    ]) {
      expect(run.cases.filter(({ status }) => status !== "passed" && status !== "not-applicable")).toEqual([]);
      expect(run).toMatchObject({ verdict: "certified", label: undefined });
    }
    expect(existsSync(corpus)).toBe(false);
  });

  test("withstands damaged frames", async () =>
    fc.assert(robustness(await loadWire(protocol)), { seed: 1, numRuns: 200 }));
});

describe("a verdict", () => {
  test.each([{ error: "no" }, { ignored: true }, {}])(
    "passes no case of a codec that always answers %j",
    async (answer) => {
      for (const cases of [undefined, golden]) {
        const run = await runWrapped({ protocol: "sse-auction", fault: () => answer, runs: 1, cases });
        expect([run.verdict, passedIn(run)]).toEqual(["failed", []]);
      }
    },
  );

  test.each([
    [{}, /supports nothing/],
    [{ encode: [], decode: [], split: true }, /supports nothing/],
    [{ encode: ["NewOrderSingel"] }, /"NewOrderSingel", which is not .* Did it mean NewOrderSingle/],
  ])("is refused to a codec that declares %j", (greeting, message) =>
    expect(runWrapped({ protocol: "sse-bond", greeting })).rejects.toThrow(message),
  );

  test("rests on what the codec declares, and says so", async () => {
    const asked = new Set();
    const fault = (request, right) => {
      asked.add(`${request.op} ${request.message} ${request.msgType}`);
      return right(request);
    };
    const run = await runWrapped({ protocol: "sse-bond", greeting: { encode: ["Logon"] }, fault, runs: 20 });
    expect([...asked]).toEqual(["encode Logon 40"]);
    expect(passedIn(run)).toEqual(["codec.encode.valid", "codec.encode.unfit"]);
    expect(run.label.en).toBe("judged only on what it declares: encodes Logon; decodes nothing");
  });

  test.each([
    [{ encode: "oms" }, ["not-applicable", "passed"]],
    [{ decode: "oms" }, ["passed", "not-applicable"]],
    [{ decode: "oms", encode: "gateway" }, ["passed", "passed"]],
  ])("on the vectors proves only the directions of %j", async (greeting, wanted) => {
    const { requirements } = await runWrapped({ protocol: "sse-bond", greeting, cases: golden });
    expect(requirements.slice(0, 2)).toMatchObject([
      { id: "codec.decode", status: wanted[0] },
      { id: "codec.encode", status: wanted[1] },
    ]);
  });

  test("is incomplete for a decoder that does not split, or for part of the cases", async () => {
    for (const part of [{ greeting: { decode: "gateway" } }, { only: ["codec.refuse"] }]) {
      expect((await runWrapped({ protocol: "sse-bond", runs: 20, ...part })).verdict).toBe("incomplete");
    }
  });

  test("does not ask a gateway to ignore what only an OMS must", async () => {
    const greeting = { decode: "oms", encode: "gateway", split: true };
    const run = await runWrapped({ ...faulty("ignores MsgBodyLen when it decodes"), greeting, runs: 20 });
    expect([run.verdict, statuses(run)["codec.extension.fields"]]).toEqual(["certified", "not-applicable"]);
    expect(run.label.en).toMatch(/encodes what a gateway sends; decodes what an OMS sends$/);
  });

  test("allows a codec to refuse bad values, keep padding, and spell numbers its own way", async () => {
    const fault = (request, right) => {
      const answer = right(request);
      const text = JSON.stringify(answer.fields ?? request.fields ?? {});
      if (/"-\d/.test(text) || /"Side":"[^12 ]"/.test(text)) return { error: "a bad value" };
      const respelt = text.replace(/("Price":"\d+\.\d+?)0+"/, '$1"').replace(/("UserInfo":"[^"\\]*)"/, '$1  "');
      return answer.fields ? { ...answer, error: null, fields: { ...JSON.parse(respelt), MsgType: "any" } } : answer;
    };
    expect((await runWrapped({ protocol: "sse-bond", fault, runs: 200 })).verdict).toBe("certified");
  });

  test("allows a decoder to refuse a bad value that its encoder lets through", async () => {
    const fault = (request, right) => {
      const answer = right(request);
      return /"-\d/.test(JSON.stringify(answer.fields ?? {})) ? { error: "negative" } : answer;
    };
    expect(statuses(await runWrapped({ protocol: "sse-bond", fault, only: ["codec.round-trip"] }))).toEqual({
      "codec.round-trip": "passed",
    });
  });

  // Options 1.0, 4.3.1.2, 4.3.1.5, 4.4.1.10 and 4.4.2.1; SZSE's guide, 6.1.4.
  test.each([
    [
      "sse-options",
      (name, fields) => {
        const { Legs, Orders, MarginAmts } = fields.ReqStepText ?? fields.ExecRptStepText ?? fields.RespStepText ?? {};
        const sizes = name.startsWith("MultipleLeg") ? [1, 2, 3, 4] : [2];
        return sizes.includes((Legs ?? Orders ?? MarginAmts)?.length ?? 2);
      },
    ],
    [
      "szse-step",
      (_, { Sides }) =>
        !Sides || Sides.map(({ Parties }) => Parties.map((one) => one.PartyRole)).join() === "1,5,4001,17",
    ],
  ])("allows a codec for %s to hold groups to the document's sizes and roles", async (protocol, conforming) => {
    const fault = (request, right) => {
      const answer = right(request);
      const { message, fields } = request.op === "encode" ? request : answer;
      return !fields || conforming(message, fields) ? answer : { error: "a wrong group" };
    };
    const only = ["codec.decode.valid", "codec.encode.valid"];
    expect(passedIn(await runWrapped({ protocol, fault, only, runs: 300 }))).toEqual(only);
    expect((await runWrapped({ protocol, fault, cases: golden })).verdict).toBe("certified");
  });

  test("allows an options OMS to take a frame above 4K, and no gateway", async () => {
    const fault = (request, right) => {
      const answer = right(request);
      if (!/for a frame of 4096/.test(answer.error)) return answer;
      const waits = Number(/ is (\d+);/.exec(answer.error)[1]) < 2 ** 16;
      return waits ? { frames: answer.frames, message: "Heartbeat" } : answer;
    };
    for (const [decode, verdict] of [
      ["gateway", false],
      ["oms", true],
    ]) {
      for (const part of [{ only: ["codec.split.length"] }, { cases: golden, only: ["codec.vector.invalid.frame-"] }]) {
        const run = await runWrapped({ protocol: "sse-options", greeting: { decode, split: true }, fault, ...part });
        expect(run.verdict === "failed").toBe(verdict);
      }
    }
  });

  test.each([
    ["sse-auction", /Password|\./],
    ["szse-binary", /Unpartitioned/],
  ])("on the sides of %s leaves out an earlier edition's messages", async (protocol, earlier) => {
    const fault = (request, right) => (earlier.test(request.message) ? { error: "unknown" } : right(request));
    const given = { protocol, fault, runs: 1, only: ["codec.encode.valid"] };
    const run = await runWrapped({ ...given, greeting: { encode: ["oms", "gateway"] } });
    expect([run.cases[0].status, run.label.en]).toEqual(["passed", expect.stringContaining("the current edition")]);
    expect((await runWrapped(given)).verdict).toBe("failed");
  });

  test("does not let a field that can only warn hide a wrong quantity", async () => {
    const fault = (request, right) => {
      const answer = right(request);
      return { ...answer, fields: { ...answer.fields, TransactTime: "none", OrderQty: "0.07" } };
    };
    const greeting = { decode: ["NewOrder.CashAuction"] };
    const { cases } = await runWrapped({
      protocol: "szse-step",
      greeting,
      fault,
      runs: 1,
      only: ["codec.decode.valid"],
    });
    expect(cases[0]).toMatchObject({ status: "failed", breaches: { 0: { field: { path: "OrderQty" } } } });
  });

  test("only warns where a layout is unconfirmed, and still fails where it is not", async () => {
    const refusing =
      (...names) =>
      (request, right) =>
        names.includes(request.message) ? { error: "no" } : right(request);
    const [protocol, only, corpus] = ["szse-md-step", ["codec.encode.valid"], newFolder()];
    const warned = await runWrapped({ protocol, only, corpus, runs: 1, fault: refusing("Announcement") });
    expect([warned.cases[0].status, existsSync(corpus)]).toEqual(["warned", false]);
    const failed = await runWrapped({ protocol, only, runs: 1, fault: refusing("Announcement", "TickTrade") });
    expect(failed.cases[0]).toMatchObject({ status: "failed", reason: expect.stringContaining("TickTrade") });
  });
});

describe("a run", () => {
  test("asks the same questions for the same seed, and others for another", async () => {
    async function questions(seed) {
      const asked = [];
      await runWrapped({
        protocol: "sse-bond",
        seed,
        runs: 1,
        fault(request, right) {
          asked.push(request);
          return right(request);
        },
      });
      return JSON.stringify(asked);
    }
    const first = await questions(7);
    expect([(await questions(7)) === first, (await questions(8)) === first]).toEqual([true, false]);
  });

  test("keeps its finished cases when it is interrupted", async () => {
    const stop = new AbortController();
    const run = await runWrapped({ protocol: "sse-bond", runs: 1, signal: stop.signal, done: () => stop.abort() });
    expect([run.verdict, passedIn(run)]).toEqual(["incomplete", ["codec.decode.valid"]]);
    expect(run.cases.at(-1)).toMatchObject({ status: "not-run", reason: "The run was interrupted." });
  });

  test("by the clock says how many inputs replay it", async () => {
    const run = await runWrapped({ protocol: "sse-bond", time: 0.01, only: ["codec.round-trip"] });
    expect(run.cases[0].rerun).toMatch(
      /^gatecert fuzz --protocol sse-bond --edition 1.93 --seed 1 --only codec.round-trip --runs \d+$/,
    );
  });

  test("names the nearest cases to a misspelt one", () =>
    expect(runWrapped({ protocol: "sse-bond", only: ["codec.refuse.chekcsum"] })).rejects.toThrow(
      /nearest are codec.refuse.checksum/,
    ));
});

describe("a failure", () => {
  test("shrinks to the one value that matters, and marks its bytes", async () => {
    const corpus = newFolder();
    const fault = (request, right) => {
      const answer = right(request);
      return Number(answer.fields?.QSize) >= 1000 ? { ...answer, fields: { ...answer.fields, QSize: "0" } } : answer;
    };
    const { cases } = await runWrapped({
      protocol: "sse-auction",
      fault,
      corpus,
      only: ["codec.decode.valid"],
      runs: 200,
    });
    expect(cases[0].citation).toBe("SSE TDGW Binary (auction) 0.57, 4.2.1");
    expect(cases[0].breaches[0].field).toEqual({ path: "QSize", offset: 94, length: 4 });
    const [saved] = JSON.parse(readFileSync(join(corpus, readdirSync(corpus)[0]), "utf8")).vectors;
    expect(saved).toMatchObject({ origin: "found", message: "Logon", header: { MsgSeqNum: "0" } });
    expect(saved.fields).toMatchObject({ SenderCompID: "", TargetCompID: "", HeartBtInt: "0", QSize: "1000" });
  });

  test.each(zoo)(
    "of a codec that $name is saved, fails again, and passes once mended",
    async ({ protocol, fault, caughtBy }) => {
      const corpus = newFolder();
      await runWrapped({ protocol, fault, corpus, only: [caughtBy], stopsAtFailure: true });
      const cases = (wire) => fuzzPlan(wire, { corpus, codec: "wrapped", seed: 1 }).cases.slice(0, 1);
      const [again, mended] = [await runWrapped({ protocol, fault, cases }), await runWrapped({ protocol, cases })];
      expect(again.cases[0]).toMatchObject({ id: expect.stringMatching(/^codec\.found\./), status: "failed" });
      expect(mended.cases[0].status).toBe("passed");
    },
  );

  test("to refuse a value shows what the codec wrote in its place", async () => {
    const { cases } = await runWrapped({
      ...faulty("cuts text that is too long"),
      only: ["codec.encode.unfit"],
      runs: 100,
    });
    const [{ frame, field }] = cases[0].breaches;
    expect(frame.slice(2 * field.offset, 2 * (field.offset + field.length))).toBe("31".repeat(field.length));
  });

  test("is still reported where it cannot be saved", async () => {
    const corpus = newFolder();
    writeFileSync(corpus, "mine");
    const { cases } = await runWrapped({ ...faulty("pads with NUL"), corpus, only: ["codec.encode.valid"], runs: 1 });
    expect(cases[0]).toMatchObject({ status: "failed", reason: expect.stringContaining("not saved in") });
  });
});
