import type { Citations, Protocol } from "../protocol.ts";
import { asWarnings, byFaq, byGuide, everyEdition, laterStatements, only117 } from "../szse-md/citations.ts";
import type { Sections } from "../szse-md/citations.ts";
import { marketData117, olderMarketData } from "../szse-md/feeds.ts";
import { GATEWAY_ID, sharedTerms, versionCheck } from "../szse-md/terms.ts";
import { binaryDialect } from "../szse/binary-dialect.ts";
import { session } from "../szse/session-terms.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { application, olderVariants, streamTypeCheck, variants117 } from "./dialect.ts";
import { wire100, wire102, wire117 } from "./wire.ts";

const sections: Sections = {
  recovery: "2.2.4",
  heartbeat: "4.4.1",
  resend: "4.4.2",
  userReport: "4.4.3",
  statistics: "4.4.4",
  reject: "4.4.5",
  marketStatus: "4.5.1",
  securityStatus: "4.5.2",
  announcement: "4.5.3",
  snapshot: "4.5.4",
  ticks: "4.5.5, 4.5.6",
};

const citations: Citations = {
  ...everyEdition(sections),
  "link.byte-stream": "2.1.2, 4.2",
  "frame.layout": "4.2",
  "frame.checksum": "4.2.2",
  "extension.fields": "4.1",
  "logon.first": "2.2.1, 4.3.1",
  "logon.wait": byFaq("2.2.1"),
  "logon.reply": "2.2.1",
  "heartbeat.send": "2.2.2",
  "heartbeat.patience": "2.2.2",
  "heartbeat.any-message": "2.2.2",
  "heartbeat.timeout": "2.2.2",
  "logout.answer": "2.2.3",
  "logout.status": byGuide("4.3.2", "8.3"),
  "logout.silence": byFaq("2.2.3"),
  "marketdata.logout-close": "2.2.3",
  "marketdata.retry-wait": "2.2.1",
  "marketdata.unknown-entries": "4.1",
};

const later = { ...laterStatements(sections), "marketdata.refuse-logon": "2.2.1, 4.3.2" };
const version = versionCheck("DefaultApplVerID", "");

function older(wire: WireProtocol): Protocol {
  const { schemas } = wire.codec;
  return {
    ...wire,
    ...sharedTerms,
    marketData: olderMarketData,
    dialect: binaryDialect(schemas, application(schemas, olderVariants)),
    session: { ...session, gatewayId: GATEWAY_ID, version: wire.edition },
    messageChecks: [version],
    citations: { ...citations, ...asWarnings(later) },
  };
}

export const protocol100 = older(wire100);
export const protocol102 = older(wire102);

/** 2.1.1: its communication version is still 1.02. */
export const protocol117: Protocol = {
  ...protocol102,
  ...wire117,
  marketData: marketData117,
  dialect: binaryDialect(wire117.codec.schemas, application(wire117.codec.schemas, variants117)),
  messageChecks: [version, streamTypeCheck],
  citations: { ...citations, ...later, ...only117(sections), "marketdata.stream-type": "4.5.4 to 4.5.6" },
};
