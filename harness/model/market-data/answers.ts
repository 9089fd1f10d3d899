/** What may answer a request for ticks. */
import { say, type Wording } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { isTick, STATUS, type Item, type Resend } from "../../protocols/szse-md/messages.ts";

export interface Resent {
  /** All that came between the last answer and this one. */
  readonly data: readonly Item[];
  readonly reply: Resend;
  /** A message of a type that we do not know came too, and may have held any of the ticks. */
  readonly withUnknown: boolean;
}

export interface Flaw {
  readonly item: Item;
  readonly expected: Wording;
  readonly field?: string;
  /** Where it is not the requirement in hand. */
  readonly blame?: RequirementId;
}

/** The ticks asked for come in order from the first: all of them, or as many as the reply says. */
export function flawIn(request: Resend, { data, reply, withUnknown }: Resent): Flaw | undefined {
  const { ChannelNo, ApplBegSeqNum, ApplEndSeqNum } = request;
  let last = ApplBegSeqNum - 1n;
  for (const item of data) {
    const next = last + 1n;
    const number = isTick(item) && item.ChannelNo === ChannelNo ? item.ApplSeqNum : 0n;
    if (ApplEndSeqNum > 0n && (next > ApplEndSeqNum || number > ApplEndSeqNum))
      return { item, expected: say(`nothing after tick ${ApplEndSeqNum}`, `记录 ${ApplEndSeqNum} 之后不再有数据`) };
    if (withUnknown ? number < next : number !== next) {
      const expected = say(`tick ${next} of channel ${ChannelNo}`, `频道 ${ChannelNo} 的记录 ${next}`);
      return { item, expected, field: "ApplSeqNum" };
    }
    last = number;
  }
  const complete = reply.ResendStatus === STATUS.complete;
  if (!withUnknown && (data.length === 0 || (complete && last < ApplEndSeqNum))) {
    const expected = say(`tick ${last + 1n} before that status`, `该状态之前应有记录 ${last + 1n}`);
    return { item: reply, expected, field: "ResendStatus" };
  }
  const said = reply.ApplEndSeqNum;
  if (complete || (withUnknown ? said >= last && said >= ApplBegSeqNum : said === last)) return undefined;
  const expected = say(`ApplEndSeqNum ${last}, the last tick sent`, `ApplEndSeqNum 为已发送的最后记录号 ${last}`);
  return { item: reply, expected, field: "ApplEndSeqNum", blame: "resend.partial" };
}
