/** What bounds the memory that reading a recording takes. docs/decode.md states them. */
const KiB = 2 ** 10;
const MiB = 2 ** 20;

export const limits = {
  /** Bytes that decide a recording's format. */
  head: 256 * KiB,
  /** Bytes of text that are searched for a first STEP frame. */
  preamble: 16 * MiB,
  /** Files in one recording, how deep folders and archives nest, and the bytes that archives unpack to. */
  files: 8000,
  nesting: 8,
  unpacked: 64 * 1024 * MiB,
  /** IP packets that wait for their other fragments. */
  fragmented: 256,
  /** Frames of a log among which a second copy is recognised. */
  copies: 16_384,
  /** Bytes of traffic that decide its protocol. */
  sample: 256 * KiB,
  line: 16 * MiB,
  packet: 16 * MiB,
  /** TCP connections followed at once. Past it, the half that has been quiet for longest is forgotten. */
  connections: 10_000,
  /** Segments that wait for an earlier one, in one direction. Past it, the earlier one counts as lost. */
  waitingSegments: 8192,
  /** Their bytes, over all connections. */
  waitingBytes: 64 * MiB,
  /** Bytes of unfinished frames, over all connections. */
  unfinished: 128 * MiB,
  /** Bytes of a connection that are kept until it shows a frame. */
  pending: 8 * KiB,
  /** The longest frame that is recognised after a hole. */
  foundFrame: 64 * KiB,
  /** Events held back until their senders are known, and their bytes. */
  lookahead: 4096,
  lookaheadBytes: 16 * MiB,
  /** In an audit: entries of a connection held until they show its logon PBU, and their bytes over all connections. */
  opening: 4096,
  openingBytes: 16 * MiB,
  /** In an audit: gateways and logon PBUs, each with a day's state of its own. */
  scopes: 1000,
} as const;
