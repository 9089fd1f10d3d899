import { binaryCodec, sessionMessages } from "../szse/binary-session.ts";
import { DOCUMENT, guide, MAX_MARKET_DATA_FRAME, UNCONFIRMED } from "../szse/guide.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { marketDataMessages } from "./messages.ts";

export const wire: WireProtocol = {
  name: "szse-md-binary",
  edition: "1.02",
  document: guide,
  codec: binaryCodec([...sessionMessages(DOCUMENT), ...marketDataMessages], MAX_MARKET_DATA_FRAME),
  ignoresExtensions: { types: ["oms"], fields: ["oms"] },
  findingBasis: { oversize: UNCONFIRMED },
};
