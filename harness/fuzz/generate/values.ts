/** Conforming values for one field, weighted to the edges. Each shrinks towards the field's plainest value. */
import fc, { type Arbitrary } from "fast-check";
import { widthOf } from "../../wire/binary/reader.ts";
import { formatMoment } from "../../wire/formats.ts";
import { flawOf } from "../../wire/inspect.ts";
import type { Format, ScalarField, TextField } from "../../wire/schema.ts";

export type Scalar = string | number | bigint;
type Numeric = Exclude<ScalarField, TextField>;

/** How a field is put on the wire. */
export type Carrier = "binary" | "tag=value" | "fast";

export interface Setting {
  readonly carrier: Carrier;
  readonly multiByte: boolean;
  /** Also negative numbers, and codes, parties and sizes of groups that the document does not give. */
  readonly bold: boolean;
}

const PLAIN = [..."A0123456789 BCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"];
const ASCII = [...PLAIN.slice(0, 12), ..."=|\"\\'%&<>{}[]!#$()*+,-./:;?@^_`~az"];
const WIDE = [..."中A文深圳é 1证券=\u3000𠮷"];
const LIKE_FRAMING = ["a=b", "10=000", "8=FIXT.1.1", "|10=000|"];
/** Each is one unit short if it is scaled as a float and then cut. */
const FLOAT_TRAPS = [1999n, 29n, 57n, 113n, 435n, 803n, 1608n, 3205n];

export function scalar(field: ScalarField, setting: Setting): Arbitrary<Scalar> {
  if (field.unused) return fc.constant(typed(field, field.kind === "text" ? "" : "0"));
  if (field.values) return listed(field, Object.keys(field.values));
  if (field.format) return moment(field, field.format);
  if (field.names && !setting.bold) return listed(field, Object.keys(field.names));
  if (field.kind !== "text") return number(field, setting).map((value) => typed(field, value));
  return field.shape ? shaped(field, field.shape.pattern) : text(field, setting);
}

function typed({ kind }: ScalarField, value: string | bigint): Scalar {
  return kind === "text" ? value : kind === "integer" ? Number(value) : BigInt(value);
}

function listed(field: ScalarField, values: readonly string[]): Arbitrary<Scalar> {
  const fitting = values.filter((value) => field.kind !== "text" || value.length <= field.width);
  return fc.constantFrom(...fitting.map((value) => typed(field, value)));
}

function moment(field: ScalarField, format: Format): Arbitrary<Scalar> {
  const [first, last] = [Date.UTC(2020, 0, 1), Date.UTC(2037, 11, 31, 23, 59, 59, 999)];
  const edges = fc.constantFrom(last, Date.UTC(2024, 1, 29, 9, 30), Date.UTC(2025, 0, 1, 12, 0, 0, 123));
  const spelt = plainestFirst(first, edges, fc.integer({ min: first, max: last }));
  return spelt.map((epochMs) => {
    const digits = formatMoment(format, epochMs, 0);
    // The clock has no digits below the millisecond, and the field has four.
    return typed(field, format === "HHMMSSsssnnnn" ? digits.slice(0, -4) + String(epochMs).slice(-4) : digits);
  });
}

function plainestFirst<T>(plainest: T, ...others: Arbitrary<T>[]): Arbitrary<T> {
  const weighted = others.map((arbitrary) => ({ arbitrary, weight: 3 }));
  return fc.oneof({ withCrossShrink: true }, { arbitrary: fc.constant(plainest), weight: 1 }, ...weighted);
}

/** The least and the greatest that the field's type can carry. */
export function capacity(field: Numeric, carrier: Carrier): readonly [bigint, bigint] {
  if (carrier === "tag=value" && field.digits) {
    const most = 10n ** BigInt(field.digits) - 1n;
    return [field.signed ? -most : 0n, most];
  }
  const otherBits = field.kind === "integer" ? 32 : 64;
  const span = 2n ** BigInt(carrier === "binary" ? 8 * widthOf(field) : otherBits);
  return field.signed ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
}

function number(field: Numeric, { carrier, bold }: Setting): Arbitrary<bigint> {
  const limits = [capacity(field, "binary"), capacity(field, "tag=value")];
  // In text, every number has a sign in theory; in practice only a decimal does.
  const negative = bold && (carrier !== "tag=value" || field.kind === "decimal");
  const lows = [
    ...limits.map(([low]) => low),
    ...(negative ? [] : [0n]),
    ...(field.min === undefined ? [] : [field.min]),
  ];
  const highs = [...limits.map(([, high]) => high), ...(field.max === undefined ? [] : [field.max])];
  const min = lows.reduce((a, b) => (a > b ? a : b));
  const max = highs.reduce((a, b) => (a < b ? a : b));

  const powers = [6n, 7n, 8n, 15n, 16n, 31n, 32n, 63n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits]);
  const cent = field.kind === "decimal" && field.places >= 2 ? 10n ** BigInt(field.places - 2) : 1n;
  const within = (values: bigint[]): Arbitrary<bigint> =>
    fc.constantFrom(...values.filter((value) => value >= min && value <= max));
  return plainestFirst(
    min > 0n ? min : 0n,
    within([1n, -1n, 2n ** 53n + 1n, max, min]),
    within([...FLOAT_TRAPS.map((trap) => trap * cent), ...powers, max - 1n]),
    fc.bigInt({ min, max }),
  );
}

/** Two numbers make a text, which is far quicker than a draw for each character. Trailing spaces would be padding. */
function text({ width, characters }: TextField, { multiByte }: Setting): Arbitrary<string> {
  const alphabets = characters === "plain" ? [PLAIN] : characters === "any" && multiByte ? [ASCII, WIDE] : [ASCII];
  const size = fc.oneof(fc.nat(Math.min(width, 1024)), fc.constant(Math.min(width, 1024)));
  const spelt = fc.tuple(size, fc.constantFrom(...alphabets), fc.nat(ASCII.length)).map(([bytes, alphabet, start]) => {
    let result = "";
    for (let left = bytes, at = start; left > 0; at++) {
      const wanted = alphabet[at % alphabet.length]!;
      const character = Buffer.byteLength(wanted) > left || (left === 1 && wanted === " ") ? "Z" : wanted;
      result += character;
      left -= Buffer.byteLength(character);
    }
    return result;
  });
  const misleading = LIKE_FRAMING.filter(({ length }) => characters !== "plain" && length <= width);
  return plainestFirst("", spelt, spelt, ...(misleading.length > 0 ? [fc.constantFrom(...misleading)] : []));
}

const pools = new Map<string, string[]>();

/** Matching a pattern is slow, so each pattern's values are drawn once. */
function shaped(field: TextField, pattern: RegExp): Arbitrary<string> {
  const key = `${field.width} ${pattern.source}`;
  if (!pools.has(key)) {
    const drawn = fc.sample(fc.stringMatching(pattern), { seed: 0, numRuns: 200 }).map((value) => value.trimEnd());
    const conforming = drawn.filter(
      (value) => value.length <= field.width && /^[ -~]*$/.test(value) && !flawOf(field, value),
    );
    pools.set(
      key,
      [...new Set(conforming)].sort((a, b) => a.length - b.length),
    );
  }
  return fc.constantFrom(...pools.get(key)!);
}
