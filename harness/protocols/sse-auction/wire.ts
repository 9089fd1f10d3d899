import type { Schema } from "../../wire/schema.ts";
import { binaryCodec, platformMessages } from "../sse/binary-messages.ts";
import { auctionCodes } from "../sse/reject-codes/auction.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { CancelReject, ExecutionReport, NewOrderSingle, OrderCancel, TradeReport } from "./messages.ts";

const sections = { reject: "4.4.1", state: "4.4.2", info: "4.4.3", sync: "4.4.4", syncReply: "4.4.5", end: "4.4.6" };

const title = { en: "SSE TDGW Binary (auction)", zh: "上海证券交易所交易网关 Binary 接口规格说明书（竞价平台）" };

/** Every edition has these messages. */
export function wireAt(edition: string, further: readonly Schema[] = []): WireProtocol {
  return {
    name: "sse-auction",
    edition,
    document: { title, version: edition },
    codec: binaryCodec([
      NewOrderSingle,
      OrderCancel,
      ExecutionReport,
      CancelReject,
      TradeReport,
      ...platformMessages(sections, { 0: "auction" }, 2n ** 32n),
      ...further,
    ]),
    codeMeanings: auctionCodes,
    ignoresExtensions: { types: ["oms"], fields: ["oms"] },
  };
}

export const wire = wireAt("0.57");
