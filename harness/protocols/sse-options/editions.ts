import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "1.0", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
];
