import { formatMoment } from "../../wire/formats.ts";
import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../szse/binary-dialect.ts";
import { binaryCitations, session } from "../szse/session-terms.ts";
import { tradingBusinesses } from "../szse/trading-businesses.ts";
import { TradingDialect } from "../szse/trading-dialect.ts";
import { tradingTerms } from "../szse/trading-terms.ts";
import { wire } from "./wire.ts";

const application = new TradingDialect(wire.codec.schemas, {
  names: { SubmittingPBUID: "BizPbu", AccountID: "Account" },
  flatten: () => undefined,
  dress: (_, __, time) => ({ TransactTime: formatMoment("YYYYMMDDHHMMSSsss", time) }),
});
const terms = tradingTerms(tradingBusinesses("240"), application, wire.codec.schemas);

export const protocol: Protocol = {
  ...wire,
  ...terms,
  dialect: binaryDialect(wire.codec.schemas, application),
  session: { ...session, gatewayId: "TGW", version: "1.02" },
  citations: { ...binaryCitations, ...terms.citations },
};
