/** What every message has. */
export type Kind<Name extends string> = {
  readonly kind: Name;
  /** When it was made, in milliseconds since 1970. The dialect spells it; absent means now. */
  readonly time?: number;
  /** Sent in place of the next number, which is then not used up. */
  readonly MsgSeqNum?: bigint;
  readonly PossDupFlag?: string;
};
