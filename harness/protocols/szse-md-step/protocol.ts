import { lfixtCitations } from "../lfixt/citations.ts";
import { stepDialect } from "../lfixt/dialect.ts";
import type { Citations, Protocol } from "../protocol.ts";
import { asWarnings, byGuide, everyEdition, laterStatements, only117, type Sections } from "../szse-md/citations.ts";
import { marketData117, olderMarketData } from "../szse-md/feeds.ts";
import { GATEWAY_ID, sharedTerms, versionCheck } from "../szse-md/terms.ts";
import { stepSession } from "../szse/session-terms.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { application } from "./dialect.ts";
import { envelopeChecks } from "./envelope-checks.ts";
import { wire100, wire102, wire117 } from "./wire.ts";

const sections: Sections = {
  recovery: "2.2.2, 2.2.3",
  heartbeat: "4.3.1",
  resend: "4.3.2",
  userReport: "4.3.3",
  statistics: "4.3.4",
  reject: "4.3.5",
  marketStatus: "4.4.1",
  securityStatus: "4.4.2",
  announcement: "4.4.3",
  snapshot: "4.4.4",
  ticks: "4.4.5",
};

const LFIXT = "2, with LFIXT 1.00";
// A body is a channel, a length and the data that must follow it, which leaves no order worth testing.
const { "step.field-order": fieldOrder, ...sessionLayer } = lfixtCitations("2");

const citations: Citations = {
  ...everyEdition(sections),
  ...sessionLayer,
  "link.byte-stream": LFIXT,
  "frame.layout": "4.2, with LFIXT 1.00",
  "frame.checksum": LFIXT,
  "logon.first": LFIXT,
  "logon.wait": LFIXT,
  "logon.reply": LFIXT,
  "logon.once": byGuide("2", "8.4.4"),
  "heartbeat.send": LFIXT,
  "heartbeat.patience": LFIXT,
  "heartbeat.any-message": LFIXT,
  "heartbeat.timeout": LFIXT,
  "heartbeat.echo": LFIXT,
  // The guide makes a Logout before a close advice.
  "logout.answer": { ...byGuide("2", "8.3, 8.4.3"), level: "should" },
  "logout.status": byGuide("2", "8.3"),
  "logout.silence": LFIXT,
  "step.no-reset": LFIXT,
  "step.drop-in-silence": byGuide("2", "8.4.3"),
  "step.second-logon": byGuide("2", "8.4.4"),
  "step.reject": byGuide("2", "8.4.4"),
  "marketdata.payload": "4.2",
};

const PREFIX = "STEP1.20_SZ_";
const later = { ...laterStatements(sections), "marketdata.envelope": "4.2 to 4.4" };
const since102: Citations = {
  "marketdata.unknown-entries": "4.1",
  "tick.mode-two": "4.4.5.3",
  "tick.placeholder": "4.3.6",
  "tick.placeholder-sent": "4.3.6",
};

function protocolOf(wire: WireProtocol, version: string, own: Citations, marketData = olderMarketData): Protocol {
  const { schemas } = wire.codec;
  return {
    ...wire,
    ...sharedTerms,
    marketData,
    dialect: stepDialect(schemas, application(schemas)),
    session: { ...stepSession, gatewayId: GATEWAY_ID, version: PREFIX + version },
    messageChecks: [versionCheck("DefaultCstmApplVerID", PREFIX), ...envelopeChecks],
    citations: { ...citations, ...own },
  };
}

export const protocol100 = protocolOf(wire100, "1.00", asWarnings({ ...later, "marketdata.unknown-entries": "4.1" }));
export const protocol102 = protocolOf(wire102, "1.02", { ...since102, ...asWarnings(later) });

/** The revision history gives 1.11 for these templates, where 2.1.1 still says 1.02. */
export const protocol117 = protocolOf(
  wire117,
  "1.11",
  { ...since102, ...later, ...only117(sections), "tick.mode": "4.4.5" },
  marketData117,
);
