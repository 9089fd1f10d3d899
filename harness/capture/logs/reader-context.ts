import type { Copies } from "./copies.ts";
import type { Omissions } from "../omissions.ts";
import { type Sink } from "../pieces.ts";

/** What the readers of one recording's files share. */
export interface ReaderContext {
  readonly sink: Sink;
  readonly omissions: Omissions;
  readonly copies: Copies;
}
