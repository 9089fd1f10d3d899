/** The STEP structures of 4.3.1 and 4.4, by the rules of 4.1.1. Numbers are held as scaled integers. */
import { decimal, scaled } from "../binary.ts";

const SOH = "\x01";

// prettier-ignore
const TAGS = {
  ClOrdID: 11, ExecID: 17, LastPx: 31, LastQty: 32, OrderID: 37, OrderQty: 38, OrdStatus: 39, OrdType: 40,
  OrigClOrdID: 41, OrigTime: 42, Price: 44, SecurityID: 48, Side: 54, TimeInForce: 59, PositionEffect: 77,
  CxlRejReason: 102, OrdRejReason: 103, BidPx: 132, OfferPx: 133, BidSize: 134, OfferSize: 135, ExecType: 150,
  LeavesQty: 151, SecondaryOrderID: 198, CoveredOrUncovered: 203, QuoteRejectReason: 300, UnderlyingSecurityID: 308,
  CxlRejResponseTo: 434, PartyID: 448, PartyRole: 452, OwnerType: 522, LegSecurityID: 602, LegSide: 624,
  LegOrderQty: 685, ExerciseMethod: 747, DiscretionPrice: 845, QuoteMsgID: 1166, MarginReqmtInqID: 1635,
  MarginAmtType: 1644, MarginAmt: 1645, TotalValueTraded: 8504, Time: 8541, BidPositionEffect: 8909,
  OfferPositionEffect: 8910,
};
// prettier-ignore
const PLACES = {
  Price: 4, LastPx: 4, BidPx: 4, OfferPx: 4, DiscretionPrice: 4, TotalValueTraded: 2, MarginAmt: 2,
  OrderQty: 0, LastQty: 0, LeavesQty: 0, BidSize: 0, OfferSize: 0, LegOrderQty: 0, OwnerType: 0,
};
const ROLES = { Account: "5", SubAccount: "500", BizPbu: "1", Branch: "4001", MarginAccount: "100" };

const fieldsOf = (names) => names.split(" ");
const group = (name, tag, names) => ({ name, tag, layout: fieldsOf(names) });
const parties = (names) => ({ ...group("Parties", 453, "PartyID PartyRole"), roles: fieldsOf(names) });
const GROUPS = {
  four: parties("Account SubAccount BizPbu Branch"),
  two: parties("Account BizPbu"),
  marginParties: parties("MarginAccount BizPbu"),
  legs: group("Legs", 555, "LegSecurityID LegSide CoveredOrUncovered LegOrderQty"),
  exerciseLegs: group("Legs", 555, "LegSecurityID LegOrderQty"),
  withdrawn: group("Withdrawn", 73, "OrigClOrdID LeavesQty Side"),
  margins: group("Margins", 1643, "MarginAmt MarginAmtType"),
};

const status = "OrderID ExecType OrdStatus";
const terms = "OwnerType Price OrderQty Side PositionEffect OrdType TimeInForce";
const quote = "QuoteMsgID SecurityID OwnerType BidPx OfferPx BidSize OfferSize BidPositionEffect OfferPositionEffect";

/** By MsgType, and by ReqID where that is not enough. */
const STRUCTURES = {
  "D OTO": `ClOrdID SecurityID ${terms} CoveredOrUncovered four`,
  "D OML": "ClOrdID OwnerType SecurityID Side OrderQty SecondaryOrderID legs four",
  "D OTU": "ClOrdID UnderlyingSecurityID OrderQty Side four",
  "D OTE": "ClOrdID SecurityID OwnerType OrderQty four",
  "D OCE": "ClOrdID exerciseLegs OwnerType OrderQty four",
  "D OTT": "ClOrdID UnderlyingSecurityID OwnerType OrderQty ExerciseMethod four",
  F: "ClOrdID OrigClOrdID SecurityID OwnerType four",
  "CH OMR": "MarginReqmtInqID marginParties",
  "S OQO": `${quote} four`,
  "Z OQO": `${quote} four`,
  8: `${status} SecurityID ClOrdID OrigClOrdID ${terms} Time DiscretionPrice LeavesQty OrdRejReason CoveredOrUncovered two`,
  U13: `${status} OwnerType SecurityID ClOrdID Side OrderQty SecondaryOrderID legs Time OrdRejReason two`,
  U14: `${status} ClOrdID UnderlyingSecurityID OrderQty Side Time OrdRejReason two`,
  U15: `${status} ClOrdID OrigClOrdID SecurityID OrderQty Time OrdRejReason two`,
  U16: `${status} ClOrdID OrigClOrdID exerciseLegs OrderQty Time OrdRejReason two`,
  U17: `${status} ClOrdID OrigClOrdID UnderlyingSecurityID OrderQty ExerciseMethod Time OrdRejReason two`,
  9: "OrderID OrdStatus ClOrdID OrigClOrdID Time CxlRejReason CxlRejResponseTo two",
  U11:
    "ClOrdID OrderID ExecID SecurityID LastPx LastQty LeavesQty Side PositionEffect CoveredOrUncovered " +
    "Time OrigTime ExecType OwnerType OrdStatus TotalValueTraded four",
  U12: "ClOrdID SecurityID ExecID Side LastQty SecondaryOrderID legs Time OrigTime OwnerType four",
  AJ: `${status} ${quote} QuoteRejectReason Time withdrawn two`,
  AI: `${status} ${quote} QuoteRejectReason Time withdrawn two`,
  CJ: "MarginReqmtInqID CxlRejReason Time margins marginParties",
};
const LAYOUTS = new Map(
  Object.entries(STRUCTURES).map(([key, names]) => [key, fieldsOf(names).map((name) => GROUPS[name] ?? name)]),
);
const layoutOf = (MsgType, ReqID) => LAYOUTS.get(`${MsgType} ${ReqID}`) ?? LAYOUTS.get(MsgType);

/** 4.3, rule 4. */
export const idName = (ReqID) => ({ OMR: "MarginReqmtInqID", OQO: "QuoteMsgID" })[ReqID] ?? "ClOrdID";

export const numberText = (value, places) => (places === 0 ? String(value) : decimal(value, places));

function write(layout, values, format) {
  const field = (name) => {
    if (typeof name === "string") {
      const text = name in PLACES ? format(values[name] ?? 0n, PLACES[name]) : values[name] || " ";
      return `${TAGS[name]}=${text}${SOH}`;
    }
    const entries = name.roles?.map((role) => ({ PartyID: values[role], PartyRole: ROLES[role] })) ?? values[name.name];
    return `${name.tag}=${entries.length}${SOH}${entries.map((entry) => write(name.layout, entry, format)).join("")}`;
  };
  return layout.map(field).join("");
}

export function writeStep(ReqID, values, format = numberText) {
  const body = `35=${values.MsgType}${SOH}${write(layoutOf(values.MsgType, ReqID), values, format)}`;
  return `9=${body.length}${SOH}${body}`;
}

function read(layout, take, parse) {
  const values = {};
  for (const name of layout) {
    if (typeof name === "string") {
      const text = take(TAGS[name]);
      if (name in PLACES && !/^\d+(\.\d+)?$/.test(text)) throw new RangeError(`${name} is no number`);
      values[name] = name in PLACES ? parse(text, PLACES[name]) : text;
      continue;
    }
    const entries = Array.from({ length: Number(take(name.tag)) }, () => read(name.layout, take, parse));
    values[name.name] = entries;
    for (const role of name.roles ?? [])
      values[role] = entries.find((entry) => entry.PartyRole === ROLES[role]).PartyID;
  }
  return values;
}

/** Undefined if the text is malformed. Fields past the last known one are ignored. */
export function readStep(ReqID, text, parse = scaled) {
  const pairs = text.split(SOH).values();
  const take = (tag) => {
    const pair = pairs.next().value;
    if (!pair?.startsWith(`${tag}=`)) throw new RangeError(`Tag ${tag} is missing`);
    return pair.slice(pair.indexOf("=") + 1).trimEnd();
  };
  try {
    if (Number(take(9)) !== text.length - text.indexOf(SOH) - 1) return undefined;
    const MsgType = take(35);
    return { MsgType, ...read(layoutOf(MsgType, ReqID), take, parse) };
  } catch {
    return undefined;
  }
}

/** A driver's `order`, as the fields of its STEP structure. */
export function requestFields(terms) {
  const convert = (values) =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        name in PLACES ? scaled(String(value), PLACES[name]) : value,
      ]),
    );
  return {
    MsgType: { OQO: "S", OMR: "CH" }[terms.BizID] ?? "D",
    ReqID: terms.BizID,
    OwnerType: 1n,
    SubAccount: "888",
    Branch: "00001",
    UnderlyingSecurityID: terms.SecurityID,
    ...convert(terms),
    Legs: terms.Legs?.map(convert),
  };
}
