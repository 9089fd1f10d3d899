import type { Protocol } from "./protocol.ts";
import type { WireProtocol } from "./wire-protocol.ts";

/** One edition of a protocol. Its files are loaded on demand, so that a command pays only for what it uses. */
export interface Edition {
  /** As `--edition` takes it. */
  readonly name: string;
  /** The exchange has published it for development only, and may still change it. */
  readonly draft?: boolean;
  /** It is meant where none is named. That never moves to a newer edition, so a command keeps its meaning. */
  readonly default?: boolean;
  wire(): Promise<{ wire: WireProtocol }>;
  protocol(): Promise<{ protocol: Protocol }>;
}
