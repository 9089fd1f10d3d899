/** 4.3.3.1 of each SSE STEP document: the optional fields of an execution report, by the ExecTypes that they are for. */
import type { Fields } from "../../wire/schema.ts";

type ByExecType = Readonly<Record<"0" | "4" | "8" | "F", readonly string[]>>;

const terms = ["Price", "OrdType", "TimeInForce"];

/** What all the documents have. */
export const commonFields: ByExecType = {
  0: terms,
  4: [...terms, "CxlQty", "OrigClOrdID"],
  8: [...terms, "OrdRejReason"],
  F: ["OrderEntryTime", "LastPx", "LastQty", "TotalValueTraded", "ExecID"],
};

export class ExecTypeFields {
  private readonly own: ReadonlyMap<unknown, readonly string[]>;
  private readonly foreign: ReadonlyMap<unknown, readonly string[]>;

  constructor(
    fields: ByExecType,
    /** A report may leave these out even where they are valid. */
    private readonly dispensable: readonly string[],
  ) {
    const rows = Object.entries(fields);
    const all = [...new Set(Object.values(fields).flat())];
    this.own = new Map(rows);
    this.foreign = new Map(rows.map(([type, own]) => [type, all.filter((name) => !own.includes(name))]));
  }

  /** The first that a report needs, and has no value for. */
  lacking(report: Fields): string | undefined {
    const isEmpty = (name: string): boolean => report[name] === undefined || report[name] === "";
    return this.own.get(report["ExecType"])?.find((name) => isEmpty(name) && !this.dispensable.includes(name));
  }

  /** Those that are for other ExecTypes alone. */
  foreignTo(ExecType: unknown): readonly string[] {
    return this.foreign.get(ExecType) ?? [];
  }
}
