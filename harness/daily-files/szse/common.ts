/** What SZSE's static files share. */
import type { Field, Fields, FileLayout } from "../layout.ts";
import { written, type Alternatives } from "../product.ts";

export const yes: Field = ["C1", "Y"];
export const no: Field = ["C1", "N"];

export const codeFields: Fields = { SecurityID: "C8", SecurityIDSource: ["C4", "102"] };
export const nameFields: Fields = {
  Symbol: ["U40", written.name],
  SymbolEx: ["U40", written.name],
  EnglishName: ["C40", written.englishName],
};

/** The document names no root element. docs/daily-files.md says where these names come from. */
export function staticFile(id: string, root: string, fields: Fields): FileLayout {
  return {
    prefix: `${id}_`,
    date: "YYYYMMDD",
    encoding: "utf-8",
    xml: { root, record: "Security" },
    code: "SecurityID",
    fields,
  };
}

/** Each file is sent twice, and the morning's prevails over the evening's (chapter 3). */
export function bothIssues(layout: FileLayout): Alternatives {
  return [layout, { ...layout, prefix: `pre_${layout.prefix}`, provisional: true }];
}
