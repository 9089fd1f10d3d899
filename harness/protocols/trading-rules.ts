import { say } from "../base/wording.ts";

/** The interface documents speak of a book and its best prices, and leave the order of matching to the exchanges' rules. */
export const TRADING_RULES = say(
  "the usual rule of continuous trading, which the interface document takes for granted",
  "连续竞价的通行规则，接口文档以此为前提",
);
