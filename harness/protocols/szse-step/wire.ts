import type { Schema } from "../../wire/schema.ts";
import { guide, MAX_TRADING_FRAME, UNCONFIRMED } from "../szse/guide.ts";
import { BestFitCodec, unpartitioned } from "../szse/report-layouts.ts";
import { sessionMessages, stepCodec } from "../szse/step-session.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { orderMessages } from "./orders.ts";
import { platformMessages, unpartitionedPlatformMessages } from "./platform.ts";
import { quoteMessages } from "./quotes.ts";
import { serviceMessages } from "./services.ts";
import { tradeCaptureMessages } from "./trade-capture.ts";

const business = [...orderMessages, ...quoteMessages, ...tradeCaptureMessages, ...serviceMessages];

const requestTypes = new Set(business.filter(({ from }) => from === "oms").map(({ msgType }) => msgType));
/** No value tells such a report from its request, only the tags that it has, so it goes in a set of its own. */
const typedAsRequest = ({ from, msgType }: Schema): boolean => from === "gateway" && requestTypes.has(msgType);
const others = business.filter((schema) => !typedAsRequest(schema));

export const wire: WireProtocol = {
  name: "szse-step",
  edition: "1.00",
  document: guide,
  codec: new BestFitCodec(
    stepCodec([...sessionMessages(UNCONFIRMED), ...platformMessages, ...others], MAX_TRADING_FRAME),
    stepCodec([...unpartitionedPlatformMessages, ...unpartitioned(business)], MAX_TRADING_FRAME),
    stepCodec(business.filter(typedAsRequest), MAX_TRADING_FRAME),
  ),
  ignoresExtensions: { types: [], fields: [] },
  // The exchange has more messages and tags than the guide shows.
  findingBasis: { oversize: UNCONFIRMED, "unknown-type": UNCONFIRMED, extension: UNCONFIRMED },
  // UTF-8 is that of Binary. LFIXT's default is GBK.
  encodingBasis: UNCONFIRMED,
};
