/** Flaws in a gateway's frames that the OMS brought about, and of which no document says what should come instead. */
import type { Entry, FrameEntry } from "../../link/transcript.ts";
import { isAnswer, isRequest } from "../../protocols/message.ts";
import { cites, type Protocol } from "../../protocols/protocol.ts";
import type { Finding } from "../../wire/codec.ts";

const MOST_VALUES = 1000;

export class Provoked {
  /** Those that requests had outside their fields' lists. */
  private readonly values = new Set<string>();
  /** The latest connection on which a sync named more streams than one answer holds. */
  private overasked: number | undefined;

  constructor(private readonly protocol: Protocol) {}

  sent({ frame: { message, findings }, connection }: FrameEntry): void {
    const { protocol, values } = this;
    if (message.kind === "sync" && message.Groups.length > protocol.streams.groupsPerSync) this.overasked = connection;
    if (findings.length === 0 || !isRequest(message) || !cites(protocol, "order.refuse-values")) return;
    for (const finding of findings)
      if (finding.code === "value" && values.size < MOST_VALUES) values.add(nameOf(finding));
  }

  /** A wrong value in an answer is the request's own, which the gateway took. */
  repeats({ frame }: FrameEntry, finding: Finding): boolean {
    return finding.code === "value" && isAnswer(frame.message) && this.values.has(nameOf(finding));
  }

  /** A sync is to have one answer, and a frame is to fit the limit, but not both can hold. */
  excuses({ connection, from }: Entry, { code }: Finding): boolean {
    return code === "oversize" && from === "gateway" && connection === this.overasked;
  }
}

function nameOf({ field = "", value }: Finding): string {
  return `${field.replace(/^.*\./, "")}=${value.en}`;
}
