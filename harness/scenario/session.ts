import { joined, OR, phrase, say, verbatim, type Wording } from "../base/wording.ts";
import type { Entry } from "../link/transcript.ts";
import { fieldsOf, isAnswer, type Logout, type Message, type MessageOf, type Request } from "../protocols/message.ts";
import { showTerms } from "../protocols/terms-json.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { requirementsOf } from "../rules/requirements.ts";
import { seconds } from "../rules/rule.ts";
import { findingWording } from "../wire/codec.ts";
import { Endpoint } from "./endpoint.ts";
import { a, type Expectation, type Kind } from "./expectations.ts";
import { Stalled } from "./outcomes.ts";

/** By then a peer that objects to a message has said so. */
const OBJECTION_MS = 500;

export interface Wait {
  readonly withinMs?: number;
  readonly blame?: RequirementId;
}

/** One connection to the system under test, and what a case may expect of it. */
export class Session extends Endpoint {
  /** A whole logout. Its answer also proves that the peer has read, and lived through, all that went before. */
  async logOut({ blame }: Wait = {}): Promise<Logout> {
    const { protocol, role } = this.runtime;
    await this.allowObjection();
    if (!this.live) this.miss(say("a live session", "会话保持正常"), 0, blame);
    this.sendLogout();
    // Where a peer may close without a word, a close proves nothing either way.
    const optional = requirementsOf(protocol).some(({ id, level }) => id === "logout.answer" && level === "should");
    const { replyMs } = this.runtime.profile.timing;
    const answer = (await this.poll(a("logout"))) as Logout | undefined;
    if (!answer) this.miss(say("a Logout", "注销消息"), replyMs, optional && this.closure ? "logout.answer" : blame);
    // A gateway's Logout with an error code is its own, and only crossed ours.
    const { normalLogout, logoutComplete, internalError, badData } = protocol.codes;
    const normal = protocol.codesUnconfirmed
      ? ![internalError, badData].includes(answer.SessionStatus)
      : answer.SessionStatus === normalLogout;
    if (role === "gateway" && !normal)
      this.runtime.check(answer, { SessionStatus: logoutComplete ?? normalLogout }, blame);
    this.drop("fin");
    return answer;
  }

  /** The peer ends the session, with a Logout or without. */
  async expectEnd(): Promise<void> {
    const { replyMs } = this.runtime.profile.timing;
    if (!(await this.ends(replyMs)))
      this.miss(say("a Logout, or the connection closed", "Logout，或关闭连接"), replyMs);
  }

  /** The next message that the expectation picks, whatever it turns out to be; undefined if none comes. */
  async poll(expectation: Expectation, withinMs = this.runtime.profile.timing.replyMs): Promise<Message | undefined> {
    const search = this.unread.search(expectation.picks);
    await this.runtime.until(() => search.found() || Boolean(this.ending ?? this.closure), withinMs);
    return search.take();
  }

  async expect<K extends Kind>(expectation: Expectation<K>, wait: Wait = {}): Promise<MessageOf<K>> {
    const { withinMs = this.runtime.profile.timing.replyMs, blame } = wait;
    const message = await this.poll(expectation, withinMs);
    return message ? this.judge(message, expectation, blame) : this.miss(this.describe(expectation), withinMs, blame);
  }

  /** Holds a message that was polled for to an expectation. */
  judge<K extends Kind>(message: Message, expectation: Expectation<K>, blame?: RequirementId): MessageOf<K> {
    const { kinds, code, request, values = {} } = expectation;
    const entry = this.runtime.sources.get(message);
    const expected = this.describe(expectation);
    const inReport =
      code &&
      this.runtime.protocol.trading.refusesInReports &&
      ["execRejected", "cancelRejected"].includes(message.kind);
    if (!kinds.includes(message.kind as K) && !inReport)
      this.runtime.fail({ expected, field: "ExecType", received: entry?.frame.describe() }, entry, blame);
    if (code && this.codesOf(expectation)?.includes(fieldsOf(message)[code.field] as number) === false) {
      this.runtime.fail({ expected, field: code.field, received: entry?.frame.describe() }, entry, blame);
    }
    if (request && this.isOfOtherBusiness(message, request))
      this.runtime.check(message, { BizID: request.BizID }, "order.echo");
    this.runtime.check(message, values, blame);
    return message as MessageOf<K>;
  }

  /** Where each business has ids of its own, the rules take such an answer for one to somebody else's request. */
  private isOfOtherBusiness(answer: Message, request: Request): boolean {
    const { trading } = this.runtime.protocol;
    return isAnswer(answer) && Boolean(answer.BizID) && trading.idSpace(answer) !== trading.idSpace(request);
  }

  /** Fails if such a message is here, or comes within this time. */
  async expectNo(expectation: Expectation, forMs: number): Promise<void> {
    const message = await this.poll(expectation, forMs);
    if (message)
      this.runtime.fail(
        { expected: phrase("not {0}", "不出现 {0}", expectation.wanted) },
        this.runtime.sources.get(message),
      );
  }

  /** Whether the peer logs out or closes within this time. */
  ends(withinMs: number): Promise<boolean> {
    return this.runtime.until(() => Boolean(this.ending ?? this.closure), withinMs);
  }

  /** Whether the peer closes within a time that the document states, plus the tolerance. */
  closes(statedMs: number): Promise<boolean> {
    return this.runtime.until(() => this.closure !== undefined, statedMs + this.runtime.profile.timing.toleranceMs);
  }

  async expectClose(statedMs: number): Promise<void> {
    const { profile, transcript } = this.runtime;
    const [since, waited] = [this.lastSent.at, transcript.elapsed - this.lastSent.at];
    if (await this.closes(statedMs)) return;
    const limit = say(
      `${seconds(waited + statedMs)} of our last message (tolerance ${seconds(profile.timing.toleranceMs)})`,
      `本方最后一条消息之后 ${seconds(waited + statedMs)}（容差 ${seconds(profile.timing.toleranceMs)}）`,
    );
    const received = say(
      `still open after ${seconds(transcript.elapsed - since)}`,
      `${seconds(transcript.elapsed - since)} 后连接仍未关闭`,
    );
    this.runtime.fail({ expected: phrase("the connection closed within {0}", "在 {0}内关闭连接", limit), received });
  }

  /** The peer neither logs out nor closes until a stated time after our last message, less the tolerance. */
  async expectStaysConnected(statedMs: number, blame?: RequirementId): Promise<void> {
    const { toleranceMs } = this.runtime.profile.timing;
    const since = this.lastSent.at;
    const end = await this.before(since + statedMs - toleranceMs, () => this.ending ?? this.closure);
    if (!end) return;
    const expected = say(
      `the connection kept for ${seconds(statedMs)} (tolerance ${seconds(toleranceMs)})`,
      `连接保持 ${seconds(statedMs)}（容差 ${seconds(toleranceMs)}）`,
    );
    this.runtime.fail(
      { expected, received: phrase("{0}, after {1}", "{1} 后，{0}", describeEnd(end), seconds(end.at - since)) },
      end,
      blame,
    );
  }

  /** Fails for want of something, saying what came instead. */
  miss(expected: Wording, withinMs: number, blame?: RequirementId): never {
    const end = this.ending ?? this.closure;
    if (end) return this.runtime.fail({ expected, received: describeEnd(end), hint: this.lastCut }, end, blame);
    const others = this.unread.after(this.lastSent.n).map(({ frame }) => frame.describe());
    const latest = [...new Map(others.map((other) => [other.en, other])).values()].slice(-3);
    const instead = latest.length > 0 ? phrase(", only {0}", "，只收到 {0}", joined(latest, say("; ", "；"))) : "";
    const received = phrase("none within {0}{1}", "{0} 内未收到{1}", seconds(withinMs), instead);
    return this.runtime.fail({ expected, received }, undefined, blame);
  }

  /** An event that must not come before this time of the transcript, if it does. */
  protected async before(at: number, event: () => Entry | undefined): Promise<Entry | undefined> {
    const { clock, transcript } = this.runtime;
    const freezes = clock.freezes();
    await this.runtime.watch(() => event() !== undefined, at - transcript.elapsed);
    const seen = event();
    if (!seen || seen.at < at) return seen;
    // A stall of ours can only make it seem later than it was.
    if (clock.freezes() > freezes)
      throw new Stalled(phrase("{0} may have come too soon", "{0} 可能来得过早", describeEnd(seen)));
    return undefined;
  }

  /** A Logout over what we last sent must not cross ours, and pass for its answer. */
  protected async allowObjection(): Promise<void> {
    if (!this.unanswered) return;
    await this.trickle?.drained();
    await this.ends(this.lastSent.at + OBJECTION_MS - this.runtime.transcript.elapsed);
  }

  private codesOf({ code }: Expectation): number[] | undefined {
    if (this.runtime.protocol.codesUnconfirmed) return undefined;
    const numbers = code?.names.map((name) => this.runtime.protocol.codes[name]);
    return numbers?.every((number) => number !== undefined) ? numbers : undefined;
  }

  private describe(expectation: Expectation): Wording {
    const codes = this.codesOf(expectation);
    const values = showTerms(this.runtime.protocol, expectation.values ?? {});
    const terms = [
      ...(codes && expectation.code
        ? [phrase("{0} {1}", "{0} {1}", expectation.code.field, joined(codes.map(verbatim), OR))]
        : []),
      ...(values ? [verbatim(values)] : []),
    ];
    return terms.length > 0
      ? phrase("{0} with {1}", "{0}（{1}）", expectation.wanted, joined(terms))
      : expectation.wanted;
  }
}

function describeEnd(entry: Entry): Wording {
  if (entry.event === "frame") return entry.frame.describe();
  if (entry.event === "garbage")
    return phrase("bytes that cannot be framed: {0}", "无法分帧的字节：{0}", findingWording(entry.finding));
  const reset = entry.event === "close" && entry.how === "reset";
  return reset ? say("the connection reset", "连接被重置") : say("the connection closed", "连接被关闭");
}
