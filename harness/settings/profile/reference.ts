import type { Protocol } from "../../protocols/protocol.ts";
import type { ProfileFile } from "./schema.ts";

/** Declares all that the reference peers can do, so that every case runs against them. */
export function referenceProfile({ name, trading, marketData }: Protocol): ProfileFile {
  if (marketData) return { format: 1, protocol: name };
  const { businesses } = trading;
  return {
    format: 1,
    protocol: name,
    pbu: trading.sample.pbu,
    otherPbu: "12346",
    foreignPbu: "54321",
    securities: businesses.flatMap(({ name: business, sample, cancellable }) => [
      { business, ...sample },
      ...(cancellable === "some" ? [{ business, ...sample, id: `${Number(sample.id) + 1}`, cancellable: true }] : []),
    ]),
    capabilities: {
      businesses: businesses.map((business) => business.name),
      crossingOrdersFill: true,
      marketOrders: true,
      margin: true,
      largeOrders: true,
      nextTradingDay: true,
      subscriptions: ["12347"],
      slowReaderBytes: 262_144,
    },
  };
}
