/** A played case's files: its transcript and its log, masked and of bounded size. */
import { join } from "node:path";
import { printableLines } from "../base/printable.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { abridge } from "../report/allure/evidence.ts";
import { EVIDENCE_MARK, replaceFile } from "../report/files.ts";
import { writeTranscript } from "../report/write.ts";
import type { CaseResult } from "../scenario/result.ts";
import type { CaseRecord } from "../scenario/run.ts";
import type { Codec } from "../wire/codec.ts";
import { opposite } from "../wire/schema.ts";
import { secretsOf, type Job } from "./job.ts";

/** Past this, a transcript loses its middle, so that a peer that floods cannot fill the disk. */
const TRANSCRIPT_CHARACTERS = 2 ** 20;
const FEWEST_ENTRIES = 6;

/** Returns the case's result, with the paths of its files. */
export function saveCaseFiles(job: Job, codec: Codec, { result, transcript, log }: CaseRecord): CaseResult {
  const secrets = secretsOf(job);
  secrets.learnFromTranscript(codec, transcript);
  const { id, status, startedAt } = result;
  const head = { protocol: job.protocol, ...editionTag(job), case: id, played: opposite(job.role), startedAt };
  const entries = secrets.masked(codec, fitted(transcript, result));
  return {
    ...secrets.masked(codec, result),
    transcript: entries.length > 0 ? writeTranscript(job.out, id, head, entries) : undefined,
    log: log.trim() ? writeLog(job.out, id, secrets.maskLog(log)) : undefined,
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

function writeLog(dir: string, id: string, log: string): string {
  const path = `logs/${id}.log`;
  const head = "# gatecert: what the system and its driver printed\n";
  replaceFile(join(dir, path), head + printableLines(log), EVIDENCE_MARK);
  return path;
}
