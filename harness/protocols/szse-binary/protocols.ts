import type { Codec } from "../../wire/codec.ts";
import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../szse/binary-dialect.ts";
import { BestFitCodec, unpartitioned } from "../szse/report-layouts.ts";
import { session } from "../szse/session-terms.ts";
import { citationsOf } from "../szse/trading/citations.ts";
import { TradingDialect } from "../szse/trading/dialect.ts";
import { versionForm } from "../szse/trading/message-checks.ts";
import { tradingTerms, versionTerms, type TradingEdition } from "../szse/trading/terms.ts";
import { carrier, unknownReportReader } from "./carrier.ts";
import { codecOf } from "./codecs.ts";
import { applicationMessages, forms } from "./messages/index.ts";
import { wire } from "./wire-1.32.ts";

const trading = new TradingDialect(forms, carrier);

/** The earlier editions read a report with or without its partition, and try their own first. */
function codecFor(edition: TradingEdition): Codec {
  if (edition === "1.32") return wire.codec;
  const without = codecOf(applicationMessages.map((schema) => unpartitioned([schema])[0] ?? schema));
  return edition === "1.00" ? new BestFitCodec(wire.codec, without) : new BestFitCodec(without, wire.codec);
}

export function protocolAt(edition: TradingEdition): Protocol {
  const codec = codecFor(edition);
  const terms = tradingTerms(edition, trading, forms);
  return {
    ...wire,
    ...terms,
    codec,
    dialect: {
      ...binaryDialect(wire.codec.schemas, trading),
      readUnknown: unknownReportReader(edition !== "unpartitioned"),
    },
    messageChecks: [...terms.messageChecks, versionForm("DefaultApplVerID", "")],
    session: { ...session, ...versionTerms(edition, "1.18", "1.02") },
    citations: citationsOf("binary", edition),
  };
}
