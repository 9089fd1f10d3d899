import { binaryCodec, platformMessages } from "../sse/binary-messages.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { CancelReject, ExecutionReport, NewOrderSingle, OrderCancel, TradeReport } from "./messages.ts";

const sections = { reject: "4.3.4", state: "4.3.5", info: "4.3.6", sync: "4.3.7", syncReply: "4.3.8", end: "4.3.9" };

export const wire: WireProtocol = {
  name: "sse-bond",
  edition: "1.93",
  document: {
    title: { en: "SSE TDGW Binary (bond)", zh: "上海证券交易所交易网关 Binary 接口规格说明书（新债券平台）" },
    version: "1.93",
  },
  codec: binaryCodec([
    NewOrderSingle,
    OrderCancel,
    ExecutionReport,
    CancelReject,
    TradeReport,
    ...platformMessages(sections, { 2: "bond" }, 2n ** 63n),
  ]),
  ignoresExtensions: { types: ["oms"], fields: ["oms"] },
};
