import fc from "fast-check";
import { expect, test } from "vitest";
import { merged } from "./merged.ts";

const key = fc.oneof(fc.constantFrom("a", "b", "1", "__proto__", '"}; throw 1; //', "\u2028"), fc.string());
const object = fc.array(fc.tuple(key, fc.option(fc.jsonValue({ maxDepth: 1 }), { nil: undefined })), { maxLength: 4 });

test("it is a spread, whatever the keys", () => {
  const property = fc.property(object.map(Object.fromEntries), object.map(Object.fromEntries), (first, second) => {
    const result = merged(first, second);
    expect(Object.entries(result)).toEqual(Object.entries({ ...first, ...second }));
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
