import { expect, test } from "vitest";
import { version } from "../base/package.ts";
import { profileDigest } from "./job.ts";
import { labelOf, resumed, withEarlier } from "./resume.ts";

const common = { protocol: "sse-bond", edition: "1.93", role: "oms", target: "127.0.0.1:9000", seed: 1, strict: false };
const job = { ...common, profile: {}, out: "out", cases: ["a", "b", "c"] };
const cases = Object.entries({ a: "passed", b: "failed", c: "not-run" }).map(([id, status]) => ({ id, status }));
const earlier = { ...common, command: "certify", gatecert: version, profile: profileDigest(job), cases };

test("only what failed or did not run is played again", () => {
  expect(resumed(job, earlier).cases).toEqual(["b", "c"]);
});

test.each(["target", "profile", "edition", "gatecert"])("a part with another %s is refused", (name) => {
  expect(() => resumed(job, { ...earlier, [name]: "other" })).toThrow(/cannot be resumed.*"other"/);
});

test("a failure stands until its case is played again, and is then still told", () => {
  const again = resumed(job, earlier);
  const statuses = (status) => withEarlier(again, [{ id: "b", status }]).map((one) => one.status);
  expect(statuses("not-run")).toEqual(["passed", "failed", "not-run"]);
  expect(statuses("passed")).toEqual(["passed", "passed", "not-run"]);
  const parts = [...again.earlier.parts, { failed: [] }];
  expect(labelOf(parts, [{ id: "b", status: "passed" }]).en).toMatch(/2 parts; 1 of its cases failed/);
});
