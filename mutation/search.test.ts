import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { suites } from "../suites/index.ts";
import { Catches } from "./catches.ts";
import { Progress } from "./progress.ts";
import { Search, survey } from "./search.ts";

const protocol = await loadProtocol("sse-auction", "0.57");
const names = ["a", "b", "c", "d", "e", "f", "g", "h"];

/** Searches one heavy case, which `fails` on some sets of mutants. Returns the catches, and the sets that played. */
async function search(fails, { reaches = () => names, idle = [], progress = new Progress(), alone = false } = {}) {
  const plays = [];
  const mutator = {
    mutate(_, on) {
      plays.push(on);
      return { mutation: (parts) => parts, reached: () => new Set(reaches(on)), idle: () => new Set(idle) };
    },
  };
  const run = async () => {
    if (fails(plays.at(-1))) throw new Error("wrong");
  };
  const planned = { ...suites.gateway(protocol)[0], heavy: true, run };
  const subject = { protocol, role: "gateway", mutator };
  const catches = new Catches();
  const searching = new Search(subject, catches, () => false, progress);
  const surveyed = await survey(subject, [planned], progress);
  await searching.run(surveyed, names);
  if (alone) await searching.runAlone(surveyed, names);
  return { caught: names.filter((name) => catches.has(name)), plays };
}

test("of a group that is caught, only those that are caught alone count", async () => {
  const fails = (on) => on.includes("c") || on.includes("h") || (on.includes("a") && on.includes("f"));
  expect((await search(fails)).caught).toEqual(["c", "h"]);
});

test("a mutant that another kept from being reached plays again", async () => {
  const reaches = (on) => names.filter((name) => name !== "b" || !on.includes("a"));
  expect((await search((on) => on.includes("b") && !on.includes("a"), { reaches })).caught).toEqual(["b"]);
});

test("a mutant whose fault another undoes is caught when it plays alone", async () => {
  const fails = (on) => on.includes("b") && !on.includes("a");
  expect((await search(fails)).caught).toEqual([]);
  expect((await search(fails, { alone: true })).caught).toEqual(["b"]);
});

test("a mutant does not play a case in which it is idle", async () => {
  expect((await search(() => false, { idle: names.slice(2) })).plays).toEqual([[], ["a", "b"]]);
});

test("a later run of the same build plays nothing again, and one of another build plays it all", async () => {
  const folder = mkdtempSync(join(tmpdir(), "progress-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "progress.jsonl");
  const playsOf = async (build) => (await search(() => false, { progress: new Progress({ path, build }) })).plays;

  expect(await playsOf("one")).toEqual([[], names]);
  appendFileSync(path, '{"key":"cut o');
  expect(await playsOf("one")).toEqual([]);
  expect(await playsOf("two")).toEqual([[], names]);
});
