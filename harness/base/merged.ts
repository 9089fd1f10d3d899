/**
 * `{ ...first, ...second }`, for code that runs on every message. Node 20 gives each spread that gains a property a
 * hidden class of its own, and `Object.assign` makes a dictionary, so either costs more than all the rest of an order.
 * Here each pair of shapes is compiled, once, to an object literal.
 */
interface Shape {
  readonly first: readonly string[];
  readonly second: readonly string[];
  readonly merge: (first: object, second: object) => object;
}

/** By the numbers of keys. Past this many of one size, shapes are too varied to be worth compiling. */
const SHAPES_PER_SIZE = 64;
const shapes = new Map<number, Shape[]>();

export function merged<A extends object, B extends object>(first: A, second: B): Omit<A, keyof B> & B {
  const firstKeys = Object.keys(first);
  const secondKeys = Object.keys(second);
  const size = firstKeys.length * 256 + secondKeys.length;
  let known = shapes.get(size);
  if (!known) {
    known = [];
    shapes.set(size, known);
  }
  let shape = known.find((shape) => same(shape.first, firstKeys) && same(shape.second, secondKeys));
  if (!shape && known.length < SHAPES_PER_SIZE) {
    shape = compile(firstKeys, secondKeys);
    known.push(shape);
  }
  return (shape ? shape.merge(first, second) : { ...first, ...second }) as Omit<A, keyof B> & B;
}

function same(these: readonly string[], those: readonly string[]): boolean {
  for (let at = 0; at < these.length; at++) if (these[at] !== those[at]) return false;
  return these.length === those.length;
}

function compile(first: readonly string[], second: readonly string[]): Shape {
  const members = [...new Set([...first, ...second])].map((key) => {
    // A key is quoted, and `__proto__` is computed too, so that no name can be anything but a name.
    const quoted = JSON.stringify(key);
    return `${key === "__proto__" ? `[${quoted}]` : quoted}: ${second.includes(key) ? "second" : "first"}[${quoted}]`;
  });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return { first, second, merge: new Function("first", "second", `return { ${members.join()} }`) as Shape["merge"] };
}
