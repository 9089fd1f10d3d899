/** Two binary fields in a row that a codec has the other way round. They need not be of one width. */
import { Reader } from "../../wire/binary/reader.ts";
import type { Codec, Span } from "../../wire/codec.ts";
import { toJson } from "../../wire/render.ts";
import { isScalar } from "../../wire/schema.ts";
import { differences, type Difference } from "../check/compare.ts";
import { nameAt } from "../check/flaw.ts";
import type { Direction } from "../scope.ts";
import type { Mistake } from "./mistake.ts";
import { swapped } from "./values.ts";

/** The swaps with a neighbour that would give the wrong value. `spans` are those of the right `frame`. */
export function orderSuspects(
  { encoding }: Codec,
  { frame, spans }: { frame: Buffer; spans: readonly Span[] },
  op: Direction,
  { path, field, got }: Difference,
): Mistake[] {
  const index = spans.findIndex((span) => span.path === path);
  const own = spans[index];
  if (!own || !isScalar(field) || field.tag !== undefined) return [];
  return [index - 1, index].flatMap((start) => {
    const [first, second] = [spans[start], spans[start + 1]];
    if (!first || !second) return [];
    const both = frame.subarray(first.offset, second.offset + second.length);
    const turn = op === "encode" ? first.length : second.length;
    const turned = Buffer.concat([both.subarray(turn), both.subarray(0, turn)]);
    const reader = new Reader(
      turned,
      own.offset - first.offset,
      turned.length,
      encoding === "ascii" ? "ascii" : "utf-8",
    );
    const layout = { field };
    const wouldBe = toJson(layout, reader.layout(layout) ?? {}, true);
    const names = [first, second].map((span) => nameAt(span.path) ?? "");
    return differences(layout, wouldBe, { field: got }).length === 0 ? [swapped(names)] : [];
  });
}
