import fc from "fast-check";
import { expect, test } from "vitest";
import { DayMap } from "./day-map.ts";
import { Fingerprints, hashText } from "../reports/fingerprint.ts";

test("it answers as a Map does, with values changed in place, however much is packed away", () => {
  const step = fc.tuple(fc.constantFrom("set", "change"), fc.integer({ min: 0, max: 60 }).map(String), fc.bigInt());
  const property = fc.property(fc.array(step, { minLength: 200, maxLength: 300 }), (steps) => {
    const maps = [new DayMap(3), new Map()];
    for (const [op, key, filled] of steps) {
      const [ours, plain] = maps.map((map) => map.get(key));
      expect(ours).toEqual(plain);
      if (op === "set") for (const map of maps) map.set(key, { filled });
      else if (plain) ours.filled = plain.filled = filled;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test("keys with one hash are told apart", () => {
  expect(hashText("costarring")).toBe(hashText("liquid"));
  const map = new DayMap(1);
  for (const key of ["costarring", "a", "b", "c"]) map.set(key, key);
  expect([map.get("liquid"), map.get("costarring")]).toEqual([undefined, "costarring"]);
});

test("a report is held to the first one at its index, wherever that lies", () => {
  const seen = new Fingerprints();
  for (const index of [1n, 255n, 256n, 2n ** 63n - 1n, 2n ** 63n - 2n]) {
    const sent = [5n, 5n, 6n, -5n, 5n + 2n ** 32n].map((Price) => seen.matches(index, { Price: Price + index }));
    expect(sent).toEqual([undefined, true, false, false, false]);
  }
});
