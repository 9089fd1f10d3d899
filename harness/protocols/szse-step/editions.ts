import type { Edition, EditionFiles } from "../edition.ts";
import type { TradingEdition } from "../szse/trading/terms.ts";

function protocolAt(edition: TradingEdition): EditionFiles["protocol"] {
  return async () => ({ protocol: (await import("./protocols.ts")).protocolAt(edition) });
}

export const editions: readonly Edition[] = [
  { name: "unpartitioned", wire: () => import("./wire.ts"), protocol: protocolAt("unpartitioned") },
  { name: "1.00", default: true, wire: () => import("./wire.ts"), protocol: protocolAt("1.00") },
  { name: "1.32", since: "1.11", wire: () => import("./wire-1.32.ts"), protocol: protocolAt("1.32") },
];
