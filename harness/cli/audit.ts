/** `gatecert audit`: judges recorded traffic by the always-on rules. */
import { join } from "node:path";
import { printable } from "../base/printable.ts";
import type { Audited } from "../capture/audit/cases.ts";
import type { Remark } from "../capture/audit/remarks.ts";
import { auditRecording, type Account, type Audit } from "../capture/audit/run.ts";
import { openRecording, soleProtocol, type Recording } from "../capture/recording.ts";
import { TRANSCRIPT_FORMAT, type TranscriptHead } from "../link/transcript-format.ts";
import { EVIDENCE_MARK, replaceFile } from "../report/files.ts";
import { isTerminal } from "../report/terminal.ts";
import type { RunResult } from "../scenario/result.ts";
import { exitCode } from "../scenario/verdict.ts";
import type { Codec } from "../wire/codec.ts";
import { applyBaseline, readBaseline } from "./baseline.ts";
import { loadProfile, type Chosen } from "./load-profile.ts";
import { publish } from "./publish.ts";
import { RecordedSecrets } from "./recorded-secrets.ts";
import { Settings } from "./settings.ts";

const BAR = 20;
const CLEAR_LINE = "\r\x1b[2K";
const HEADINGS: Readonly<Record<Remark["kind"], string>> = {
  hole: "Hole",
  "left-out": "Left out",
  "partly-judged": "Partly judged",
};

export async function audit(file: string, settings: Settings, signal: AbortSignal): Promise<number> {
  const grading = { strict: settings.switch("strict"), language: settings.language() };
  const [requireComplete, baselinePath] = [settings.switch("requireComplete"), settings.text("baseline")];
  const baseline = baselinePath === undefined ? undefined : readBaseline(baselinePath);
  // A quiet pipe would keep an interrupted audit waiting.
  if (file === "-") signal.addEventListener("abort", () => process.stdin.destroy());

  const choice = { protocol: settings.text("protocol"), port: settings.integer("port", 1, 65535) };
  const recording = await openRecording(file, choice);
  const progress = progressBar(recording);
  let out: string;
  let done: Audit;
  try {
    const { protocol, profile } = await profileFor(recording, settings);
    out = settings.outFolder(`${protocol.name}-audit`);
    const secrets = new RecordedSecrets();
    secrets.learn({ Password: profile.password });
    const onLogon = secrets.learn.bind(secrets);
    done = await auditRecording(recording, { ...grading, protocol, profile, signal, progress, onLogon });
    done = { ...done, cases: done.cases.map((audited) => masked(secrets, protocol.codec, audited)) };
  } finally {
    if (progress) process.stdout.write(CLEAR_LINE);
    await recording.close();
  }

  const found = withExcerpts(out, done);
  const ids = found.cases.map(({ id }) => id);
  const run = baseline ? applyBaseline(found, baseline, ids) : found;
  process.stdout.write(told(recording, done.run.recording));
  await publish(out, run);
  if (run.verdict === "error") process.stderr.write(`gatecert: ${run.reason}\n`);
  // A baseline does not excuse the part that could not be read.
  return exitCode(run, requireComplete) || (done.run.recording.stopped ? 2 : 0);
}

/** Where the bytes leave the protocol open, a profile may name it. */
function profileFor(recording: Recording, settings: Settings): Promise<Chosen> {
  const profile = settings.text("profile");
  const protocol = profile !== undefined && recording.candidates.length > 1 ? undefined : soleProtocol(recording).name;
  return loadProfile(new Settings({ protocol, profile, password: settings.text("password") }, []));
}

function progressBar({ size }: Recording): ((position: number) => void) | undefined {
  if (!isTerminal(process.stdout) || process.env["CI"]) return undefined;
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
  return (position) => {
    const filled = size ? Math.min(BAR, Math.floor((BAR * position) / size)) : 0;
    const bar = size ? `${"━".repeat(filled).padEnd(BAR, "─")} ` : "";
    process.stdout.write(`${CLEAR_LINE}${bar}${megabytes(position)}${size ? ` of ${megabytes(size)}` : ""} MB`);
  };
}

function masked(secrets: RecordedSecrets, codec: Codec, { result, requirement, excerpt }: Audited): Audited {
  const breaches = result.breaches.map((breach) => ({
    ...breach,
    ...{ expected: secrets.mask(breach.expected), received: secrets.mask(breach.received) },
    frame: breach.frame && secrets.maskFrame(codec, breach.frame),
  }));
  const entries = excerpt.map((entry) => {
    if (entry.event !== "frame") return entry;
    return { ...entry, fields: secrets.maskFields(entry.fields), hex: secrets.maskFrame(codec, entry.hex) };
  });
  return { result: { ...result, reason: secrets.mask(result.reason), breaches }, requirement, excerpt: entries };
}

/** Writes the traffic around each case's findings as that case's transcript. */
function withExcerpts(out: string, { run, cases, origin }: Audit): RunResult {
  const kept = cases.map(({ result, excerpt }) => {
    if (excerpt.length === 0) return result;
    const head: TranscriptHead = {
      ...{ format: TRANSCRIPT_FORMAT, kind: "gatecert-transcript" },
      ...{ protocol: run.protocol, case: result.id, startedAt: origin },
    };
    const transcript = `transcripts/${result.id}.jsonl`;
    const lines = [head, ...excerpt].map((line) => `${JSON.stringify(line)}\n`);
    replaceFile(join(out, transcript), lines.join(""), EVIDENCE_MARK);
    return { ...result, transcript };
  });
  return { ...run, cases: kept };
}

function told({ name }: Recording, { format, frames, remarks }: Account): string {
  const lines = remarks.map(({ kind, text, where, count }) => {
    const times = count > 1 ? `${count} times` : "";
    const detail = [times, where && (times ? `first at ${where}` : where)].filter(Boolean).join(", ");
    return printable(`  ${HEADINGS[kind]}: ${text}${detail && ` (${detail})`}`);
  });
  return `${[`${name} (${format}): ${frames} ${frames === 1 ? "frame" : "frames"} judged`, ...lines].join("\n")}\n`;
}
