/** What the two market-data protocols say alike. They take no orders, and have no report streams. */
import type { Role } from "../../wire/schema.ts";
import type { Citation, MarketData, Protocol } from "../protocol.ts";
import type { Wording } from "../../base/wording.ts";
import { ELSEWHERE } from "./guide.ts";
import { CHANNEL } from "./market-data-items.ts";
import { byFaq, logoutCodes, unconfirmed } from "./session-terms.ts";

const ticks = ["TickOrder", "TickTrade"];

/** 4.3. The streams and the ranges of channels are the specifications'. */
const marketData: MarketData = {
  heartbeatSeconds: 3,
  statusSeconds: 15,
  feeds: [
    { name: "security-status", messages: ["SecurityStatus"], channel: 1 },
    { name: "auction-snapshots", messages: ["Snapshot"], streams: ["010", "020", "030", "040"], channel: 1011 },
    { name: "auction-ticks", messages: ticks, streams: ["011", "021", "041"], channel: 2011 },
    { name: "negotiated-ticks", messages: ticks, streams: ["051", "052"], channel: 4001 },
    { name: "lending-ticks", messages: ticks, streams: ["071"], channel: 4001 },
    { name: "after-hours-snapshots", messages: ["Snapshot"], streams: ["060", "061"], channel: 3001 },
    { name: "indices", messages: ["Snapshot"], streams: ["900"], channel: 10 },
    { name: "volume-statistics", messages: ["Snapshot"], streams: ["910"], channel: 10 },
    { name: "announcements", messages: ["Announcement"], channel: CHANNEL.announcements },
  ],
};

export const marketDataTerms: Pick<
  Protocol,
  "marketData" | "codes" | "codesUnconfirmed" | "streams" | "timetable" | "trading"
> = {
  marketData,
  codes: logoutCodes,
  codesUnconfirmed: true,
  streams: { byPbu: false, success: 0, indexLimit: 0n, groupsPerSync: 1, endTakesIndex: false, largestPartition: 0 },
  timetable: { callAuctions: [], continuous: [], preOpenSeconds: 0 },
  trading: {
    places: { price: 4, quantity: 2, amount: 4 },
    ...{ businesses: [], orderTypes: [], checks: [], orderDefaults: {}, cancelRepeats: [], echoed: [], creditTags: {} },
    userInfoWidth: 0,
    ordStatus: { accepted: "", rejected: "", cancelled: "", partlyFilled: "", filled: "" },
    sample: { pbu: "", account: "", creditAccount: "", branch: "" },
    idSpace: () => "",
    meaningless: () => [],
  },
};

/** For a statement that the guide leaves to a market-data specification, which is an exchange document. */
export function statedIn(basis: Wording): (section?: string, role?: Role) => Citation {
  return (section = ELSEWHERE, role) => ({ section, role, basis });
}

/** `examples` is the guide's section for this encoding. */
export function marketDataCitations(examples: string, bySpec: ReturnType<typeof statedIn>): Protocol["citations"] {
  const [heartbeat, resend] = [`${examples}.1`, `${examples}.2`];
  return {
    "logon.single": "8.5",
    "extension.types": bySpec(),
    "marketdata.sessions": "8.5",
    "marketdata.publish": "4.3",
    "marketdata.read": `4.3, ${examples}`,
    "marketdata.user-report": bySpec(`${examples}.3`),
    "marketdata.reject": unconfirmed(resend),
    "channel.heartbeat": bySpec(heartbeat),
    "channel.last-number": bySpec(heartbeat),
    "channel.end": bySpec(heartbeat),
    "channel.end-read": bySpec(heartbeat),
    "tick.sequence": bySpec("4.3.3"),
    "tick.causes": "4.3.3",
    "tick.follow": "4.3.3",
    "tick.repeats": bySpec(resend),
    "snapshot.book": bySpec(`${examples}.6`),
    "snapshot.totals": unconfirmed(`${examples}.6`),
    "snapshot.read": bySpec(`${examples}.6`),
    "resend.ticks": bySpec(resend),
    "resend.in-turn": byFaq(resend),
    "resend.partial": byFaq(resend),
    "resend.refusal": bySpec(resend),
    "resend.beyond": unconfirmed(resend),
    "resend.announcement": bySpec(`${resend}, ${examples}.5`),
    "resend.request": bySpec(resend),
    "resend.gap": bySpec(resend),
    "resend.no-more": unconfirmed(resend),
    "resend.continue": byFaq(resend),
    "resend.refusal-read": unconfirmed(resend),
  };
}
