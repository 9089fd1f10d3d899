/** A recording's events, as the rules take them. */
import { Frame } from "../../link/frame.ts";
import type { Entry, Hole } from "../../link/transcript.ts";
import type { Finding } from "../../wire/codec.ts";
import type { Role } from "../../wire/schema.ts";

export const SIDES: readonly Role[] = ["gateway", "oms"];

/** Where an entry is in the input. `at` counts from the recording's first time, and `time` from 1970. */
export interface Position extends Pick<Entry, "n" | "at" | "stalled" | "connection"> {
  readonly place: number;
  readonly time: number | undefined;
}

export type Placed = Position & (Entry | Hole);

export function sizeOf(entry: Placed): number {
  return entry.event === "frame" ? entry.frame.bytes.length : 0;
}

/** Stars in place of a secret, as a transcript has them, are not the sender's. */
export class RecordedFrame extends Frame {
  override get findings(): readonly Finding[] {
    const all = super.findings;
    return all.length === 0 ? all : all.filter((finding) => !this.isMask(finding));
  }

  private isMask({ code, field }: Finding): boolean {
    const span = code === "checksum" || field === undefined ? undefined : this.spanOf(field);
    if (!span?.field.secret) return false;
    return /^\*+ *$/.test(this.bytes.toString("latin1", span.offset, span.offset + span.length));
  }
}

/** The log that altered this frame may have spoilt any text in it. */
export class RebuiltFrame extends RecordedFrame {
  override get findings(): readonly Finding[] {
    return super.findings.filter(({ code }) => code !== "text" && code !== "characters" && code !== "oversize");
  }
}

const NO_FINDINGS: readonly Finding[] = [];

/** The thread that read it has inspected it. */
export class FlawlessFrame extends Frame {
  override get findings(): readonly Finding[] {
    return NO_FINDINGS;
  }
}
