import { auctionCodes } from "../sse/reject-codes/auction.ts";
import { platformMessages, rejectCode } from "../sse/step-messages.ts";
import { stepWire } from "../sse/step-wire.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import * as step from "./messages.ts";

const sections = { state: "4.4.2", info: "4.4.3", sync: "4.4.4", syncReply: "4.4.5", end: "4.4.6" };
const orders = [step.NewOrderSingle, step.OrderCancel, step.ExecutionReport, step.CancelReject, step.OrderReject];
const platform = platformMessages({ sections, id: { 0: "auction" }, rejectCode, textWidth: 64 });

export const wire: WireProtocol = {
  name: "sse-auction-step",
  edition: "0.57",
  document: {
    title: { en: "SSE TDGW STEP (auction)", zh: "上海证券交易所交易网关 STEP 接口规格说明书（竞价平台）" },
    version: "0.57",
  },
  codeMeanings: auctionCodes,
  ...stepWire([...orders, ...platform], step.execTypeFields),
};
