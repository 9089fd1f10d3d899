/** The edition, in each stored format. */
import "../link/transcript-format.ts";
import "../scenario/result.ts";

declare module "../scenario/result.ts" {
  interface RunResult {
    readonly edition?: string;
    readonly draft?: boolean;
  }
  interface CaseResult {
    readonly edition?: string;
  }
}

declare module "../link/transcript-format.ts" {
  interface TranscriptHead {
    readonly edition?: string;
    readonly draft?: boolean;
  }
}
