import { TagValueCodec } from "../../wire/tag-value/codec.ts";
import { BEGIN_STRING } from "../lfixt/messages.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { foreignTo, lacking } from "./exec-types.ts";
import * as step from "./messages.ts";

export const wire: WireProtocol = {
  name: "sse-bond-step",
  edition: "1.80",
  document: {
    title: { en: "SSE TDGW STEP (bond)", zh: "上海证券交易所交易网关 STEP 接口规格说明书（新债券平台）" },
    version: "1.80",
  },
  // 4.1, 4.1.1 and 4.1.2
  codec: new TagValueCodec({
    schemas: [
      step.Logon,
      step.Logout,
      step.Heartbeat,
      step.TestRequest,
      step.ResendRequest,
      step.Reject,
      step.SequenceReset,
      step.NewOrderSingle,
      step.OrderCancel,
      step.ExecutionReport,
      step.CancelReject,
      step.OrderReject,
      step.PlatformState,
      step.ExecRptInfo,
      step.ExecRptSync,
      step.ExecRptSyncRsp,
      step.ExecRptEndOfStream,
    ],
    beginString: BEGIN_STRING,
    header: step.header,
    maxFrame: 4096,
    encoding: "ascii",
    places: "exactly",
    empty: "space",
    trailingSpaces: "padding",
    order: "in-groups",
  }),
  ignoresExtensions: { types: [], fields: [] },
  reconciled(schema, fields) {
    if (schema !== step.ExecutionReport) return fields;
    const foreign = foreignTo(fields["ExecType"]).map((name) => [name, undefined] as const);
    return lacking(fields) ? undefined : { ...fields, ...Object.fromEntries(foreign) };
  },
};
