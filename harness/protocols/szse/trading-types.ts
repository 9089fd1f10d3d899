/** The fields that Binary and STEP trading share. Chapter 3: the two correspond message for message. */
import { char, named, oneOf, uint16, uint8 } from "../../wire/fields.ts";
import { refusalNames } from "./codes.ts";
import { ONE, restingOn } from "./guide.ts";
import { ascii } from "./types.ts";

/** 4.2.4: at most ten digits and letters. */
export const clientId = char(10);
/** 5.2 */
export const accountId = ascii(12);
export const applId = ascii(3);
export const pbuId = ascii(6);
export const branchId = ascii(4);
/** Given by the exchange: OrderID, ExecID, TradeID. */
export const exchangeId = ascii(16);
export const refusal = named(uint16, refusalNames);

// Only one source tells a byte that holds a number from one that holds a digit.
export const byte = restingOn(ONE, uint8);
const digit = restingOn(ONE, ascii());

/** 5.3 lists them all. */
export const platformState = oneOf(uint16, { 0: "PreOpen", 1: "OpenUpComing", 2: "Open", 3: "Halt", 4: "Close" });
export const platformId = named(uint16, {
  1: "cash auction",
  2: "general financial services",
  3: "non-trading",
  4: "derivatives auction",
  5: "international connect",
  6: "fixed income",
});
export const ownerType = named(uint16, {
  1: "individual",
  101: "exchange",
  102: "member",
  103: "institution",
  104: "proprietary",
  105: "liquidity provider",
  106: "clearing body",
});

const margins = { 1: "cash", 2: "open", 3: "close" };
export const cashMargin = named(ascii(), margins);
/** 4.2.8 lists them all, but for the cash auction alone. */
export const auctionCashMargin = oneOf(ascii(), margins);
export const timeInForce = named(ascii(), { 0: "day", 3: "immediate or cancel", 9: "at crossing" });
export const execType = named(ascii(), { 0: "new", 4: "cancelled", 8: "rejected", F: "trade" });
export const ordStatus = named(ascii(), { 0: "new", 1: "partly filled", 2: "filled", 4: "cancelled", 8: "rejected" });

export const quoteStatus = named(byte, { 0: "accepted", 4: "cancelled", 5: "rejected", 7: "expired" });
export const ioiTransType = named(ascii(), { N: "new", C: "cancel" });
export const tradeReportType = named(byte, { 0: "submit", 1: "forwarded", 2: "accept", 3: "decline" });
export const tradeReportTransType = named(byte, { 0: "new", 1: "cancel", 2: "replace" });
export const tradeHandlingInstr = digit;
export const trdAckStatus = named(byte, { 0: "accepted", 1: "rejected" });
export const trdRptStatus = named(uint16, {
  0: "accepted",
  1: "rejected",
  2: "cancelled",
  100: "unmatched",
  101: "matched",
});
export const designationInstruction = named(digit, { 3: "custody transfer" });
export const designationTransType = named(byte, { 1: "new", 3: "cancel" });
export const votingPreference = named(digit, { 1: "for", 2: "against", 3: "abstain" });
