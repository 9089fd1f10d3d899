/** `gatecert/codec`. Whatever is exported here keeps working in every later release (docs/library.md). */
export { testCodec, type CodecOptions, type OwnCodec } from "./test-codec.ts";
export { arbitrary, loadCodec, vectors, type Codec, type MessageOf } from "./typed-codec.ts";
