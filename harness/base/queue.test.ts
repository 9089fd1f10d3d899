import fc from "fast-check";
import { expect, test } from "vitest";
import { Queue, type Queued } from "./queue.ts";

interface Item extends Queued<Item> {
  readonly name: number;
}

test("it keeps the order that a Set would", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(4), fc.boolean()), { minLength: 30 }), (steps) => {
    const items = Array.from({ length: 5 }, (_, name): Item => ({ name }));
    const [queue, set] = [new Queue<Item>(), new Set<Item>()];
    for (const [name, joins] of steps) {
      const item = items[name]!;
      if (joins) for (const each of [queue, set]) each.add(item);
      else expect(queue.delete(item)).toBe(set.delete(item));
    }
    expect([...queue].map(({ name }) => name)).toEqual([...set].map(({ name }) => name));
    expect(queue.empty).toBe(set.size === 0);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
