/** The build puts exact types in the place of this file's declarations, from the schemas (schema/typescript.ts). */
import type { Fields } from "../wire/schema.ts";

interface Message {
  readonly name: string;
  readonly header: Fields;
  readonly fields: Fields;
}

/** The messages of each protocol's default edition. */
export type Protocols = Record<string, Message>;

/** The messages of each edition of each protocol. */
export type Editions = Record<string, Record<string, Message>>;
