import type { Protocol } from "./protocol.ts";
import type { WireProtocol } from "./wire-protocol.ts";

/** Loaded on demand, so that a command pays only for what it uses. */
export interface EditionFiles {
  wire(): Promise<{ wire: WireProtocol }>;
  protocol(): Promise<{ protocol: Protocol }>;
}

/** One edition of a protocol. */
export interface Edition extends EditionFiles {
  /** As `--edition` takes it. */
  readonly name: string;
  /** The exchange has published it for development only, and may still change it. */
  readonly draft?: boolean;
  /** It is meant where none is named. That never moves to a newer edition, so a command keeps its meaning. */
  readonly default?: boolean;
  /** It is meant by `--profile reference` where none is named, since it has more businesses than the default. */
  readonly reference?: boolean;
  /** The lowest version in a Logon that means this edition, as aa.bb. By default, its name. */
  readonly since?: string;
  /**
   * An earlier edition whose messages are also read where none is named, since no Logon need tell the two apart.
   * `files` hold the messages of both, if that edition's own do not.
   */
  readonly alsoReads?: { readonly edition: string; readonly files?: EditionFiles };
}
