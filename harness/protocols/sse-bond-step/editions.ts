import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "1.80", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
  { name: "1.94", since: "1.90", wire: () => import("./wire-1.94.ts"), protocol: () => import("./protocol-1.94.ts") },
];
