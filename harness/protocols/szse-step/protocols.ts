/** Every edition sends the messages of 1.32. The earlier two also take the guide's, and its looser values. */
import type { Codec } from "../../wire/codec.ts";
import type { Schema } from "../../wire/schema.ts";
import { stepDialect } from "../lfixt/dialect.ts";
import { lfixtFields } from "../lfixt/fields.ts";
import type { Protocol } from "../protocol.ts";
import { forms } from "../szse-binary/messages/index.ts";
import { BestFitCodec, unpartitioned } from "../szse/report-layouts.ts";
import { stepSession } from "../szse/session-terms.ts";
import { citationsOf } from "../szse/trading/citations.ts";
import { TradingDialect } from "../szse/trading/dialect.ts";
import { versionForm } from "../szse/trading/message-checks.ts";
import { tradingTerms, versionTerms, type TradingEdition } from "../szse/trading/terms.ts";
import { carrier, readUnknownReport } from "./carrier.ts";
import { codecsOf } from "./codecs.ts";
import { Text, TransactTime } from "./guide/fields.ts";
import { applicationMessages } from "./messages/index.ts";
import { partyRoles } from "./party-check.ts";
import { session, wire } from "./wire-1.32.ts";
import { wire as guideWire } from "./wire.ts";

const VERSION_PREFIX = "STEP1.20_SZ_";
const trading = new TradingDialect(forms, carrier);

function loosened(schema: Schema): Schema {
  const layout = { ...schema.layout };
  if (layout["Text"]) layout["Text"] = Text;
  if (layout["TransactTime"]) layout["TransactTime"] = { ...layout["TransactTime"], format: TransactTime.format };
  return { ...schema, layout };
}

function codecFor(edition: TradingEdition): Codec {
  if (edition === "1.32") return wire.codec;
  const loose = applicationMessages.map(loosened);
  const usual = edition === "1.00" ? loose : loose.map((schema) => unpartitioned([schema])[0] ?? schema);
  return new BestFitCodec(...codecsOf([...session, ...usual], "up-to"), guideWire.codec);
}

export function protocolAt(edition: TradingEdition): Protocol {
  const codec = codecFor(edition);
  const terms = tradingTerms(edition, trading, forms);
  const checks = [
    versionForm("DefaultCstmApplVerID", VERSION_PREFIX),
    ...(edition === "1.32" ? [partyRoles(trading)] : []),
  ];
  return {
    ...wire,
    ...terms,
    codec,
    encodingBasis: edition === "1.32" ? undefined : guideWire.encodingBasis,
    dialect: { ...stepDialect(session, trading), readUnknown: readUnknownReport },
    trading: { ...terms.trading, fields: [...(terms.trading.fields ?? []), ...lfixtFields("2.2.1")] },
    messageChecks: [...terms.messageChecks, ...checks],
    session: { ...stepSession, ...versionTerms(edition, `${VERSION_PREFIX}1.11`, `${VERSION_PREFIX}1.00`) },
    citations: citationsOf("step", edition),
  };
}
