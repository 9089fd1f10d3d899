/**
 * `{ ...first, ...second }`, for code that runs on every message. Node 20 gives each spread that gains a property a
 * hidden class of its own, and `Object.assign` makes a dictionary, so either costs more than all the rest of an order.
 * Here each pair of shapes is compiled, once, to an object literal.
 */
type Merge = (first: object, second: object) => object;

/** A sequence of keys. They form a tree, so that an object's is found without listing its keys. */
interface Shape {
  readonly key: string;
  /** Those that have one key more, and the one of them that was met last. */
  readonly longer: Map<string, Shape>;
  latest: Shape | undefined;
  /** By the shape of the second object. */
  readonly merges: Map<Shape, Merge>;
}

/** Past this many, shapes are too varied to be worth compiling. */
const MOST_SHAPES = 10_000;
let shapes = 0;
const empty = shapeEndingIn("");

export function merged<A extends object, B extends object>(first: A, second: B): Omit<A, keyof B> & B {
  const merge = mergeFor(first, second);
  return (merge ? merge(first, second) : { ...first, ...second }) as Omit<A, keyof B> & B;
}

function mergeFor(first: object, second: object): Merge | undefined {
  const firstShape = shapeOf(first);
  const secondShape = shapeOf(second);
  if (!firstShape || !secondShape) return undefined;
  let merge = firstShape.merges.get(secondShape);
  if (!merge) {
    merge = compile(Object.keys(first), Object.keys(second));
    firstShape.merges.set(secondShape, merge);
  }
  return merge;
}

function shapeOf(object: object): Shape | undefined {
  let shape = empty;
  for (const key in object) {
    const { latest } = shape;
    const next = latest !== undefined && latest.key === key ? latest : extended(shape, key);
    if (!next) return undefined;
    shape = next;
  }
  return shape;
}

function extended(shape: Shape, key: string): Shape | undefined {
  if (shapes < MOST_SHAPES && !shape.longer.has(key)) shape.longer.set(key, shapeEndingIn(key));
  shape.latest = shape.longer.get(key);
  return shape.latest;
}

function shapeEndingIn(key: string): Shape {
  shapes++;
  return { key, longer: new Map(), latest: undefined, merges: new Map() };
}

function compile(first: readonly string[], second: readonly string[]): Merge {
  const members = [...new Set([...first, ...second])].map((key) => {
    // A key is quoted, and `__proto__` is computed too, so that no name can be anything but a name.
    const quoted = JSON.stringify(key);
    return `${key === "__proto__" ? `[${quoted}]` : quoted}: ${second.includes(key) ? "second" : "first"}[${quoted}]`;
  });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return new Function("first", "second", `return { ${members.join()} }`) as Merge;
}
