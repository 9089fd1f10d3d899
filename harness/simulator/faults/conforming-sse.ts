/** Freedoms that only some of SSE's editions leave. */
import { cites, type Protocol } from "../../protocols/protocol.ts";
import type { Role } from "../../wire/schema.ts";
import { altersOutbound, damages, sends, withProtocolData, type Variant } from "./mutations.ts";

const resetIsOptional = (protocol: Protocol): boolean => cites(protocol, "step.reset-numbers");

const gateway: readonly Variant[] = [
  {
    name: "answers-any-sync-in-one-frame",
    mutation: withProtocolData("streams", () => ({ groupsPerSync: 1000 })),
    where: (protocol) => cites(protocol, "sync.reply") && protocol.streams.groupsPerSync > 1,
  },
  {
    name: "order-id-only-in-acknowledgement",
    mutation: damages(["trade", "cancelled"], { raw: { OrderID: " " } }),
    where: (protocol) => cites(protocol, "step.order-id-once"),
  },
  {
    name: "overflow-in-the-last-place",
    mutation: sends("trade", (trade, link) => {
      link.send(trade, trade.GrossTradeAmt === -1n ? { raw: { TotalValueTraded: "-0.00001" } } : undefined);
    }),
    where: (protocol) => cites(protocol, "trade.overflow") && protocol.codec.syntax === "tag=value",
  },
];

const oms: readonly Variant[] = [
  {
    name: "logs-on-without-reset",
    mutation: altersOutbound("logon", () => ({ ResetSeqNumFlag: undefined, NextExpectedMsgSeqNum: undefined })),
    where: resetIsOptional,
  },
  {
    name: "resets-without-next-number",
    mutation: altersOutbound("logon", () => ({ NextExpectedMsgSeqNum: undefined })),
    where: resetIsOptional,
  },
];

export const sseVariants: Readonly<Record<Role, readonly Variant[]>> = { gateway, oms };
