/** What a rule is written with. */
import { phrase, type Wording } from "../base/wording.ts";
import type { Entry, Hole } from "../link/transcript.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Role } from "../wire/schema.ts";
import type { RequirementId } from "../catalogue/index.ts";

export interface Evidence {
  readonly expected: Wording;
  /** By default: the field's value if one is named, else the frame in a line. */
  readonly received?: Wording;
  /** A field of the frame's `Message`, or a wire path. */
  readonly field?: string;
  readonly hint?: Wording;
}

export interface RuleContext {
  readonly protocol: Protocol;
  /** Either side of a time that the document states. Undefined if the entries have no times. */
  readonly toleranceMs: number | undefined;
  /** The sides may have traded before the first entry, as they may before a recording. */
  readonly late: boolean;
  /** When `at` was 0, in milliseconds since 1970. Undefined for a recording, whose clock may be any machine's. */
  readonly startedAt: number | undefined;
  /** How many fields have been held to an expectation, for each side that is being judged. */
  readonly fieldsJudged: Partial<Record<Role, number>>;
  /**
   * Puts a requirement to the test, against the entry's sender unless another side is named.
   * It is passed over if the protocol does not make it of that side. Returns `holds`.
   */
  readonly check: (id: RequirementId, entry: Entry, holds: boolean, evidence: () => Evidence, side?: Role) => boolean;
}

/** Watches entries in order. It keeps its own state, and sees both sides. */
export type Rule = (context: RuleContext) => (entry: Entry | Hole) => void;

/** State for each connection, dropped at its close. `whole` is false if the start of the connection was not seen. */
export function perConnection<T>(create: (whole: boolean) => T): (entry: Entry | Hole) => T {
  const states = new Map<number, T>();
  let latest: { readonly connection: number; readonly state: T } | undefined;
  return ({ connection, event }) => {
    if (latest?.connection === connection && event !== "close") return latest.state;
    let state = states.get(connection);
    if (state === undefined) {
      state = create(event === "open");
      states.set(connection, state);
    }
    if (event === "close") states.delete(connection);
    latest = event === "close" ? undefined : { connection, state };
    return state;
  };
}

/** "Side: 1 or 2" */
export function ofField(field: string, wanted: Wording): Wording {
  return phrase("{0}: {1}", "{0}：{1}", field, wanted);
}

export function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}
