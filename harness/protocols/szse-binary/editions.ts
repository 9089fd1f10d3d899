import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "unpartitioned", wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
  { name: "1.00", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
];
