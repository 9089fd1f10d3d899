import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "0.57", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
  { name: "0.58", draft: true, wire: () => import("./edition-0.58.ts"), protocol: () => import("./edition-0.58.ts") },
];
