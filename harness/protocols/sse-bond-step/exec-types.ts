/** SSE TDGW STEP (bond) 1.80, 4.3.3.1: the optional fields of an execution report, by the ExecTypes that they are for. */
import type { Fields } from "../../wire/schema.ts";

export const fieldsByExecType = new Map<unknown, readonly string[]>([
  ["0", ["Price", "OrdType", "TimeInForce"]],
  ["4", ["Price", "OrdType", "TimeInForce", "CxlQty", "OrigClOrdID"]],
  ["8", ["Price", "OrdType", "TimeInForce", "OrdRejReason"]],
  ["F", ["OrderEntryTime", "LastPx", "LastQty", "TotalValueTraded", "ExecID"]],
]);
const conditional = [...new Set([...fieldsByExecType.values()].flat())];
const foreign = new Map(
  [...fieldsByExecType].map(([type, own]) => [type, conditional.filter((name) => !own.includes(name))]),
);

/** The first that a report needs, and has no value for. */
export function lacking(report: Fields): string | undefined {
  return fieldsByExecType.get(report["ExecType"])?.find((name) => report[name] === undefined || report[name] === "");
}

/** Those that are for other ExecTypes alone. */
export function foreignTo(ExecType: unknown): readonly string[] {
  return foreign.get(ExecType) ?? [];
}
