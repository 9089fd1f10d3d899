import type { Edition } from "../edition.ts";

export const editions: readonly Edition[] = [
  { name: "1.0", default: true, wire: () => import("./wire.ts"), protocol: () => import("./protocol.ts") },
  // The new system keeps the interface of 1.0, and so its version in a Logon.
  { name: "3.0", since: "1.00", wire: () => import("./wire-3.0.ts"), protocol: () => import("./protocol-3.0.ts") },
];
