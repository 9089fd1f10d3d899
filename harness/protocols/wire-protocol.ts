import type { Language, Wording } from "../base/wording.ts";
import type { Codec, Finding, FindingCode } from "../wire/codec.ts";
import type { Basis, Field, Fields, Layout, Schema } from "../wire/schema.ts";
import { editionLabel } from "./edition-label.ts";

/** A protocol as far as its bytes go: all that `decode`, `vectors` and `fuzz` need. */
export interface WireProtocol {
  /** As `--protocol` takes it. */
  readonly name: string;
  /** As `--edition` takes it. */
  readonly edition: string;
  /** Set by the loader, from `Edition.draft`. */
  readonly draft?: boolean;
  /** Where no edition was named: see `Edition.alsoReads`. `messages` are the names of those that only it has. */
  readonly earlier?: { readonly edition: string; readonly messages: ReadonlySet<string> };
  readonly document: { readonly title: Wording; readonly version: string };
  readonly codec: Codec;
  /** What the trading system's reject codes mean, in our own words. */
  readonly codeMeanings?: Readonly<Record<number, Wording>>;
  /** The sides that the document tells to ignore what a later edition adds: message types, and fields after the last. */
  readonly ignoresExtensions: {
    readonly types: readonly ("gateway" | "oms")[];
    readonly fields: readonly ("gateway" | "oms")[];
  };
  /** Makes a generated message keep the rules between its fields, which a codec may rely on. Undefined if it cannot. */
  readonly reconciled?: (schema: Schema, fields: Fields) => Fields | undefined;
  /** The kinds of finding that rest on less than a document, whatever the schema: a size limit of our own, say. */
  readonly findingBasis?: Readonly<Partial<Record<FindingCode, Basis>>>;
  /** What the codec's text encoding rests on, if less than a document. */
  readonly encodingBasis?: Basis;
}

type Cited = Pick<WireProtocol, "document" | "draft">;

/** "SSE TDGW Binary (auction) 0.58 (draft)" */
export function documentName({ document, draft }: Cited, language: Language): string {
  return `${document.title[language]} ${editionLabel({ edition: document.version, draft }, language)}`;
}

/** "SSE TDGW Binary (bond) 1.93, 3.2.4" */
export function cite(wire: Cited, section: string, language: Language = "en"): string {
  return `${documentName(wire, language)}, ${section}`;
}

const weakestFirst: readonly Basis[] = ["unconfirmed", "one-implementation", "two-implementations"];

/** The weakest of what a finding rests on: its kind, its schema, and each field on its path. */
export function basisOf(
  wire: WireProtocol,
  schema: Schema | undefined,
  { code, field: path = "", wanted }: Finding,
): Basis {
  const bases = [wire.findingBasis?.[code]];
  if (wanted.en === wire.codec.encoding.toUpperCase()) bases.push(wire.encodingBasis);
  // A frame is cut and summed alike whatever it holds, and every message has the same header.
  if (schema && code !== "framing" && code !== "checksum" && !Object.hasOwn(wire.codec.header, path)) {
    bases.push(schema.basis, ...fieldsOn(schema.layout, path.split(".")).map(({ basis }) => basis));
  }
  return weakestFirst.find((basis) => bases.includes(basis)) ?? "document";
}

/** A count or length stands for the field that it counts. */
function fieldsOn(layout: Layout, [step = "", ...rest]: readonly string[]): Field[] {
  const name = step.replace(/\[\d+\]$/, "");
  const counterOf = (field: Field): string | undefined =>
    "count" in field ? field.count.name : "length" in field ? field.length.name : undefined;
  const field = layout[name] ?? Object.values(layout).find((other) => counterOf(other) === name);
  if (!field) return [];
  return [field, ...("layout" in field ? fieldsOn(field.layout, rest) : [])];
}

/** What rests on so little may warn a user, and never fail one. */
export function isWeak(basis: Basis | undefined): boolean {
  return basis === "one-implementation" || basis === "unconfirmed";
}
