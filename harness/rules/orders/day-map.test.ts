import fc from "fast-check";
import { expect, test } from "vitest";
import { hashText } from "../../base/hash-index.ts";
import { Fingerprints } from "../reports/fingerprint.ts";
import { DayMap } from "./day-map.ts";

const TINY = { open: 1, block: 2, plainBlocks: 2 };
const packing = {
  write(row, { filled, id }) {
    row.bigint(filled);
    row.text(id);
  },
  read: (row) => ({ filled: row.bigint(), id: row.text() }),
};

test("it answers as a Map does, with values changed in place, however much is packed away", () => {
  const filled = fc.option(fc.oneof(fc.bigInt(), fc.bigInt(-3n, 3n), fc.constant(2n ** 31n)), { nil: undefined });
  const id = fc.option(fc.string({ unit: "binary" }), { nil: undefined });
  const step = fc.tuple(fc.constantFrom("set", "change"), fc.integer({ min: 0, max: 60 }).map(String), filled, id);
  const property = fc.property(fc.array(step, { minLength: 200, maxLength: 300 }), (steps) => {
    const maps = [new DayMap(packing, TINY), new Map()];
    for (const [op, key, filled, id] of steps) {
      const [ours, plain] = maps.map((map) => map.get(key));
      expect(ours).toEqual(plain);
      if (op === "set") for (const map of maps) map.set(key, { filled, id });
      else if (plain) ours.filled = plain.filled = filled;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test("keys with one hash are told apart", () => {
  expect(hashText("costarring")).toBe(hashText("liquid"));
  const map = new DayMap(packing, TINY);
  for (const id of ["costarring", ..."abcdefghij"]) map.set(id, { id });
  expect([map.get("liquid")?.id, map.get("costarring")?.id]).toEqual([undefined, "costarring"]);
});

test("a block may be of any size", () => {
  const map = new DayMap(packing, TINY);
  const id = "x".repeat(100_000);
  for (const key of "abcdefghij") map.set(key, { id: key + id });
  expect(map.get("b").id).toBe(`b${id}`);
});

test("a report is held to the first one at its index, wherever that lies", () => {
  const seen = new Fingerprints();
  for (const index of [1n, 255n, 256n, 2n ** 63n - 1n, 2n ** 63n - 2n]) {
    const sent = [5n, 5n, 6n, -5n, 5n + 2n ** 32n].map((Price) => seen.matches(index, { Price: Price + index }));
    expect(sent).toEqual([undefined, true, false, false, false]);
  }
});
