/** 2.1.3: a port serves one platform, so each has a profile and a certification of its own. */
import { scaled } from "../auction/codec.ts";
import { PLATFORM_OF, ROUNDS, UNCAUGHT } from "./bugs.ts";
import { Gateway } from "./gateway.ts";
import { Oms } from "./oms.ts";

const share = { price: "10.00", tick: "0.01", lot: "100" };

/** By PlatformID. */
const SECURITIES = {
  1: ["000001", "000002", "300750"].map((id) => ({ business: "010", id, ...share })),
  2: [{ business: "053", id: "000001", ...share }],
  3: [{ business: "120", id: "159901", price: "1.000", tick: "0.001", lot: "1000000" }],
  6: [{ business: "020", id: "131810", price: "2.000", tick: "0.005", lot: "10" }],
};

function platform(id, securities) {
  const businesses = [securities[0].business];
  const names = { senderCompId: "BLINDOMS", targetCompId: "TGW", password: "Secret12", pbu: "000100" };
  const file = {
    ...names,
    otherPbu: "000200",
    foreignPbu: "009900",
    account: "0100000001",
    creditAccount: "0600000001",
    securities,
    capabilities: { businesses, crossingOrdersFill: true, marketOrders: true, margin: true, largeOrders: true },
  };
  const setup = {
    ...names,
    platform: id,
    businesses,
    memberPbus: [file.pbu, file.otherPbu],
    securities: securities.map((security) => ({ ...security, tick: scaled(security.tick, 4) })),
  };
  const own = (bugs) => Object.fromEntries(Object.entries(bugs).filter(([name]) => (PLATFORM_OF[name] ?? 1) === id));
  const rounds = ROUNDS.map(({ gateway, oms }) => ({ gateway: own(gateway), oms: own(oms) }));
  const parts = { label: `szse-binary platform ${id}`, Gateway, Oms, rounds, uncaught: UNCAUGHT };
  return { protocol: "szse-binary", edition: "1.32", ...parts, profile: () => file, setup: () => setup };
}

export const szse = Object.entries(SECURITIES).map(([id, securities]) => platform(Number(id), securities));
