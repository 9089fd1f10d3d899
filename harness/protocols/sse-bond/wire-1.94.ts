/** SSE TDGW Binary (bond) 1.94 changed its title and its references to other documents, and no layout. */
import type { WireProtocol } from "../wire-protocol.ts";
import { wire as previous } from "./wire.ts";

export const wire: WireProtocol = {
  ...previous,
  edition: "1.94",
  document: {
    title: { ...previous.document.title, zh: "上海证券交易所交易网关 Binary 接口规格说明书（债券平台）" },
    version: "1.94",
  },
};
