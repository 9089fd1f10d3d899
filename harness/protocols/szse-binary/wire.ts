import { binaryCodec, sessionMessages } from "../szse/binary-session.ts";
import { guide, MAX_TRADING_FRAME, TWO, UNCONFIRMED } from "../szse/guide.ts";
import { BestFitCodec, unpartitioned } from "../szse/report-layouts.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { orderMessages } from "./orders.ts";
import { platformMessages, unpartitionedPlatformMessages } from "./platform.ts";
import { quoteMessages } from "./quotes.ts";
import { serviceMessages } from "./services.ts";
import { tradeCaptureMessages } from "./trade-capture.ts";

const business = [...orderMessages, ...quoteMessages, ...tradeCaptureMessages, ...serviceMessages];

export const wire: WireProtocol = {
  name: "szse-binary",
  edition: "1.00",
  document: guide,
  codec: new BestFitCodec(
    binaryCodec([...sessionMessages(TWO), ...platformMessages, ...business], MAX_TRADING_FRAME),
    binaryCodec([...unpartitionedPlatformMessages, ...unpartitioned(business)], MAX_TRADING_FRAME),
  ),
  ignoresExtensions: { types: [], fields: [] },
  // The exchange has more messages than we have layouts, and its rule on extensions is not known.
  findingBasis: {
    framing: TWO,
    checksum: TWO,
    oversize: UNCONFIRMED,
    "unknown-type": UNCONFIRMED,
    extension: UNCONFIRMED,
  },
};
