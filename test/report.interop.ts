import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { HOSTILE, madeUpRun, scratch, writeEvidence } from "../harness/report/testing/made-up-run.ts";
import { writeReport } from "../harness/report/write.ts";
import type { RunResult } from "../harness/scenario/result.ts";

const FAILED = "orders.duplicate.after-reconnect";
let browser: Browser;

beforeAll(async () => {
  const candidates = (process.env["PATH"] ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = candidates.find(existsSync);
  if (!executablePath) throw new Error("chromium is not on PATH. On Debian: apt-get install chromium");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  browser = await chromium.launch({ executablePath, args });
}, 120_000);

afterAll(() => browser?.close(), 120_000);

/** Opens a report of these runs, and notes every request for anything else and every complaint of the browser. */
async function open(...runs: RunResult[]) {
  const dir = writeEvidence(scratch());
  const sources = runs.map((run) => ({ run, dir }));
  const url = pathToFileURL(await writeReport(dir, sources)).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true });
  onTestFinished(() => page.close());
  const trouble: string[] = [];
  page.on("request", (request) => {
    if (request.url() !== url && !/^(data|blob):/.test(request.url())) trouble.push(request.url());
  });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) trouble.push(message.text().slice(0, 200));
  });
  await page.goto(url);
  await page.getByTestId("tree-leaf").first().waitFor();
  return { page, trouble };
}

/** Set GATECERT_SCREENSHOTS to a folder to see what the browser saw. */
async function screenshot(page: Page, name: string) {
  const folder = process.env["GATECERT_SCREENSHOTS"];
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}

describe.each([
  {
    language: "en",
    verdict: "failed",
    rule: "already used that day",
    attachments: ["Transcript", "Log of the system"],
  },
  { language: "zh", verdict: "未通过", rule: "重复订单须被拒绝", attachments: ["报文记录", "被测系统日志"] },
] as const)("the report in $language", ({ language, verdict, rule, attachments }) => {
  test("opens with the verdict, leads to the evidence, stays offline and shows a peer's markup as text", async () => {
    const { page, trouble } = await open(madeUpRun({ language, target: HOSTILE }));
    const overview = page.locator("#gatecert");
    const badge = overview.locator("header .badge");
    expect(await badge.textContent()).toBe(verdict);
    expect((await badge.boundingBox())!.y).toSatisfy((y: number) => y > 0 && y < 300);
    expect(await page.getByTestId("tree-section-title").allTextContents()).toEqual(
      expect.arrayContaining(["orders", "session"]),
    );
    expect(await overview.innerText()).toContain(rule);
    expect(await overview.innerText()).toContain(HOSTILE);
    await screenshot(page, `opening-${language}`);

    await page.setViewportSize({ width: 1280, height: 1400 });
    await overview.getByRole("link", { name: FAILED }).first().click();
    const description = page.getByTestId("test-result-description-frame").contentFrame();
    await description.locator("mark").first().waitFor();
    expect((await description.locator("mark").allTextContents()).join()).toBe(
      "4b 33 46 30 30 30 30 30,K3F00000,30 37,07",
    );
    expect(await description.locator("body").innerText()).toContain(HOSTILE);
    expect(await description.locator("img").evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(760);
    expect(await overview.isVisible()).toBe(false);
    await screenshot(page, `failure-${language}`);

    for (const [index, name] of attachments.entries()) {
      await page.locator("#app").getByText(name).first().click();
      await page.locator("#app pre", { hasText: HOSTILE }).nth(index).waitFor();
    }

    await page.locator("#gatecert-back").click();
    await badge.waitFor();
    for (const frame of page.frames()) expect(await frame.locator("img[src=x]").count()).toBe(0);
    expect(await page.evaluate(() => "hacked" in window)).toBe(false);
    expect(trouble).toEqual([]);
  });
});

test("several runs each keep their verdict and their cases, even two of one protocol and role", async () => {
  const { cases, requirements } = madeUpRun();
  const good = madeUpRun({
    verdict: "certified",
    reason: undefined,
    cases: cases.slice(0, 2),
    requirements: requirements.slice(0, 1),
  });
  const faulty = madeUpRun({ label: { en: "faulty on purpose", zh: "故意注入故障" } });
  const { page, trouble } = await open(good, faulty, good);
  expect(await page.locator("#gatecert .index li").allTextContents()).toEqual([
    "certified sse-bond gateway",
    "failed sse-bond gateway (faulty on purpose)",
    "certified sse-bond gateway #2",
  ]);
  expect(await page.getByTestId("metadata-item-total").innerText()).toMatch(/\b12\b/);
  expect(await page.getByTestId("tree-section-title").allTextContents()).toContain(
    "sse-bond gateway (faulty on purpose)",
  );
  await screenshot(page, "several");
  await page.getByTestId("tree-leaf").first().click();
  await page.locator("#gatecert-back").waitFor();
  expect(trouble).toEqual([]);
});
