import type { Schema } from "../../wire/schema.ts";
import { DOCUMENT } from "../szse/guide.ts";
import { BestFitCodec } from "../szse/report-layouts.ts";
import { sessionMessages } from "../szse/step-session.ts";
import { openEnded, stepDocument } from "../szse/trading/documents.ts";
import { refusalMeanings } from "../szse/refusals.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { codecsOf } from "./codecs.ts";
import { applicationMessages } from "./messages/index.ts";

export const session: readonly Schema[] = sessionMessages(DOCUMENT).map((schema) => ({ ...schema, section: "2.2.1" }));

export const wire: WireProtocol = {
  name: "szse-step",
  edition: "1.32",
  document: stepDocument,
  codec: new BestFitCodec(...codecsOf([...session, ...applicationMessages], "exactly")),
  // 4.1
  ignoresExtensions: { types: ["oms"], fields: [] },
  findingBasis: openEnded,
  codeMeanings: refusalMeanings,
};
