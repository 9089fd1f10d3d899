import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { brokenLinksOf, linksOf, pagesUnder } from "./testing/links.ts";

const readmes = ["README.md", "README.zh-CN.md"];
const manual = pagesUnder("docs");
const linkedFrom = (page) => linksOf(page).map(({ path }) => path);

test("every relative link and anchor resolves", () => {
  expect([...readmes, ...manual, ...pagesUnder("examples")].flatMap(brokenLinksOf)).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = linkedFrom("README.md");
  expect(manual.filter((page) => !linked.includes(page))).toEqual([]);
});

test.each(pagesUnder("docs/zh"))("%s and its English page link to each other", (chinese) => {
  const english = join("docs", basename(chinese));
  expect(linkedFrom(chinese)).toContain(english);
  expect(linkedFrom(english)).toContain(chinese);
});
