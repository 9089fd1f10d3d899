import { BinaryCodec } from "../../wire/binary/codec.ts";
import type { Codec } from "../../wire/codec.ts";
import { uint32 } from "../../wire/fields.ts";
import { valueAt, type Fields, type Schema, type TextField } from "../../wire/schema.ts";
import { tagValueRecords } from "../../wire/tag-value/record.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { repeatedFrom, SUCCESS } from "./envelope.ts";
import * as envelope from "./messages/envelopes.ts";
import * as requests from "./messages/requests.ts";
import * as responses from "./messages/responses.ts";

/** CxlRejReason holds five digits. */
const REJECT_CODES = 100_000;

/** 4.1 and 4.1.1; the 4K is that of code 5000, which is for what an OMS sends. */
export function optionsCodec(schemas: readonly Schema[]): Codec {
  return new BinaryCodec({
    schemas,
    header: { MsgSeqNum: uint32 },
    lengthName: "MsgBodyLen",
    encoding: "utf-8",
    maxFrame: 4096,
    maxGatewayFrame: 2 ** 20,
    records: tagValueRecords({
      encoding: "ascii",
      places: "up-to",
      empty: "space",
      trailingSpaces: "padding",
      order: "everywhere",
    }),
  });
}

/** Undefined if the envelope has no room for a value that it must repeat. */
function repeating({ layout }: Schema, fields: Fields, repeated: Fields): Fields | undefined {
  const fits = ([name, value]: [string, unknown]): boolean => String(value).length <= (layout[name] as TextField).width;
  return Object.entries(repeated).every(fits) ? { ...fields, ...repeated } : undefined;
}

/** 4.4.2 and 4.4.2.1: the text and the envelope have the same request, PBU and outcome. */
function agreeingMarginResponse(schema: Schema, fields: Fields): Fields | undefined {
  const text = fields["RespStepText"] as Fields;
  const BizPbu = valueAt(text, "Parties.1.PartyID");
  if (BizPbu === undefined) return undefined;
  const Remark = Number(fields["Remark"]) % REJECT_CODES;
  const RespStepText = { ...text, CxlRejReason: Remark === SUCCESS ? "" : String(Remark) };
  return repeating(schema, { ...fields, Remark, RespStepText }, { Reff: text["MarginReqmtInqID"], BizPbu });
}

export const wire: WireProtocol = {
  name: "sse-options",
  edition: "1.0",
  document: {
    title: { en: "SSE TDGW (options)", zh: "上海证券交易所交易网关接口规格说明书（期权平台）" },
    version: "1.0",
  },
  codec: optionsCodec([
    envelope.Logon,
    envelope.Logout,
    envelope.Heartbeat,
    envelope.OrderRequest,
    ...Object.values(requests),
    envelope.ExecutionReport,
    envelope.GeneralResponse,
    ...Object.values(responses),
    envelope.OrderReject,
    envelope.PlatformState,
    envelope.ExecRptInfo,
    envelope.ExecRptIndexSync,
    envelope.ExecRptEndOfStream,
  ]),
  ignoresExtensions: { types: ["oms"], fields: ["gateway", "oms"] },
  reconciled(schema, fields) {
    if (schema === responses.MarginResponse) return agreeingMarginResponse(schema, fields);
    if (schema.layout["ReqStepText"]?.kind !== "record") return fields;
    return repeating(schema, fields, repeatedFrom(fields["ReqStepText"] as Fields));
  },
};
