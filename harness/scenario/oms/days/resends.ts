/** The requests that an OMS sends again after a reconnect, and how they are answered. */
import type { OmsDay } from "./day.ts";
import type { Copy } from "./requests.ts";
import type { Round } from "./round.ts";

/** By then the rest of what an OMS sends at once has come. */
export const TOGETHER_MS = 1000;

function unansweredOrders({ requests }: OmsDay): number {
  return requests.orders.filter(({ status, cancels }) => status === "unanswered" || cancels.length > 0).length;
}

/** The replay leaves some requests unanswered. Returns those that the OMS sends again, which it need not do. */
export async function reconnectForCopies(day: OmsDay, waitMs: number): Promise<Copy[]> {
  const { link, requests } = day;
  const copies: Copy[] = [];
  const unanswered = unansweredOrders(day);
  requests.copies = copies;
  await link.connect();
  if (unanswered > 0) await link.until(() => copies.length > 0, waitMs);
  if (copies.length > 0) await link.until(() => copies.length >= unanswered, TOGETHER_MS);
  requests.copies = undefined;
  return copies;
}

/** An OMS that has once let the wait go by is not waited for again. */
export async function firstCopies(day: OmsDay, waitMs: number): Promise<Copy[]> {
  const habit = day.runtime.remember("resends", () => ({ never: false }));
  const copies = await reconnectForCopies(day, habit.never ? 0 : waitMs);
  habit.never ||= copies.length === 0 && unansweredOrders(day) > 0;
  return copies;
}

/** What was sent again meets every answer. `between` is done after the first duplicate rejects. */
export async function answerCopies(
  day: OmsDay,
  round: Round,
  copies: readonly Copy[],
  between?: () => Promise<void>,
): Promise<void> {
  const { requests } = day;
  const refuse = (first: string): void => {
    for (const copy of copies) if (round.entryOf(copy.of)?.firstCopy === first) requests.refuseCopy(copy);
  };
  refuse("answered-after");
  await day.check("all");
  await between?.();
  round.proceed();
  refuse("answered-before");
}
