/** Reports come in two layouts: today's begins with PartitionNo, and the guide's does not. */
import type { Codec, Damage, Decoded, Finding, Span, WireMessage } from "../../wire/codec.ts";
import { selects, type Fields, type Layout, type Schema } from "../../wire/schema.ts";

function unpartitionedName(name: string): string {
  return `${name}.Unpartitioned`;
}

/** A message as it was before there were partitions. */
export function unpartitionedTwin(schema: Schema, layout: Layout, basis = schema.basis): Schema {
  return { ...schema, name: unpartitionedName(schema.name), edition: "unpartitioned", basis, layout };
}

/** The twin without PartitionNo of each schema that has one. */
export function unpartitioned(schemas: readonly Schema[]): Schema[] {
  return schemas.flatMap((schema) => {
    const { PartitionNo, ...layout } = schema.layout;
    const { Partitions } = layout;
    const ReportIndex = Partitions?.kind === "group" ? Partitions.layout["ReportIndex"] : undefined;
    if (ReportIndex) return [unpartitionedTwin(schema, { ReportIndex }, "one-implementation")];
    return PartitionNo ? [unpartitionedTwin(schema, layout)] : [];
  });
}

const twins = new WeakMap<Schema, Schema>();

/** The form in which a message goes: its twin, if its stream has no partition. */
export function withoutPartition(schema: Schema, { SetID, Groups }: Fields): Schema {
  const [group] = Array.isArray(Groups) ? (Groups as readonly Fields[]) : [];
  if ((SetID ?? group?.["SetID"]) !== "") return schema;
  const twin = twins.get(schema) ?? unpartitioned([schema])[0] ?? schema;
  twins.set(schema, twin);
  return twin;
}

/** Zero if the body is exactly what the schema lays out. Failing that, a reading in which ApplID makes sense is best. */
function misfit({ schema, fields, findings }: Decoded): number {
  if (!schema) return Infinity;
  if (findings.length === 0) return 0;
  const flaws = findings.filter(({ code }) => code === "layout" || code === "extension").length;
  const applId = fields?.["ApplID"];
  const makesSense = typeof applId === "string" && /^\d{3}$/.test(applId) && selects(schema, fields!);
  return flaws === 0 || makesSense ? flaws : flaws + 2 ** 30;
}

/** One frame format with several sets of schemas. A frame is read by the set that fits best, or the first of equals. */
export class BestFitCodec implements Codec {
  readonly syntax: Codec["syntax"];
  readonly schemas: readonly Schema[];
  readonly header: Layout;
  readonly encoding: string;
  readonly maxFrame: number;
  private readonly others: readonly Codec[];

  constructor(
    private readonly first: Codec,
    ...others: Codec[]
  ) {
    ({ syntax: this.syntax, header: this.header, encoding: this.encoding, maxFrame: this.maxFrame } = first);
    this.schemas = [first, ...others].flatMap((codec) => codec.schemas);
    this.others = others;
  }

  get framing(): Codec["framing"] {
    return this.first.framing;
  }

  measure(bytes: Buffer, start: number): number | Finding | undefined {
    return this.first.measure(bytes, start);
  }

  decode(frame: Buffer): Decoded {
    const decoded = this.first.decode(frame);
    return misfit(decoded) === 0 ? decoded : this.bestFit(frame, decoded).decoded;
  }

  encode(message: WireMessage, damage?: Damage): Buffer {
    return this.first.encode(message, damage);
  }

  spans(frame: Buffer): Span[] {
    return this.bestFit(frame, this.first.decode(frame)).codec.spans(frame);
  }

  reseal(frame: Buffer): void {
    this.first.reseal(frame);
  }

  private bestFit(frame: Buffer, byFirst: Decoded): { codec: Codec; decoded: Decoded } {
    let best = { codec: this.first, decoded: byFirst };
    for (const codec of this.others) {
      const toBeat = misfit(best.decoded);
      if (toBeat === 0) break;
      const decoded = codec.decode(frame);
      if (misfit(decoded) < toBeat) best = { codec, decoded };
    }
    return best;
  }
}
