/** What SZSE's four protocols say about sessions, and what each statement rests on. */
import type { Role } from "../../wire/schema.ts";
import { lfixtCitations } from "../lfixt/citations.ts";
import type { Citation, Protocol, SessionTerms } from "../protocol.ts";
import { ELSEWHERE } from "./guide.ts";

/** A statement that the guide leaves out, and SZSE's FAQ of March 2016 makes. */
export function byFaq(section = ELSEWHERE, role?: Role): Citation {
  return { section, role, basis: { en: "SZSE's FAQ of March 2016", zh: "深交所 2016 年 3 月常见问题解答" } };
}

export function byTwo(section = ELSEWHERE): Citation {
  return { section, basis: { en: "two independent implementations", zh: "两个相互独立的实现" } };
}

/** These two can warn, and never fail. */
export function byOne(section = ELSEWHERE): Citation {
  return { section, level: "should", basis: { en: "one implementation", zh: "单一实现" } };
}

export function unconfirmed(section = ELSEWHERE): Citation {
  return { section, level: "should", basis: { en: "inference; unconfirmed", zh: "推断，未经证实" } };
}

/** No document bounds the interval or limits a wait. These are what our own peers and cases use. */
export const session: Omit<SessionTerms, "gatewayId" | "version"> = {
  gatewayIdVaries: true,
  heartbeatSeconds: { min: 5, max: 60 },
  silentIntervals: 2,
  graceSeconds: 5,
  logoutTexts: {},
};

/** 8.4.2 and 8.4.3. */
export const stepSession: typeof session = {
  ...session,
  lfixt: { rejects: true },
  silentRefusals: ["badCompId", "alreadyLoggedOn", "logonFirst", "badData", "checksum"],
};

/** SessionStatus only informs (8.3). */
export const logoutCodes: Protocol["codes"] = {
  normalLogout: 0,
  logoutComplete: 4,
  notReady: 7,
  internalError: 101,
  badData: 102,
};

const common: Protocol["citations"] = {
  "layout.unconfirmed": unconfirmed(),
  "frame.type": ELSEWHERE,
  "field.text": "5.1, 5.2",
  "field.values": "4.1.2, 5.1 to 5.3",
  "logon.identity": "8.1",
  "logon.keep-out": "8.1",
  // A Logout before a close is "recommended, not required".
  "logout.answer": { section: "8.3, 8.4.3", level: "should" },
  "logout.status": "8.3",
};

export const binaryCitations: Protocol["citations"] = {
  ...common,
  "link.byte-stream": byTwo(),
  "frame.layout": byTwo(),
  "frame.checksum": byTwo(),
  "logon.first": byFaq(),
  "logon.wait": byFaq(),
  "logon.reply": byFaq(),
  "logon.single": byFaq(),
  "logout.silence": byFaq(),
  "heartbeat.send": unconfirmed(),
  "heartbeat.patience": unconfirmed(),
  "heartbeat.any-message": unconfirmed(),
  "heartbeat.timeout": unconfirmed(),
};

const lfixt = "8.4.2, with LFIXT 1.00";

export const stepCitations: Protocol["citations"] = {
  ...common,
  ...lfixtCitations("8.4.2"),
  ...Object.fromEntries(
    [
      "link.byte-stream",
      "frame.layout",
      "frame.checksum",
      "logon.first",
      "logon.wait",
      "logon.reply",
      "heartbeat.send",
      "heartbeat.patience",
      "heartbeat.any-message",
      "heartbeat.timeout",
      "heartbeat.echo",
      "logout.silence",
      "step.no-reset",
    ].map((id) => [id, lfixt]),
  ),
  "logon.single": "8.4.3",
  "logon.once": "8.4.4",
  "step.garbled": "8.4.4",
  "step.sequence": "8.4.4",
  "step.drop-in-silence": "8.4.3",
  "step.second-logon": "8.4.4",
  "step.reject": "8.4.4",
};
