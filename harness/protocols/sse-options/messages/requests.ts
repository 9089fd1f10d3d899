/** SSE TDGW (options) 1.0, 4.3.1: the ten STEP structures of an Order Request. */
import { N, required } from "../../../wire/tag-value/fields.ts";
import { OrderRequest } from "./envelopes.ts";
import * as step from "./step.ts";

const { C, parties } = step;
const request = step.structuresOf(OrderRequest, "ReqStepText");

export const NewOrderSingle = request(
  { name: "NewOrderSingle", section: "4.3.1.1", ReqID: ["OTO"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(8)),
    OwnerType: required(522, step.ownerType),
    Price: required(44, step.price),
    OrderQty: required(38, N(10)),
    Side: required(54, step.side),
    PositionEffect: required(77, step.positionEffect),
    OrdType: required(40, step.ordType),
    TimeInForce: required(59, step.timeInForce),
    CoveredOrUncovered: required(203, step.covered),
    Parties: required(453, parties(10)),
  },
);

export const MultipleLeg = request(
  { name: "MultipleLeg", section: "4.3.1.2", ReqID: ["OML"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    OwnerType: required(522, step.ownerType),
    SecurityID: required(48, C(8)),
    Side: required(54, step.combinationSide),
    OrderQty: required(38, N(10)),
    SecondaryOrderID: required(198, C(16)),
    Legs: required(555, step.combinationLegs),
    Parties: required(453, parties(10)),
  },
);

/** The table has lost its types; these are the response's (4.4.1.3). */
export const UnderlyingFreeze = request(
  { name: "UnderlyingFreeze", section: "4.3.1.3", ReqID: ["OTU"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    UnderlyingSecurityID: required(308, C(6)),
    OrderQty: required(38, N(10)),
    Side: required(54, step.lockSide),
    Parties: required(453, parties(10)),
  },
);

export const Exercise = request(
  { name: "Exercise", section: "4.3.1.4", ReqID: ["OTE"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    SecurityID: required(48, C(8)),
    OwnerType: required(522, step.ownerType),
    OrderQty: required(38, N(10)),
    Parties: required(453, parties(10)),
  },
);

export const CombinationExercise = request(
  { name: "CombinationExercise", section: "4.3.1.5", ReqID: ["OCE"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    Legs: required(555, step.exerciseLegs),
    OwnerType: required(522, step.ownerType),
    OrderQty: required(38, N(10)),
    Parties: required(453, parties(10)),
  },
);

export const Transfer = request(
  { name: "Transfer", section: "4.3.1.6", ReqID: ["OTT"], MsgType: "D" },
  {
    ClOrdID: required(11, C(10)),
    UnderlyingSecurityID: required(308, C(6)),
    OwnerType: required(522, step.ownerType),
    OrderQty: required(38, N(10)),
    ExerciseMethod: required(747, step.exerciseMethod),
    Parties: required(453, parties(10)),
  },
);

/** It reads the same whether or not its business may be cancelled (3.2.1). */
export const OrderCancel = request(
  { name: "OrderCancel", section: "4.3.1.7", ReqID: step.everyBusiness, MsgType: "F" },
  {
    ClOrdID: required(11, C(10)),
    OrigClOrdID: required(41, C(10)),
    SecurityID: required(48, C(8)),
    OwnerType: required(522, step.ownerType),
    Parties: required(453, parties(10)),
  },
);

export const MarginInquiry = request(
  { name: "MarginInquiry", section: "4.3.1.8", ReqID: ["OMR"], MsgType: "CH" },
  {
    MarginReqmtInqID: required(1635, C(10)),
    Parties: required(453, parties(25)),
  },
);

export const Quote = request(
  { name: "Quote", section: "4.3.1.9", ReqID: ["OQO"], MsgType: "S" },
  {
    ...step.quote,
    Parties: required(453, parties(10)),
  },
);

export const QuoteCancel = request(
  { name: "QuoteCancel", section: "4.3.1.10", ReqID: ["OQO"], MsgType: "Z" },
  {
    ...step.quoteCancel,
    Parties: required(453, parties(10)),
  },
);
