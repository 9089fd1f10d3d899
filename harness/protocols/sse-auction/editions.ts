import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  {
    name: "0.55",
    reference: true,
    wire: () => import("./edition-0.55.ts"),
    protocol: () => import("./edition-0.55.ts"),
  },
  {
    name: "0.57",
    default: true,
    alsoReads: { edition: "0.55" },
    wire: () => import("./wire.ts"),
    protocol: () => import("./protocol.ts"),
  },
  { name: "0.58", draft: true, wire: () => import("./edition-0.58.ts"), protocol: () => import("./edition-0.58.ts") },
];
