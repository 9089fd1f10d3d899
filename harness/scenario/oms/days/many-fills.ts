import { say } from "../../../base/wording.ts";
import { NotApplicable } from "../../outcomes.ts";
import type { OmsDay } from "./day.ts";
import type { Asked } from "./requests.ts";

/** More than a byte counts. */
const FILLS = 300;

/** One order trades a lot at a time. */
export async function playManyFills(day: OmsDay): Promise<void> {
  await day.link.open({ plain: true });
  const terms = day.context.market.buy(FILLS);
  const asked: Asked = { ...day.plainOrder(terms), tentative: true };
  await day.ask(asked);
  await day.check("changed");
  if (!asked.order) {
    throw new NotApplicable(say(`The OMS sent no order of ${FILLS} lots.`, `柜台未申报 ${FILLS} 手的订单。`));
  }
  for (let fills = 1; fills < FILLS; fills++) asked.order.fill();
  await day.check("changed");
  asked.order.fillRest();
  await day.check("all");
}
