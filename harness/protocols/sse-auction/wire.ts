import { binaryCodec, platformMessages } from "../sse/binary-messages.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { removedMessages } from "./messages-0.55.ts";
import { CancelReject, ExecutionReport, NewOrderSingle, OrderCancel, TradeReport } from "./messages.ts";

const sections = { reject: "4.4.1", state: "4.4.2", info: "4.4.3", sync: "4.4.4", syncReply: "4.4.5", end: "4.4.6" };

export const wire: WireProtocol = {
  name: "sse-auction",
  edition: "0.57",
  document: {
    title: { en: "SSE TDGW Binary (auction)", zh: "上海证券交易所交易网关 Binary 接口规格说明书（竞价平台）" },
    version: "0.57",
  },
  codec: binaryCodec([
    NewOrderSingle,
    OrderCancel,
    ExecutionReport,
    CancelReject,
    TradeReport,
    ...platformMessages(sections, { 0: "auction" }, 2n ** 32n),
    ...removedMessages.map((schema) => ({ ...schema, edition: "0.55", section: `${schema.section} (edition 0.55)` })),
  ]),
  ignoresExtensions: { types: ["oms"], fields: ["oms"] },
};
