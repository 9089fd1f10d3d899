/** The codes that all four SSE documents share (appendix 3 of each), and their names for a dump. */

export const codes = {
  normalLogout: 0,
  badBusiness: 4012,
  oversize: 5000,
  checksum: 5001,
  heartbeatTimeout: 5002,
  alreadyLoggedOn: 5003,
  logonTimeout: 5004,
  badCompId: 5005,
  notReady: 5006,
  internalError: 5007,
  unknownType: 5008,
  notOpen: 5009,
  badPartition: 5010,
  badPbu: 5011,
  logonFirst: 5012,
  badIndex: 5013,
  oldVersion: 5014,
  badData: 5015,
  badClOrdId: 5016,
  duplicate: 11270,
} as const;

/** What goes in a Logout's Text. The documents spell three of these differently, so only the code is judged. */
export const logoutTexts: Readonly<Record<number, string>> = {
  0: "Normal Logout",
  5000: "Message Exceed Max Length",
  5001: "Checksum Error",
  5002: "Heartbeat Timeout",
  5003: "Already Login, try again",
  5004: "Login Timeout",
  5005: "CompId Error",
  5006: "Not Ready",
  5007: "Internal Error",
  5008: "Message Type Illegal",
  5012: "Login First",
  5014: "UnsupportedPrtclVersion",
  5015: "Message Data Error",
};

export const refusalNames: Readonly<Record<number, string>> = {
  4012: "wrong security or business",
  5009: "platform not open",
  5010: "wrong partition",
  5011: "wrong PBU",
  5013: "wrong report index",
  5016: "wrong ClOrdID",
  11270: "duplicate order",
};

export const platformStates = { 0: "NotOpen", 1: "PreOpen", 2: "Open", 3: "Break", 4: "Close" } as const;
