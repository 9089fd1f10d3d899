/** What SZSE's four protocols say about sessions. */
import type { Protocol, SessionTerms } from "../protocol.ts";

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
