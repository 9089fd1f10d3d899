import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "0.55", wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
  { name: "0.57", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
];
