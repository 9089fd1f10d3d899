/** Where a document gives each business its partitions, an order's reports do not stray into another's. */
import { say } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import type { Report } from "../../protocols/message.ts";
import { businessOf, type Protocol } from "../../protocols/protocol.ts";
import type { RuleContext } from "../rule.ts";
import type { RequestRecord } from "./ledger.ts";

/** `record` is that of the order which has traded, or which a cancel names. */
export function checkPartition(
  { check, protocol }: RuleContext,
  entry: FrameEntry,
  report: Report,
  record: RequestRecord | undefined,
): void {
  const acknowledgedIn = record?.SetID;
  if (acknowledgedIn === undefined || record?.requests[0].BizID !== report.BizID) return;
  const holds = report.SetID === acknowledgedIn || !hasStrayed(protocol, report, acknowledgedIn);
  check("stream.business", entry, holds, () => ({
    expected: say(
      `a partition of its own business, such as ${acknowledgedIn}, where the order was acknowledged`,
      `该业务自身的分区，如申报确认所在的 ${acknowledgedIn}`,
    ),
    field: "SetID",
  }));
}

/** A gateway may number its partitions otherwise, so the table holds only for an order that began by it. */
function hasStrayed(protocol: Protocol, report: Report, acknowledgedIn: string): boolean {
  const own = businessOf(protocol, report)?.partitions ?? [];
  if (!own.includes(acknowledgedIn) || own.includes(report.SetID)) return false;
  return protocol.trading.businesses.some(({ partitions }) => partitions.includes(report.SetID));
}
