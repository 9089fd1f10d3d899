/** A transcript on disk is JSON lines: one head, then an entry a line. Secrets are masked. */
import type { Wording } from "../base/wording.ts";
import type { EditionTag } from "../protocols/edition-label.ts";
import type { JsonFields } from "../wire/render.ts";
import type { Role } from "../wire/schema.ts";

export const TRANSCRIPT_FORMAT = 1;

export interface TranscriptHead extends EditionTag {
  readonly format: typeof TRANSCRIPT_FORMAT;
  readonly kind: "gatecert-transcript";
  readonly protocol: string;
  readonly case?: string;
  /** The side that gatecert played. */
  readonly played?: Role;
  /** In milliseconds since 1970. */
  readonly startedAt: number;
}

interface Stamp {
  /** From 1. Numbers are missing only after an `omitted` entry. */
  readonly n: number;
  /** In milliseconds from the start. */
  readonly at: number;
  /** How long gatecert's own process had been held up by then, in all. Timing rules allow for it. */
  readonly stalled?: number;
}

interface OnConnection extends Stamp {
  /** From 1, in the order of opening. */
  readonly connection: number;
  /** Who sent, closed or paused. */
  readonly from: Role;
}

/** `text` is English. A transcript of the first release has no `textZh`. */
export type StoredEntry =
  | (OnConnection & { readonly event: "open" })
  /** `hex` is the record; the rest is its reading, for people. `name` is absent for an unknown type. */
  | (OnConnection & {
      readonly event: "frame";
      readonly msgType: string;
      readonly name?: string;
      readonly header: JsonFields;
      readonly fields?: JsonFields;
      /** Of its reject code. */
      readonly meaning?: Wording;
      readonly hex: string;
    })
  /** Bytes that cannot be framed. Nothing more is read from that side. */
  | (OnConnection & {
      readonly event: "garbage";
      readonly text: string;
      readonly textZh?: string;
      readonly hex: string;
    })
  | (OnConnection & { readonly event: "close"; readonly how: "fin" | "reset" })
  /** That side stopped reading, on purpose. */
  | (OnConnection & { readonly event: "pause" })
  /** A step that is not traffic, such as a driver command. */
  | (Stamp & { readonly event: "note"; readonly text: string; readonly textZh?: string })
  /** Stands for the middle of a very long transcript. */
  | (Stamp & { readonly event: "omitted"; readonly count: number });
