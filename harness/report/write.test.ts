import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SetupError } from "../base/errors.ts";
import type { RunResult } from "../scenario/result.ts";
import { certificateOf } from "../settings/certificate.ts";
import { Settings } from "../settings/settings.ts";
import { PAGE_MARK, replaceFile } from "./files.ts";
import { allureFiles, allureResults } from "./testing/allure-folder.ts";
import { breach, frame, madeUpCase, madeUpRun, numbered, scratch, writeEvidence } from "./testing/made-up-run.ts";
import { writeReport, writeResults } from "./write.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

function junitOf(run: RunResult) {
  const dir = scratch();
  writeResults(dir, run);
  return read(dir, "junit.xml");
}

describe("writeResults", () => {
  test("JUnit counts each status, keeps reasons and escapes a peer's text", () => {
    const xml = junitOf(madeUpRun({ target: "a\0&b" }));
    expect(xml).toContain('tests="8" failures="1" errors="1" time="21.400" skipped="3"');
    expect(xml).toContain('<testsuites name="gatecert" tests="8" failures="1" errors="1" time="21.400">');
    expect(xml).toContain('<skipped message="not run: It needs a driver that can close the day."/>');
    expect(xml).toContain("<system-out>warned: Logout had no Text.");
    expect(xml).toContain('value="a\\x00&#38;b"');
    expect(xml).not.toContain("<script");
  });

  test("JUnit is not green when the run is spoilt outside any case", () => {
    expect(junitOf(madeUpRun({ verdict: "error", cases: [] }))).toContain('errors="1"');
    expect(junitOf(madeUpRun({ cases: [madeUpCase("a.b")], staleBaseline: ["a.b"] }))).toContain('failures="1"');
  });

  test("JUnit keeps the cases of gathered runs apart", () => {
    const cases = ["sse-bond", "szse-step"].map((protocol) => madeUpCase("a.b", { protocol, role: "oms" }));
    expect(junitOf(madeUpRun({ verdict: "incomplete", cases })).match(/(?<=classname=")[^"]+/g)).toEqual([
      "sse-bond.oms.a",
      "szse-step.oms.a",
    ]);
  });

  test("an earlier run's page does not stay beside a new result", () => {
    const dir = scratch();
    replaceFile(join(dir, "report/index.html"), `${PAGE_MARK}Certified`, PAGE_MARK);
    writeResults(dir, madeUpRun());
    expect(readdirSync(join(dir, "report"))).toEqual([]);
  });

  test("it replaces its own files, and keeps someone else's", () => {
    const dir = scratch();
    writeFileSync(join(dir, "junit.xml"), "mine");
    writeResults(dir, madeUpRun());
    writeResults(dir, madeUpRun());
    expect(readdirSync(dir).sort()).toEqual(["junit.xml", "junit.xml.kept-1", "result.json"]);
    expect(read(dir, "junit.xml.kept-1")).toBe("mine");
  });

  test("a folder that cannot be made is the user's to mend", () => {
    const file = join(scratch(), "file");
    writeFileSync(file, "");
    expect(() => writeResults(join(file, "out"), madeUpRun())).toThrow(SetupError);
  });
});

describe("writeReport", () => {
  test("every status keeps its reason and can be told from a pass", async () => {
    const dir = writeEvidence(scratch());
    await writeReport(dir, [{ run: madeUpRun(), dir }]);
    const told = allureResults(dir).map((result) => `${result.name}|${result.status}|${result.statusDetails.message}`);
    expect(told).toEqual(
      expect.arrayContaining([
        "session.logon.accepted · A valid Logon is answered.|passed|undefined",
        "session.logout.text (warned) · Logout says why.|undefined|Logout had no Text.",
        "orders.margin.buy (not applicable) · A margin order carries its tag.|skipped|The profile declares no margin trading.",
        "platform.close.ends-streams (not run) · No order is taken after the close.|skipped|It needs a driver that can close the day.",
        "recovery.restart.resumes (error)|broken|The system did not start again.",
      ]),
    );
  });

  test("a certificate opens on what was ruled out, even under a requirement that is proven", async () => {
    const dir = writeEvidence(scratch());
    const ruledOut = { status: "not-applicable", reason: "The profile leaves this business out." } as const;
    const cases = [madeUpCase("session.logon.a"), madeUpCase("session.logon.b", ruledOut)];
    const run = madeUpRun({ verdict: "certified", language: "zh", cases, requirements: [] });
    const [fold] = /<details[^]*?<\/details>/.exec(
      read(await writeReport(dir, [{ run, dir }])).split('id="gatecert"')[1],
    );
    expect(fold).toMatch(/ open>.*不适用的用例.*配置文件未包含该业务。.*>session\.logon\.b</);
  });

  test("the page names who signs for what, as text, and gives China time", async () => {
    const dir = writeEvidence(scratch());
    const certificate = certificateOf(new Settings({ firm: "甲<b>" }, [{ tester: "乙" }]), { firm: "x", system: "丙" });
    const page = read(await writeReport(dir, [{ run: madeUpRun({ certificate }), dir }]));
    expect(page.match(/(?<=<dt>(Firm|System|Tester|Started, in China time)<\/dt><dd>)[^<]*/g)).toEqual([
      "甲&#60;b&#62;",
      "丙",
      "乙",
      "2026-01-05 09:30:00",
    ]);
  });

  test("a pass does not hide the play that was set aside", async () => {
    const dir = writeEvidence(scratch());
    const cases = [madeUpCase("a.b", { setAside: ["Expected a Logon; received none."] })];
    const page = read(await writeReport(dir, [{ run: madeUpRun({ cases }), dir }]));
    expect(/run again.*?<\/details>/.exec(page)?.[0]).toContain("Expected a Logon; received none.");
  });

  test("a second run leaves nothing of the first, and all that is not gatecert's", async () => {
    const dir = writeEvidence(scratch());
    mkdirSync(join(dir, "allure-results"));
    writeFileSync(join(dir, "allure-results/other-result.json"), '{"name":"other"}');
    await writeReport(dir, [{ run: madeUpRun(), dir }]);
    await writeReport(dir, [{ run: madeUpRun({ cases: [madeUpCase("a.b")] }), dir }]);
    expect(allureResults(dir).map(({ name }) => name)).toEqual(["a.b", "other"]);
    expect(Object.keys(allureFiles(dir))).toHaveLength(4);
    expect(readdirSync(join(dir, "report"))).toEqual(["index.html"]);
  });

  test("nothing names the install path or the analytics", async () => {
    const dir = writeEvidence(scratch());
    const target = `${process.execPath} ${join(import.meta.dirname, "../../bin/gatecert.js")} simulate`;
    const cases = [madeUpCase("a.b", { status: "failed", rerun: target, reason: target })];
    const page = read(await writeReport(dir, [{ run: madeUpRun({ target, cases }), dir }]));
    for (const text of [page, Object.values(allureFiles(dir)).join()]) {
      expect(text.match(/\S+ \S+gatecert\.js simulate/)?.[0]).toMatch(/node …\/bin\/gatecert.js simulate$/);
      expect(text.includes(join(import.meta.dirname, "../../"))).toBe(false);
    }
    expect(page.includes("googletagmanager")).toBe(false);
  });

  test("a long transcript is shortened around the fault, and says so", async () => {
    const entries = numbered(Array.from({ length: 4000 }, (_, n) => frame("oms", n < 100 ? "Heartbeat" : `M${n + 1}`)));
    const dir = writeEvidence(scratch(), entries);
    const cases = [madeUpCase("a.b", { status: "failed", log: undefined, breaches: [{ ...breach, entry: 2000 }] })];
    await writeReport(dir, [{ run: madeUpRun({ cases }), dir }]);
    const [{ descriptionHtml, attachments }] = allureResults(dir);
    const listing = allureFiles(dir)[attachments[0].source]!;
    expect(listing).toMatch(/^Shortened for this page. The whole is in transcripts\/case.jsonl/);
    expect(listing).toMatch(/1946 entries left out[^]*✗2000 .* M2000[^]*1949 entries left out/);
    const svg = Buffer.from(/base64,([^"]+)/.exec(descriptionHtml)![1]!, "base64").toString();
    expect(svg).toMatch(/100 heartbeats[^]*✗ M2000[^]*M4000/);
    expect(Number(/height="(\d+)"/.exec(svg)![1])).toBeLessThan(1500);
  });

  test("evidence that is lost, damaged or outside the run's folder is named, and not shown", async () => {
    const outer = writeEvidence(scratch());
    const dir = join(outer, "run");
    mkdirSync(dir);
    writeFileSync(join(dir, "damaged"), "{}");
    const cases = [madeUpCase("a.lost"), madeUpCase("a.damaged", { transcript: "damaged", log: "../logs/case.log" })];
    await writeReport(dir, [{ run: madeUpRun({ cases }), dir }]);
    const text = Object.values(allureFiles(dir)).join();
    expect(text).toContain("Cannot read transcripts/case.jsonl: no such file");
    expect(text).toContain("Cannot read damaged: it is not a transcript");
    expect(text).toContain("Cannot read ../logs/case.log: it is not a file of that run");
    expect(text).not.toContain("listening");
  });
});
