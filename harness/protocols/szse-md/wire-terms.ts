/** What the two encodings of market data say alike about frames. */
import type { Schema } from "../../wire/schema.ts";
import type { WireProtocol } from "../wire-protocol.ts";

/** No document limits a frame, and announcements carry whole files. */
export const MAX_FRAME = 16 * 2 ** 20;

/** That limit is ours, and a type that we do not know may be a later edition's. */
export const OWN_LIMITS: WireProtocol["findingBasis"] = { oversize: "unconfirmed", "unknown-type": "unconfirmed" };

/** Trading has the same session messages, in other sections. */
export function withSections(schemas: readonly Schema[], sections: Readonly<Record<string, string>>): Schema[] {
  return schemas.map((schema) => ({ ...schema, section: sections[schema.name] ?? "2" }));
}
