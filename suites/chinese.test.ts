/** A whole report in Chinese. The matrix holds the breaches and reasons of every fault to the same test. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { englishIn } from "../harness/base/testing/wording.ts";
import { phrase, say } from "../harness/base/wording.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { summary } from "../harness/report/summary.ts";
import { allureFiles } from "../harness/report/testing/allure-folder.ts";
import { madeUpRun, scratch } from "../harness/report/testing/made-up-run.ts";
import { writeReport, writeResults, writeTranscript } from "../harness/report/write.ts";
import { judged } from "../harness/runner/outcome.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

function textsIn(json) {
  return typeof json === "string" ? [json] : Object.values(json ?? {}).flatMap(textsIn);
}

const withoutMarkup = (text) => text.replace(/<(script|style)[^]*?<\/\1>|<[^>]*>/g, "\n").replaceAll("&#34;", '"');

test("a phrase keeps a space around Latin text only", () => {
  const wanted = (part) => phrase("wanted {0} here", "应为 {0} 才对", part);
  expect(wanted(say("spaces", "空格"))).toEqual({ en: "wanted spaces here", zh: "应为空格才对" });
  expect(wanted("{0} $&").zh).toBe("应为 {0} $& 才对");
});

test("the test for English finds a sentence, and passes over names and a peer's text", () => {
  expect(englishIn("实际：none within 5 s, only the connection closed")).toEqual(["s, only the connection closed"]);
  expect(englishIn("期望：[object Object]")).toEqual(["[object Object]"]);
  expect(englishIn('Logout，Text "Already Login, try again"，OrdRejReason SetID ReportIndex')).toEqual([]);
});

test("the console, JUnit and the page of a faulty gateway hold no English sentence", async () => {
  const protocol = await loadProtocol("sse-bond");
  const { mutation } = faultsOf(protocol, "gateway").find(({ breaks }) => breaks === "field.text");
  const suite = suites.gateway(protocol);
  const chosen = suite.filter(({ id, heavy }) => !heavy && /^(session\.logon|platform|orders\.cancel)/.test(id));
  const records = await inMemory(protocol, "gateway", { mutation, driven: false, language: "zh" }).runCases(chosen);

  const dir = scratch();
  const head = { protocol: protocol.name, startedAt: 0 };
  const results = records.map(({ result, transcript }) => ({
    ...result,
    transcript: writeTranscript(dir, result.id, head, transcript),
  }));
  const found = judged(suite, protocol, { role: "gateway", strict: false }, results);
  const run = madeUpRun({ ...found, protocol: protocol.name, language: "zh", target: "127.0.0.1:9000" });
  writeResults(dir, run);
  const page = readFileSync(await writeReport(dir, [{ run, dir }]), "utf8");
  const junit = readFileSync(join(dir, "junit.xml"), "utf8");
  const shown = [
    summary(run, false),
    withoutMarkup(page),
    withoutMarkup(junit),
    ...[...junit.matchAll(/message="([^"]*)"/g)].map(([, message]) => withoutMarkup(message)),
    ...Object.entries(allureFiles(dir)).flatMap(([name, text]) =>
      (name.endsWith(".json") ? textsIn(JSON.parse(text)) : [text]).map(withoutMarkup),
    ),
  ];

  expect(run.verdict).toBe("failed");
  expect(shown[0]).toContain("以 NUL 填充");
  expect([...new Set(shown.flatMap(englishIn))]).toEqual([]);
});
