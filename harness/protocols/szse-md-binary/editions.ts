import type { Edition } from "../edition.ts";

function edition(name: string, digits: "100" | "102" | "117"): Edition {
  return {
    name,
    wire: async () => ({ wire: (await import("./wire.ts"))[`wire${digits}`] }),
    protocol: async () => ({ protocol: (await import("./protocol.ts"))[`protocol${digits}`] }),
  };
}

export const editions: readonly Edition[] = [
  edition("1.00", "100"),
  { ...edition("1.02", "102"), default: true },
  { ...edition("1.17", "117"), since: "1.02" },
];
