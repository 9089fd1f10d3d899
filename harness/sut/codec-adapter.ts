/** A codec under test, as `vectors` and `fuzz` see it (docs/codecs.md). */
import type { JsonFields } from "../wire/render.ts";

export const ADAPTER_FORMAT = 1;

/** Bytes travel as hex. */
export type Request =
  | { readonly op: "decode"; readonly frame: string }
  | { readonly op: "encode"; readonly message: string; readonly header: JsonFields; readonly fields: JsonFields }
  | { readonly op: "split"; readonly chunks: readonly string[] };

/** Whatever the codec said. */
export type Answer = Readonly<Record<string, unknown>>;

export interface CodecAdapter {
  /** Its answer to `hello`, which says what it supports. */
  readonly greeting: Answer;
  /** Why it will be asked nothing more. */
  readonly abandoned?: string;
  /** Calls that are made together are pipelined. A `hasty` one is given little time. */
  call(request: Request, hasty?: boolean): Promise<Answer>;
  stop(): Promise<void>;
}

/** The codec crashed, hung or printed rubbish on this request. */
export class Broken extends Error {
  override readonly name = "Broken";
}

/** The codec broke on an earlier request, or was stopped, so this one says nothing about it. */
export class Unasked extends Error {
  override readonly name = "Unasked";
}
