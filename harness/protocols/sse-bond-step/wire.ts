import { platformMessages } from "../sse/step-messages.ts";
import { stepWire } from "../sse/step-wire.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import * as step from "./messages.ts";

const orders = [step.NewOrderSingle, step.OrderCancel, step.ExecutionReport, step.CancelReject, step.OrderReject];

export const wire: WireProtocol = {
  name: "sse-bond-step",
  edition: "1.80",
  document: {
    title: { en: "SSE TDGW STEP (bond)", zh: "上海证券交易所交易网关 STEP 接口规格说明书（新债券平台）" },
    version: "1.80",
  },
  ...stepWire([...orders, ...platformMessages(step.platform)], step.execTypeFields, step.header),
};
