import { binaryDocument, openEnded } from "../szse/trading/documents.ts";
import { refusalMeanings } from "../szse/refusals.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { codecOf } from "./codecs.ts";
import { applicationMessages } from "./messages/index.ts";

export const wire: WireProtocol = {
  name: "szse-binary",
  edition: "1.32",
  document: binaryDocument,
  codec: codecOf(applicationMessages),
  // 4.1
  ignoresExtensions: { types: ["oms"], fields: ["oms"] },
  findingBasis: openEnded,
  codeMeanings: refusalMeanings,
};
