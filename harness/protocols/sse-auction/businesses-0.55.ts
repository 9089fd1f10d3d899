/** The businesses that moved to another platform after edition 0.55: the tables of 2.2, 3.2.1 and 4.3.1, note 1. */
import type { Fields } from "../../wire/schema.ts";
import { BUY, SELL } from "../message.ts";
import type { Business } from "../protocol.ts";
import { price, quantity } from "../sse/terms.ts";
import { afterTheCall, nonTrading } from "./businesses.ts";

function removed(id: string, name: string, security: string, fixed: Fields, rest?: Partial<Business>): Business {
  const sample = { id: security, price: "1", tick: "0.01", lot: "100" };
  const common = { trades: "never", cancellable: true, hours: afterTheCall } as const;
  return { ...nonTrading, ...common, id, name, fixed, sample, ...rest };
}

const buy = { Side: BUY, Price: price("1") };
const sell = { Side: SELL, Price: price("1") };
const transfer = { extension: { DestSecurity: "600000" } };
const creditTransfer = { ...transfer, credit: true };

export const removedBusinesses: readonly Business[] = [
  removed("300030", "tender", "706001", { Side: SELL }),
  removed("300031", "tender-withdrawal", "706001", { Side: BUY }),
  removed("300040", "fund-purchase", "519001", buy),
  removed("300041", "fund-redemption", "519001", sell),
  removed("300050", "fund-subscription", "521001", buy),
  removed("300060", "fund-custody", "522001", sell, { extension: { Custodian: "001" } }),
  removed(
    "300070",
    "fund-dividend",
    "523001",
    { ...buy, OrderQty: quantity("1") },
    { extension: { DividendSelect: "C" } },
  ),
  removed("300080", "fund-switch", "524001", sell, { extension: { DestSecurity: "519002" } }),
  removed("300090", "surplus-transfer", "799981", buy, creditTransfer),
  removed("300091", "return-transfer", "799982", sell, creditTransfer),
  removed("300092", "collateral-in", "799983", buy, creditTransfer),
  removed("300093", "collateral-out", "799983", sell, creditTransfer),
  removed("300094", "source-in", "799984", buy, transfer),
  removed("300095", "source-out", "799984", sell, transfer),
  removed(
    "300100",
    "password",
    "799988",
    {},
    { trades: "query", cancellable: false, terms: { ValidationCode: "12345678" } },
  ),
];
