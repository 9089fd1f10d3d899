import type { Codec, FindingCode } from "../wire/codec.ts";
import type { Basis } from "../wire/schema.ts";

export interface Wording {
  readonly en: string;
  readonly zh: string;
}

export type Language = keyof Wording;

/** A protocol as far as its bytes go: all that `decode`, `vectors` and `fuzz` need. */
export interface WireProtocol {
  /** As `--protocol` takes it. */
  readonly name: string;
  readonly document: { readonly title: Wording; readonly version: string };
  readonly codec: Codec;
  /** The sides that the document tells to ignore what a later edition adds: message types, and fields after the last. */
  readonly ignoresExtensions: {
    readonly types: readonly ("gateway" | "oms")[];
    readonly fields: readonly ("gateway" | "oms")[];
  };
  /** The kinds of finding that rest on less than a document, whatever the schema: a size limit of our own, say. */
  readonly findingBasis?: Readonly<Partial<Record<FindingCode, Basis>>>;
}

/** "SSE TDGW Binary (bond) 1.93, 3.2.4" */
export function cite({ document }: WireProtocol, section: string, language: Language = "en"): string {
  return `${document.title[language]} ${document.version}, ${section}`;
}
