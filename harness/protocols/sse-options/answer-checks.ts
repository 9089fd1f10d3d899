/** SSE TDGW (options) 1.0: what 3.2.4, 4.3 and 4.4 say of a message as a whole. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { valueAt, type Fields } from "../../wire/schema.ts";
import { BUY, SELL } from "../message.ts";
import type { MessageCheck } from "../protocol.ts";
import { codes } from "../sse/codes.ts";
import { textOf } from "./dialect.ts";
import { SUCCESS } from "./envelope.ts";

type Verdict = ReturnType<MessageCheck["judge"]>;

/** The first of these wire fields that has another value. */
function holding(fields: Fields, prefix: string, wanted: Readonly<Record<string, string>>): Verdict {
  const wrong = Object.entries(wanted).find(([name, value]) => valueAt(fields, prefix + name) !== value);
  return (
    wrong === undefined || { field: prefix + wrong[0].replace(/\.(\d)/, "[$1]"), wanted: verbatim(`"${wrong[1]}"`) }
  );
}

/** A group that has these two entries, in this order. */
function pair(
  path: string,
  count: string,
  member: string,
  sent: readonly unknown[],
  wanted: readonly unknown[],
): Verdict {
  if (sent.length !== 2) return { field: path.replace(/\w+$/, count), wanted: verbatim("2") };
  const at = sent.findIndex((value, index) => value !== wanted[index]);
  return at < 0 || { field: `${path}[${at}].${member}`, wanted: verbatim(String(wanted[at])) };
}

/** Some codes have one of the two messages to themselves. */
function comesIn(requirement: MessageCheck["requirement"], code: number, name: string, wanted: Wording): MessageCheck {
  return {
    requirement,
    judge({ schema }, { kind, OrdRejReason }) {
      if (kind !== "orderReject" || OrdRejReason !== code) return undefined;
      return schema.name === name || { field: "MsgType", wanted };
    },
  };
}

export const answerChecks: readonly MessageCheck[] = [
  // 4.3, note 1, and 3.2.4.
  comesIn(
    "order.refuse-business",
    codes.badBusiness,
    "GeneralResponse",
    say("21: this code comes in a General Response", "21：该错误码应在通用响应中返回"),
  ),
  comesIn(
    "duplicate.refuse",
    codes.duplicate,
    "OrderReject",
    say("22: this code comes in an Order Request Reject", "22：该错误码应在申报拒绝中返回"),
  ),
  {
    // 4.3.1.7. Only the envelope of such a cancel is free to name a contract.
    requirement: "cancel.repeat",
    judge({ fields }, { kind, BizID }) {
      if (kind !== "cancel" || BizID !== "OCE") return undefined;
      return holding(fields, "ReqStepText.", { SecurityID: "" });
    },
  },
  {
    // 4.4.2 and 4.4.3.
    requirement: "order.status",
    judge({ fields }, { kind }) {
      if (kind !== "orderReject") return undefined;
      return (
        fields["Remark"] !== SUCCESS || {
          field: "Remark",
          wanted: say("a reject code, since 1 means success", "拒绝码，因为 1 表示成功"),
        }
      );
    },
  },
  {
    // 4.4.1.10, 4.4.1.11 and 4.4.2.1.
    requirement: "field.values",
    judge({ schema }, { Orders, MarginAmts }) {
      const text = textOf(schema);
      const sides = Orders?.map(({ Side }) => Side);
      const types = MarginAmts?.map(({ MarginAmtType }) => MarginAmtType);
      if (sides) return pair(`${text}.Orders`, "NoOrders", "Side", sides, [BUY, SELL]);
      return types && pair(`${text}.MarginAmts`, "NoMarginAmt", "MarginAmtType", types, [22, 101]);
    },
  },
  {
    // 4.4.1.10 and 4.4.1.11: only a success names a quote that was withdrawn.
    requirement: "order.answer-values",
    judge({ fields }, { kind, Orders }) {
      if (Orders?.length !== 2 || (kind !== "execRejected" && kind !== "cancelRejected")) return undefined;
      const at = Orders.findIndex(({ LeavesQty }) => LeavesQty);
      if (at >= 0) return { field: `ExecRptStepText.Orders[${at}].LeavesQty`, wanted: verbatim("0") };
      return holding(fields, "ExecRptStepText.", { "Orders.0.OrigClOrdID": "", "Orders.1.OrigClOrdID": "" });
    },
  },
  {
    // 4.4.2 and 4.4.2.1.
    requirement: "options.envelope",
    judge({ fields }, { kind, ClOrdID = "", BizPbu = "", OrdRejReason }) {
      if (kind !== "queryReply") return undefined;
      const CxlRejReason = fields["Remark"] === SUCCESS ? "" : `${OrdRejReason}`;
      return holding(fields, "RespStepText.", { MarginReqmtInqID: ClOrdID, CxlRejReason, "Parties.1.PartyID": BizPbu });
    },
  },
];
