import type { Codec } from "../../wire/codec.ts";
import type { Schema } from "../../wire/schema.ts";
import type { Syntax } from "../../wire/tag-value/syntax.ts";
import { MAX_TRADING_FRAME } from "../szse/guide.ts";
import { stepCodec } from "../szse/step-session.ts";

/** No value tells some reports from a request of the same MsgType, only the tags that they have. They go in a set apart. */
export function codecsOf(schemas: readonly Schema[], places: Syntax["places"]): [Codec, Codec] {
  const requestTypes = new Set(schemas.filter(({ from }) => from === "oms").map(({ msgType }) => msgType));
  const typedAsRequest = ({ from, msgType }: Schema): boolean => from === "gateway" && requestTypes.has(msgType);
  const others = schemas.filter((schema) => !typedAsRequest(schema));
  return [codecOf(others, places), codecOf(schemas.filter(typedAsRequest), places)];
}

export function codecOf(schemas: readonly Schema[], places: Syntax["places"]): Codec {
  return stepCodec(schemas, MAX_TRADING_FRAME, undefined, places);
}
