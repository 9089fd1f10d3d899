/** A codec under test, as `vectors` and `fuzz` see it (docs/codecs.md). */
import { say, WordedError, type Wording } from "../base/wording.ts";
import type { JsonFields } from "../wire/render.ts";

export const ADAPTER_FORMAT = 1;

/** Bytes travel as hex. */
export type Request =
  | { readonly op: "decode"; readonly frame: string }
  | {
      readonly op: "encode";
      readonly message: string;
      readonly msgType: string;
      readonly header: JsonFields;
      readonly fields: JsonFields;
    }
  | { readonly op: "split"; readonly chunks: readonly string[] };

/** Whatever the codec said. */
export type Answer = Readonly<Record<string, unknown>>;

export interface CodecAdapter {
  /** Its answer to `hello`, which says what it supports. */
  readonly greeting: Answer;
  /** Why it will be asked nothing more. */
  readonly abandoned?: Wording;
  /** Calls that are made together are pipelined. A `hasty` one is given little time. */
  call(request: Request, hasty?: boolean): Promise<Answer>;
  stop(): Promise<void>;
}

export interface Breakage {
  readonly kind: "crash" | "hang" | "stray";
  /** What the codec did: "exited with code 1". */
  readonly what: Wording;
  /** What it said of its crash. */
  readonly lastWords?: string;
}

/** The codec crashed, hung or printed rubbish on this request. */
export class Broken extends WordedError {
  override readonly name = "Broken";

  constructor(
    readonly breakage: Breakage,
    readonly op: Request["op"],
  ) {
    super(say(`The codec ${breakage.what.en}`, `编解码器${breakage.what.zh}`));
  }
}

/** The codec broke on an earlier request, or was stopped, so this one says nothing about it. */
export class Unasked extends Error {
  override readonly name = "Unasked";
}
