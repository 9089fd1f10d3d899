/** The values that the data dictionaries of the trading specifications 1.32 list (6.3). */

export const platformIds = {
  1: "cash auction",
  2: "general financial services",
  3: "non-trading",
  4: "derivatives auction",
  5: "international connect",
  6: "fixed income",
};
export const platformStates = { 0: "PreOpen", 1: "OpenUpComing", 2: "Open", 3: "Halt", 4: "Close" };
export const ownerTypes = {
  1: "individual",
  101: "exchange",
  102: "member",
  103: "institution",
  104: "proprietary",
  105: "liquidity provider",
  106: "clearing body",
};
export const securityIdSources = { 102: "SZSE", 101: "SSE", 103: "HKEX" };
export const investorTypes = {
  "01": "proprietary",
  "02": "asset management",
  "03": "institutional client",
  "04": "individual client",
};

export const cashMargins = { 1: "cash", 2: "open", 3: "close" };
export const timesInForce = { 0: "day", 3: "immediate or cancel", 9: "at crossing" };
export const positionEffects = { O: "open", C: "close" };
export const coverings = { 0: "covered", 1: "uncovered" };
export const lotTypes = { 1: "odd lot", 2: "round lot" };
export const legSides = { 1: "long", 2: "short" };
export const shareProperties = {
  "00": "unrestricted",
  "01": "restricted after the IPO",
  "05": "restricted before the IPO",
  "07": "restricted, and may be lent",
};
export const execTypes = { 0: "new", 4: "cancelled", 8: "rejected", F: "trade" };
export const ordStatuses = { 0: "new", 1: "partly filled", 2: "filled", 4: "cancelled", 8: "rejected" };

export const bidTransTypes = { 1: "booking", 2: "opening", 3: "bid" };
export const bidExecInstTypes = { 1: "one winner", 2: "several winners at one price", 3: "several winners and prices" };
export const settlTypes = { 0: "not given", 103: "netted", 104: "gross" };
export const settlPeriods = { 0: "T+0", 1: "T+1", 2: "T+2", 3: "T+3" };
export const anonymities = { 0: "named", 1: "anonymous" };

export const quoteTypes = { 1: "tradeable" };
export const privacies = { 0: "private", 1: "public" };
export const priceTypes = { 1: "percentage", 2: "per unit", 3: "fixed amount" };
export const quotePriceTypes = { 1: "percent of par", 2: "per share" };
export const quoteStatuses = { 0: "accepted", 4: "cancelled", 5: "rejected", 7: "expired" };
export const quoteRespTypes = { 1: "hit or lift", 2: "counter, or the response to an IOI", 6: "pass" };
export const quoteRequestTransTypes = { 0: "new", 1: "cancel" };
export const quoteRequestTypes = { 101: "submitted", 102: "forwarded" };
export const quoteRequestStatuses = { ...quoteStatuses, 8: "filled" };
export const ioiTransTypes = { N: "new", C: "cancel" };

export const tradeReportTypes = { 0: "submit", 1: "forwarded", 2: "accept", 3: "decline" };
export const tradeReportTransTypes = { 0: "new", 1: "cancel", 2: "replace" };
export const tradeHandlingInstrs = {
  0: "trade confirmation",
  1: "two-party report",
  2: "one-party report for matching",
  3: "one-party report for pass-through",
  5: "two-party report for claim",
};
export const trdAckStatuses = { 0: "accepted", 1: "rejected" };
export const trdRptStatuses = { 0: "accepted", 1: "rejected", 2: "cancelled", 100: "unmatched", 101: "matched" };
export const trdSubTypes = {
  0: "none, or unrestricted shares",
  1: "restricted shares",
  10: "rolled over with the same counterparty",
  11: "rolled over with another counterparty",
  20: "from the interbank bond connect",
};

/** Each business numbers its steps on from a code of its own. */
function steps(business: string, first: number, names: readonly string[]): Record<number, string> {
  return Object.fromEntries(names.map((name, index) => [first + index, `${business}: ${name}`]));
}

const [OPENING, EARLY, MATURITY, EXTENDED] = ["opening", "early repurchase", "repurchase", "extended repurchase"];
const [ROLLOVER, RELEASE, SUBSTITUTION] = ["rollover", "release of the pledge", "substitution"];

export const trdTypes = {
  0: "none",
  ...steps("stock pledge", 1001, [OPENING, EARLY, MATURITY, EXTENDED, "termination", "further pledge"]),
  ...steps("stock pledge", 1007, ["part release", "default", "part repurchase", "default withdrawn"]),
  ...steps("agreed repurchase", 1011, [OPENING, EARLY, MATURITY, EXTENDED]),
  ...steps("quoted repo", 1021, [OPENING, EARLY]),
  ...steps("negotiated repo", 1031, [OPENING, MATURITY, ROLLOVER, EARLY, RELEASE, SUBSTITUTION]),
  ...steps("tri-party repo", 1041, [OPENING, MATURITY, ROLLOVER, EARLY, "further pledge", SUBSTITUTION, RELEASE]),
  ...steps("bond lending", 1061, [OPENING, "settlement", ROLLOVER, "early end", RELEASE, SUBSTITUTION]),
};
export const investmentTypes = {
  "01": "operations",
  "02": "working capital",
  "03": "equity",
  "04": "debt",
  "05": "property",
  "06": "repayment",
  "07": "personal",
  "99": "other",
};
export const expirationTypes = { 1: "fixed term" };
export const expirationExecInsts = { 1: "rolled over by itself", 2: "rolled over on request" };
export const deliverySides = { 1: "pledge", 2: "release" };
export const disposalFlags = { 0: "not agreed", 1: "agreed" };

export const designationInstructions = { 3: "custody transfer" };
export const designationTransTypes = { 1: "new", 3: "cancel" };
export const votingPreferences = { 1: "for", 2: "against", 3: "abstain", 0: "cumulative vote" };
export const marginItems = { 1: "available", 2: "total", 3: "reserved", 4: "reserved" };

/** Binary 5.6 and STEP 5.7. Later editions may add others. */
export const tradingSessionSubIds = {
  0: "before the open",
  100: "before matching",
  130: "opening call, with cancels",
  150: "opening call, without cancels",
  170: "matching paused",
  200: "morning",
  230: "morning, with bids",
  300: "midday break",
  400: "afternoon, without the bond connect",
  430: "afternoon",
  450: "afternoon, after distribution",
  480: "closing",
  600: "after the close",
};

/** STEP 6.4. */
export const partyIdSources = { C: "participant", 5: "account", D: "proprietary code", F: "clearing body" };
export const partyRoles = {
  1: "submitting PBU",
  4: "clearing firm",
  5: "account",
  6: "submitting member",
  7: "member",
  12: "trader",
  13: "submitting PBU of the opening trade",
  17: "counterparty PBU",
  20: "counterparty member",
  22: "market",
  27: "reporting PBU",
  36: "submitting trader",
  37: "counterparty trader",
  38: "contract or fund account",
  39: "counterparty account",
  40: "transferee PBU",
  4001: "branch",
  4002: "counterparty branch",
  4003: "investor, or tenderer",
  4004: "counterparty investor",
  4005: "submitting investor",
};
export const partySubIdTypes = { 5: "name", 26: "investor type" };
