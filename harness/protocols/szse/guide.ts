/** The guide of 2014, which the older editions cite. It has examples but no widths. */
import type { Basis, Field } from "../../wire/schema.ts";
import type { WireProtocol } from "../wire-protocol.ts";

export const guide: WireProtocol["document"] = {
  title: { en: "SZSE interface development guide", zh: "深圳证券交易所第五版交易系统接口规范开发指南" },
  version: "1.00",
};

/** The section for a message that the guide does not name: chapter 3 leaves it to the interface specifications. */
export const ELSEWHERE = "3";

export const DOCUMENT = "document";
export const TWO = "two-implementations";
export const ONE = "one-implementation";
export const UNCONFIRMED = "unconfirmed";

export function restingOn<F extends Field>(basis: Basis, field: F): F {
  return { ...field, basis };
}

// No document limits a frame.
export const MAX_TRADING_FRAME = 2 ** 20;
