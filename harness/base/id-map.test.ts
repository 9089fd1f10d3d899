import fc from "fast-check";
import { expect, test } from "vitest";
import { hashText } from "./hash-index.ts";
import { IdMap } from "./id-map.ts";

const COLLIDING = ["costarring", "liquid"];

test("it holds what a Map would, even under ids of one hash", () => {
  expect(hashText(COLLIDING[0]!)).toBe(hashText(COLLIDING[1]!));
  const id = fc.oneof(fc.constantFrom(...COLLIDING), fc.nat(40).map(String));
  const steps = fc.array(fc.tuple(id, fc.option(fc.nat())), { minLength: 60, maxLength: 120 });
  const property = fc.property(steps, (steps) => {
    const [ids, map] = [new IdMap<number>(), new Map<string, number>()];
    for (const [id, value] of steps) {
      if (value === null) expect(ids.delete(id)).toBe(map.delete(id));
      else for (const each of [ids, map]) each.set(id, value);
    }
    expect(steps.map(([id]) => [ids.has(id), ids.get(id)])).toEqual(steps.map(([id]) => [map.has(id), map.get(id)]));
    expect(ids.values().sort()).toEqual([...map.values()].sort());
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
