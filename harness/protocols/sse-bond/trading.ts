/** The bond platform's business, which its Binary and STEP interfaces share. Sections are those of Binary 1.93. */
import { say } from "../../base/wording.ts";
import { rescale } from "../../wire/decimal.ts";
import type { Business, Timetable, Trading } from "../protocol.ts";
import * as sse from "../sse/terms.ts";
import { fields } from "./fields.ts";

const { places } = sse;
const PAR = sse.price("100");

/** A lot is 1,000 yuan of face value, and prices are per 100 (appendix 5). */
function valueOfLots(price: bigint, lots: bigint): bigint {
  return rescale(price * lots * 10n, places.price + places.quantity, places.amount);
}

/** 2.2 and 3.2.1. */
const businesses: readonly Business[] = [
  {
    id: "1",
    name: "cash",
    trades: "book",
    cancellable: true,
    partitions: ["801"],
    amount: valueOfLots,
    sample: { id: "019001", price: "100", tick: "0.001", lot: "100" },
  },
  {
    id: "2",
    name: "repo",
    trades: "book",
    cancellable: true,
    partitions: ["801"],
    amount: (_, lots) => valueOfLots(PAR, lots),
    sample: { id: "204001", price: "2", tick: "0.005", lot: "100" },
  },
];

export const timetable: Timetable = {
  callAuctions: [["09:15", "09:25"]],
  continuous: [
    ["09:30", "11:30"],
    ["13:00", "15:30"],
  ],
  preOpenSeconds: 5,
};

export const trading: Trading = {
  ...sse.trading,
  businesses,
  orderTypes: [sse.limitOrder],
  checks: [
    sse.sideCheck,
    sse.quantityCheck,
    {
      requirement: "order.type",
      name: "order-type",
      field: "OrdType",
      wanted: say("2 (limit)", "2（限价）"),
      holds: ({ OrdType }) => OrdType === "2",
      counterexample: { OrdType: "1" },
    },
  ],
  orderDefaults: { OwnerType: 1 },
  cancelRepeats: ["BizID", "BizPbu", "SecurityID", "Account", "OwnerType", "Side", "BranchID"],
  fields,
  userInfoWidth: 32,
  creditTags: { xy: "XY", rz: "RZ", pc: "PC" },
};
