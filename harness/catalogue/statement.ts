import type { Wording } from "../base/wording.ts";
import type { Role } from "../wire/schema.ts";

export type Level = "must" | "should";

/** A normative statement, worded once for every protocol that makes it. Each protocol gives its own citation. */
export interface Statement {
  readonly level: Level;
  /** Whom it binds. */
  readonly role: Role | "both";
  readonly wording: Wording;
  /** An always-on rule checks it on all traffic. */
  readonly watched?: boolean;
  /** Why no test can show it. */
  readonly unobservable?: Wording;
}

export function must(role: Statement["role"], en: string, zh: string): Statement {
  return { level: "must", role, wording: { en, zh } };
}

export function should(role: Statement["role"], en: string, zh: string): Statement {
  return { level: "should", role, wording: { en, zh } };
}

export function watched(statement: Statement): Statement {
  return { ...statement, watched: true };
}

export function unobservable(statement: Statement, en: string, zh: string): Statement {
  return { ...statement, unobservable: { en, zh } };
}
