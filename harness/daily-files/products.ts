/** The daily files of each protocol. */
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { formatMoment } from "../wire/formats.ts";
import type { FileLayout } from "./layout.ts";
import type { Product } from "./product.ts";
import { auctionProducts, bondProducts, optionProducts } from "./sse/products.ts";
import { szseProducts } from "./szse/products.ts";

export const productsByProtocol: Readonly<Record<string, readonly Product[]>> = {
  "sse-auction": auctionProducts,
  "sse-auction-step": auctionProducts,
  "sse-bond": bondProducts,
  "sse-bond-step": bondProducts,
  "sse-options": optionProducts,
  "szse-binary": szseProducts,
  "szse-step": szseProducts,
};

/** Those for which this edition has a business. */
export function productsOf({ name, trading }: Protocol): readonly Product[] {
  const products = productsByProtocol[name];
  if (!products) throw new SetupError(say(`${name} has no daily files.`, `${name} 没有每日文件。`));
  return products.filter(({ businesses }) => trading.businesses.some((business) => businesses.includes(business.name)));
}

export function layoutsOf({ files, optional = [] }: Product): FileLayout[] {
  return [...files, ...optional].flat();
}

/** In the exchanges' time zone, as YYYYMMDD. */
export function today(): string {
  return formatMoment("YYYYMMDD", Date.now());
}
