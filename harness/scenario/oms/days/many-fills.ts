import { say } from "../../../base/wording.ts";
import type { Terms } from "../../../protocols/message.ts";
import { NotApplicable } from "../../outcomes.ts";
import type { OmsDay } from "./day.ts";
import type { ExchangeOrder } from "./exchange-order.ts";
import type { Asked } from "./requests.ts";

/** More than a byte counts. */
const FILLS = 300;

/** One order trades a lot at a time. */
export async function playManyFills(day: OmsDay): Promise<void> {
  await day.link.open({ plain: true });
  const terms = day.context.market.buy(FILLS);
  const order = await (day.manual ? day.restingOrder(terms) : tentativeOrder(day, terms));
  for (let fills = 1; fills < FILLS; fills++) order.fill();
  await day.check("changed");
  order.fillRest();
  await day.check("all");
}

async function tentativeOrder(day: OmsDay, terms: Terms): Promise<ExchangeOrder> {
  const asked: Asked = { ...day.plainOrder(terms), tentative: true };
  await day.ask(asked);
  await day.check("changed");
  if (asked.order) return asked.order;
  throw new NotApplicable(say(`The OMS sent no order of ${FILLS} lots.`, `柜台未申报 ${FILLS} 手的订单。`));
}
