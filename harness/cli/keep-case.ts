/** A played case's files: its transcript and its log, masked and of bounded size. */
import { join } from "node:path";
import { printableLines } from "../base/printable.ts";
import { TRANSCRIPT_FORMAT, type StoredEntry, type TranscriptHead } from "../link/transcript-format.ts";
import { abridge } from "../report/allure/evidence.ts";
import { EVIDENCE_MARK, replaceFile } from "../report/files.ts";
import type { CaseResult } from "../scenario/result.ts";
import type { Played } from "../scenario/run.ts";
import type { Codec } from "../wire/codec.ts";
import { opposite } from "../wire/schema.ts";
import { secretsOf, type Job } from "./job.ts";
import type { Secrets } from "./secrets.ts";

/** Past this, a transcript loses its middle, so that a peer that floods cannot fill the disk. */
const TRANSCRIPT_CHARACTERS = 2 ** 20;
const FEWEST_ENTRIES = 6;

/** Returns the case's result, with the paths of its files. */
export function keepCase(job: Job, codec: Codec, { result, transcript, log }: Played): CaseResult {
  const secrets = secretsOf(job);
  const keep = (path: string, text: string): string => (replaceFile(join(job.out, path), text, EVIDENCE_MARK), path);
  const { id, status, startedAt } = result;
  const head: TranscriptHead = {
    ...{ format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript" },
    ...{ protocol: job.protocol, case: id, played: opposite(job.role), startedAt },
  };
  const entries = fitted(transcript, result).map((entry) => maskedEntry(secrets, codec, entry));
  const lines = [head, ...entries].map((line) => `${JSON.stringify(line)}\n`);
  const logHead = "# gatecert: what the system and its driver printed\n";
  return {
    ...result,
    reason: secrets.mask(result.reason),
    breaches: result.breaches.map((breach) => ({
      ...breach,
      ...{ received: secrets.mask(breach.received), hint: secrets.mask(breach.hint) },
      frame: breach.frame && secrets.maskFrame(codec, breach.frame),
    })),
    transcript: transcript.length > 0 ? keep(`transcripts/${id}.jsonl`, lines.join("")) : undefined,
    log: log.trim() ? keep(`logs/${id}.log`, logHead + printableLines(secrets.mask(log))) : undefined,
    rerun: ["failed", "warned", "error"].includes(status) ? secrets.mask(`${job.rerun} --only ${id}`) : undefined,
  };
}

function fitted(transcript: readonly StoredEntry[], { breaches }: CaseResult): readonly StoredEntry[] {
  const faulty = new Set(breaches.flatMap(({ entry }) => entry ?? []));
  const sizes = new Map(transcript.map((entry) => [entry, JSON.stringify(entry).length]));
  const tooLarge = (entries: readonly StoredEntry[]): boolean =>
    entries.reduce((sum, entry) => sum + (sizes.get(entry) ?? 0), 0) > TRANSCRIPT_CHARACTERS;
  let kept = transcript;
  for (let limit = transcript.length >> 1; limit >= FEWEST_ENTRIES && tooLarge(kept); limit >>= 1) {
    kept = abridge(transcript, faulty, limit);
  }
  return kept;
}

function maskedEntry(secrets: Secrets, codec: Codec, entry: StoredEntry): StoredEntry {
  if (entry.event !== "frame" || typeof entry.fields?.["Text"] !== "string") return entry;
  const fields = { ...entry.fields, Text: secrets.mask(entry.fields["Text"]) };
  return { ...entry, fields, hex: secrets.maskFrame(codec, entry.hex) };
}
