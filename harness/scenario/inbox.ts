import { say, verbatim, type Wording } from "../base/wording.ts";
import type { FrameEntry } from "../link/transcript.ts";
import type { Message } from "../protocols/message.ts";

/** A peer that sends more than this which no step wants is flooding. */
const [MOST_MESSAGES, MOST_MIB] = [20_000, 16];

/** What a peer has sent that no step has taken yet, oldest first. */
export class Inbox {
  private readonly entries: FrameEntry[] = [];
  private bytes = 0;

  /** Returns the limit that it has passed, if any. */
  add(entry: FrameEntry): Wording | undefined {
    this.bytes += entry.frame.bytes.length;
    if (this.entries.push(entry) > MOST_MESSAGES) return say(`${MOST_MESSAGES} messages`, `${MOST_MESSAGES} 条消息`);
    return this.bytes > MOST_MIB * 2 ** 20 ? verbatim(`${MOST_MIB} MiB`) : undefined;
  }

  /** A search for the first message that this picks. It looks at each only once, however often it is asked. */
  search(picks: (message: Message) => boolean): { found(): boolean; take(): Message | undefined } {
    const { entries } = this;
    let at = 0;
    const found = (): boolean => {
      while (at < entries.length && !picks(entries[at]!.frame.message)) at++;
      return at < entries.length;
    };
    const take = (): Message | undefined => {
      const [entry] = found() ? entries.splice(at, 1) : [];
      this.bytes -= entry?.frame.bytes.length ?? 0;
      return entry?.frame.message;
    };
    return { found, take };
  }

  holdsOnly(kinds: readonly Message["kind"][]): boolean {
    return this.entries.every(({ frame }) => kinds.includes(frame.message.kind));
  }

  after(n: number): FrameEntry[] {
    return this.entries.filter((entry) => entry.n > n);
  }
}
