/** The part of 1.32 that a codec which names no edition is tested on, with and without partitions. */
import type { Schema } from "../../wire/schema.ts";
import { binaryCodec } from "../szse/binary-session.ts";
import { MAX_TRADING_FRAME } from "../szse/guide.ts";
import { BestFitCodec, unpartitioned } from "../szse/report-layouts.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { codecOf } from "./codecs.ts";
import { applicationMessages } from "./messages/index.ts";
import { wire as current } from "./wire-1.32.ts";

/** Multi-leg orders, margin queries, inquiries, forwarded messages, and the trade capture of lending and bonds. */
const LATER = [
  /^(Multileg|MarginQuery|QuoteRe|Forwarded)/,
  /^Quote(StatusReport)?\./,
  /^Trade(Capture\w+|Confirmation)\.\d/,
  /^TradeCapture\w+\.AgreedLending/,
  /WithoutAccounts/,
];

const messages = applicationMessages.filter(({ name }: Schema) => !LATER.some((later) => later.test(name)));

export const wire: WireProtocol = {
  ...current,
  edition: "1.00",
  codec: new BestFitCodec(codecOf(messages), binaryCodec(unpartitioned(messages), MAX_TRADING_FRAME)),
  ignoresExtensions: { types: [], fields: [] },
};
