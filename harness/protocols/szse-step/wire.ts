/** The messages of the guide of 2014, which a codec that names no edition is tested on. */
import { guide, UNCONFIRMED } from "../szse/guide.ts";
import { BestFitCodec } from "../szse/report-layouts.ts";
import { sessionMessages } from "../szse/step-session.ts";
import { refusalMeanings } from "../szse/refusals.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { codecOf, codecsOf } from "./codecs.ts";
import { guideMessages, unpartitionedGuideMessages } from "./guide/index.ts";

const [usual, typedAsRequests] = codecsOf([...sessionMessages(UNCONFIRMED), ...guideMessages], "up-to");

export const wire: WireProtocol = {
  name: "szse-step",
  edition: "1.00",
  document: guide,
  codec: new BestFitCodec(usual, codecOf(unpartitionedGuideMessages, "up-to"), typedAsRequests),
  ignoresExtensions: { types: [], fields: [] },
  // The exchange has more messages and tags than the guide shows.
  findingBasis: { oversize: UNCONFIRMED, "unknown-type": UNCONFIRMED, extension: UNCONFIRMED },
  // The guide does not name one, and LFIXT's default is GBK.
  encodingBasis: UNCONFIRMED,
  codeMeanings: refusalMeanings,
};
