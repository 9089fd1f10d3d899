/** What the documents that use tag=value each rule in their own way. */
import type { Damage, Finding, Span } from "../codec.ts";
import type { Fields, MessagesField } from "../schema.ts";
import type { TextEncoding } from "./text.ts";

export const SOH = "\x01";

export const DELIMITER = 0x01;
export const SPACE = 0x20;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const EQUALS = 0x3d;

/** In place of a tag, once the bytes have run out. */
export const END = 0;

export interface Syntax {
  readonly encoding: TextEncoding;
  /** How many places NX(Y) has: Y, or at most Y. */
  readonly places: "exactly" | "up-to";
  /** `space`: empty text is one space. `never`: an optional field is left out instead, and a required one needs a value. */
  readonly empty: "space" | "never";
  /** They are dropped on reading. `padding` counts toward a field's width, and `ignored` ones do not. */
  readonly trailingSpaces: "padding" | "ignored";
  /** Where fields keep the order of their table. */
  readonly order: "in-groups" | "everywhere";
  readonly messages?: { readonly read: MessagesReader; readonly write: MessagesWriter };
}

/** A frame that is being read, and what has been learnt of it. */
export interface Reading {
  readonly bytes: Buffer;
  readonly findings: Finding[];
  /** Filled as fields are read, if given. */
  readonly spans?: Span[];
}

/** Reads a `messages` field, whose bytes lie between `start` and `end`. Undefined if it cannot; a finding says why. */
export type MessagesReader = (
  field: MessagesField,
  path: string,
  start: number,
  end: number,
  reading: Reading,
) => readonly Fields[] | undefined;

/** The bytes of a `messages` field. */
export type MessagesWriter = (field: MessagesField, path: string, entries: readonly Fields[], damage: Damage) => Buffer;
