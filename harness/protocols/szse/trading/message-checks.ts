/** Statements about a message that its layout cannot hold. */
import { say } from "../../../base/wording.ts";
import type { Fields, Layout } from "../../../wire/schema.ts";
import { isReport, isRequest } from "../../message.ts";
import type { MessageCheck } from "../../protocol.ts";
import { MARGIN_QUERY } from "./business.ts";
import { familyOf } from "./families.ts";
import { blanks } from "./stamps.ts";

/** `prefix` comes before n.xy (6.2). */
export function versionForm(field: string, prefix: string): MessageCheck {
  return {
    requirement: "logon.version-form",
    judge(_, message, from) {
      if (message.kind !== "logon" || from !== "oms") return undefined;
      const { PrtclVersion } = message;
      const holds = PrtclVersion.startsWith(prefix) && /^\d\.\d\d$/.test(PrtclVersion.slice(prefix.length));
      return (
        holds || {
          field,
          wanted: say(
            `${prefix}n.xy, where n.xy is the communication version`,
            `${prefix}n.xy，其中 n.xy 为通信版本号`,
          ),
        }
      );
    },
  };
}

export const distinctPartitions: MessageCheck = {
  requirement: "sync.distinct",
  judge(_, message) {
    if (message.kind !== "sync") return undefined;
    const distinct = new Set(message.Groups.map(({ SetID }) => SetID));
    return (
      distinct.size === message.Groups.length || {
        field: "NoPartitions",
        wanted: say("each partition once", "每个分区只出现一次"),
      }
    );
  },
};

export const reportingPbu: MessageCheck = {
  requirement: "stream.reporting-pbu",
  judge(_, message) {
    if (!isReport(message)) return undefined;
    return (
      Boolean(message.ReportingPBUID) || {
        field: "ReportingPBUID",
        wanted: say("the PBU that the report is sent to", "接收该回报的交易单元"),
      }
    );
  },
};

/** Duplicate, wrong security and not open: to say any of these, the gateway has read the request. */
const UNDERSTOOD = [20099, 20102, 20104];

/** Table 5-2 lists every request but the margin query. */
export const refusalNamesRequest: MessageCheck = {
  requirement: "order.answer-values",
  judge({ fields }, message) {
    if (message.kind !== "orderReject" || !UNDERSTOOD.includes(message.OrdRejReason)) return undefined;
    if (message.BizID === MARGIN_QUERY) return undefined;
    return (
      Boolean(fields["BusinessRejectRefID"]) || {
        field: "BusinessRejectRefID",
        wanted: say("the id of the request that is refused", "被拒绝消息对应的业务层 ID"),
      }
    );
  },
};

const MARGIN_ITEMS = 4;
const [AVAILABLE, TOTAL] = [1, 2];

export const marginItems: MessageCheck = {
  requirement: "margin.query",
  judge({ schema }, { kind, MarginItems = [] }) {
    if (schema.name !== "MarginQueryResult") return undefined;
    // A later edition may add kinds of item (4.1).
    const kinds = new Set(MarginItems.map(({ MarginItem }) => MarginItem));
    const whole = MarginItems.length >= MARGIN_ITEMS && kinds.has(AVAILABLE) && kinds.has(TOTAL);
    const holds = kind === "accepted" ? whole : MarginItems.length === 0;
    return (
      holds || {
        field: "NoMarginItems",
        wanted: say(
          `${MARGIN_ITEMS} if the query succeeds, with the available and the total margin among them, and none if it fails`,
          `查询成功时为 ${MARGIN_ITEMS}（含保证金可用余额和保证金总金额），失败时为 0`,
        ),
      }
    );
  },
};

/** The fields that a family leaves blank. Only the cancel of an IOI names another. */
export const fixedBlanks: MessageCheck = {
  requirement: "order.fixed-values",
  judge({ schema, fields }, message) {
    const fixed = isRequest(message) ? blanks[familyOf(schema)] : undefined;
    if (!fixed) return undefined;
    const unused = message.kind === "order" ? ["IOIRefID", ...Object.keys(fixed)] : Object.keys(fixed);
    const field = unused.find((name) => fields[name]);
    return field === undefined || { field, wanted: say("blank, or 0", "全空格或 0") };
  },
};

const listed = new WeakMap<Layout, readonly (readonly [string, Readonly<Record<string, string>>])[]>();

function unlistedField(layout: Layout, fields: Fields): string | undefined {
  let rows = listed.get(layout);
  if (!rows) {
    rows = Object.entries(layout).flatMap(([name, { names }]) => (names ? [[name, names] as const] : []));
    listed.set(layout, rows);
  }
  return rows.find(([name, names]) => fields[name] && !Object.hasOwn(names, fields[name] as string))?.[0];
}

/** A report may repeat a wrong value, so only a request is held to the dictionary's lists. */
export const listedValues: MessageCheck = {
  requirement: "field.values",
  judge({ schema, fields }, message) {
    if (!isRequest(message)) return undefined;
    const ownerless = fields["OwnerType"] === 0 && schema.name !== "MarginQuery";
    const field = ownerless ? "OwnerType" : unlistedField(schema.layout, fields);
    return field === undefined || { field, wanted: say("a value that the data dictionary lists", "数据字典列出的值") };
  },
};
