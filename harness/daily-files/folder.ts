/** Finds the day's files by their names, and reads each once. */
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeWording, type SetupError } from "../base/errors.ts";
import { say, type Wording } from "../base/wording.ts";
import { dateIn, extensionOf, fileName, textOf } from "./layout.ts";
import type { FileLayout, Row } from "./layout.ts";
import { unusable } from "./problems.ts";
import type { Alternatives, Product } from "./product.ts";
import { layoutsOf, productsByProtocol } from "./products.ts";
import { attempt, readRows } from "./read.ts";

/** The date in a name of this layout's, which is empty if it was left out. Undefined for another name. */
export function dateInName(name: string, layout: FileLayout): string | undefined {
  const pattern = `^${layout.prefix.replace(/_$/, "_?")}(\\d{${layout.date.length}}|)\\${extensionOf(layout)}$`;
  return new RegExp(pattern, "i").exec(name)?.[1];
}

export class DailyFolder {
  private readonly folder: string;
  private readonly names: readonly string[];
  /** The one file that the user named, if not a folder. */
  private readonly named: { readonly name: string; readonly layout: FileLayout } | undefined;
  private readonly read = new Map<string, readonly Row[]>();

  constructor(
    readonly path: string,
    readonly day: string,
    products: readonly Product[],
  ) {
    const isFolder = attempt(path, () => statSync(path, { throwIfNoEntry: false })?.isDirectory());
    this.folder = isFolder ? path : dirname(path);
    this.names = attempt(path, () => readdirSync(this.folder).sort());
    const layouts = products.filter((product) => product.read).flatMap(layoutsOf);
    if (isFolder) {
      if (!layouts.some((layout) => this.nameOf(layout))) throw unusable(path, this.whyNone(layouts));
      return;
    }
    const name = basename(path);
    const layout = layouts.find((one) => dateInName(name, one) !== undefined);
    if (isFolder === undefined)
      throw unusable(path, (layout && this.otherDay([layout])) ?? causeWording({ code: "ENOENT" }));
    if (!layout) throw unusable(path, this.notAmong(layouts, [name]));
    const date = dateInName(name, layout);
    if (date && date !== dateIn(layout, day)) throw unusable(path, wrongDay(name, date, day));
    this.named = { name, layout };
  }

  /** A file that the user named stands for its own products alone. */
  involves(product: Product): boolean {
    return !this.named || layoutsOf(product).includes(this.named.layout);
  }

  offers(product: Product): boolean {
    return this.involves(product) && this.chosen(product.files[0]) !== undefined;
  }

  hasAnyDay(files: Alternatives): boolean {
    return files.some((layout) => this.names.some((name) => dateInName(name, layout) !== undefined));
  }

  lacking(files: Alternatives): SetupError {
    const wanted = fileName(files[0], this.day);
    const missing = say(`it needs ${wanted} in the same folder`, `同一文件夹中还需要 ${wanted}`);
    return unusable(this.path, this.otherDay(files) ?? missing);
  }

  /** Each record of the product's first file, with its code, and with the fields that the others have for that code. */
  recordsOf({ files: [first, ...others], optional = [] }: Product): { id: string; row: Row }[] {
    const byCode = (files: Alternatives): Map<string, Row> =>
      new Map(this.rowsOf(files).map((row) => [textOf(row, files[0].code), row]));
    const needed = others.map(byCode);
    const extra = optional.filter((files) => this.chosen(files)).map(byCode);
    return this.rowsOf(first).flatMap((own) => {
      const id = textOf(own, first[0].code);
      if (id === "" || !needed.every((rows) => rows.has(id))) return [];
      return { id, row: [...extra, ...needed].reduce((row, rows) => ({ ...rows.get(id), ...row }), own) };
    });
  }

  private chosen(files: Alternatives): { name: string; layout: FileLayout } | undefined {
    if (this.named && files.includes(this.named.layout)) return this.named;
    return files.flatMap((layout) => {
      const name = this.nameOf(layout);
      return name ? { name, layout } : [];
    })[0];
  }

  private nameOf(layout: FileLayout): string | undefined {
    const dated = (date: string): string | undefined => this.names.find((name) => dateInName(name, layout) === date);
    return dated(dateIn(layout, this.day)) ?? dated("");
  }

  private rowsOf(files: Alternatives): readonly Row[] {
    const file = this.chosen(files);
    if (!file) throw this.lacking(files);
    const rows = this.read.get(file.name) ?? readRows(join(this.folder, file.name), file.layout);
    this.read.set(file.name, rows);
    return rows;
  }

  /** Why the folder has none of these for the day. */
  private whyNone(layouts: readonly FileLayout[]): Wording {
    return this.otherDay(layouts) ?? this.notAmong(layouts, this.names);
  }

  private otherDay(layouts: readonly FileLayout[]): Wording | undefined {
    for (const layout of layouts) {
      const name = this.names.findLast((one) => dateInName(one, layout));
      const date = name && dateInName(name, layout);
      if (name && date && date !== dateIn(layout, this.day)) return wrongDay(name, date, this.day);
    }
    return undefined;
  }

  private notAmong(layouts: readonly FileLayout[], names: readonly string[]): Wording {
    const final = layouts.filter(({ provisional }) => !provisional);
    const wanted = [...new Set(final.map((layout) => fileName(layout, this.day)))].slice(0, 3).join(", ");
    const isOf = (products: readonly Product[]): boolean =>
      products.some(
        (product) =>
          product.read &&
          product.files[0].some(
            (layout) => !layouts.includes(layout) && names.some((name) => dateInName(name, layout)),
          ),
      );
    const [other] = Object.entries(productsByProtocol).find(([, products]) => isOf(products)) ?? [];
    const hint = other ? say(`. What is there is for ${other}`, `；现有文件适用于 ${other}`) : say("", "");
    return say(
      `the kind of file that is needed has a name such as ${wanted}${hint.en}`,
      `所需文件种类的文件名形如 ${wanted}${hint.zh}`,
    );
  }
}

function wrongDay(name: string, date: string, day: string): Wording {
  return say(
    `${name} is for the day ${date}, and the trading day is ${day}. Fetch that day's file, or give another day in dailyFiles.date (--date, for init)`,
    `${name} 的日期是 ${date}，而交易日是 ${day}。请获取当日文件，或用 dailyFiles.date（init 命令用 --date）指定日期`,
  );
}
