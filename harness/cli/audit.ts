/** `gatecert audit`: judges recorded traffic by the always-on rules. */
import { setFlagsFromString } from "node:v8";
import { printable } from "../base/printable.ts";
import { say, type Language } from "../base/wording.ts";
import { gainsByReadingAhead, readAhead } from "../capture/ahead/read-ahead.ts";
import { remarkHeadings } from "../capture/audit/remarks.ts";
import { auditRecording, type Account, type Audit } from "../capture/audit/run.ts";
import { formatNames } from "../capture/format.ts";
import { openRecording, soleProtocol, type Recording } from "../capture/recording.ts";
import { editionTag } from "../protocols/edition-label.ts";
import { loadProtocol, loadTolerantProtocol } from "../protocols/protocols.ts";
import { canRedraw, CLEAR_LINE } from "../report/terminal.ts";
import { withdrawResults, writeTranscript } from "../report/write.ts";
import { mapReason } from "../scenario/reason.ts";
import { exitCode } from "../scenario/verdict.ts";
import type { Codec } from "../wire/codec.ts";
import { applyBaseline, readBaseline } from "../settings/baseline.ts";
import { loadProfile, type Chosen } from "../settings/profile/load.ts";
import { publish } from "../runner/publish.ts";
import { Secrets } from "../secrets/secrets.ts";
import { Settings } from "../settings/settings.ts";

const BAR = 20;

export async function audit(files: readonly string[], settings: Settings, signal: AbortSignal): Promise<number> {
  // The rules keep a message for a while, from which V8 would conclude that all are kept, and make each an old object.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const grading = { strict: settings.switch("strict"), language: settings.language() };
  const requireComplete = settings.switch("requireComplete");
  const baselinePath = settings.text("baseline");
  const baseline = baselinePath === undefined ? undefined : readBaseline(baselinePath);
  // A quiet pipe would keep an interrupted audit waiting.
  if (files.includes("-")) signal.addEventListener("abort", () => process.stdin.destroy());

  const choice = {
    protocol: settings.text("protocol"),
    edition: settings.text("edition"),
    port: settings.integer("port", 1, 65535),
  };
  const opened = await openRecording(files, choice);
  const recording = gainsByReadingAhead(opened) ? readAhead(opened, { paths: files, options: choice }) : opened;
  const progress = progressBar(recording);
  let out: string;
  let found: Audit["run"];
  try {
    const { protocol, profile } = await profileFor(recording, settings);
    out = settings.outFolder(`${protocol.name}-audit`);
    withdrawResults(out);
    const secrets = new Secrets(profile.password);
    const done = await auditRecording(recording, { ...grading, protocol, profile, signal, progress, secrets });
    found = keep(out, done, protocol.codec, secrets);
  } finally {
    if (progress) process.stdout.write(CLEAR_LINE);
    await recording.close();
  }

  const ids = found.cases.map(({ id }) => id);
  const run = baseline ? applyBaseline(found, baseline, ids) : found;
  if (recording.note) process.stdout.write(`${recording.note[run.language]}\n`);
  process.stdout.write(told(recording, found.recording, run.language));
  await publish(out, run);
  // A baseline does not excuse the part that could not be read.
  return exitCode(run, requireComplete) || (found.recording.stopped ? 2 : 0);
}

/** Where the bytes leave the protocol open, a profile may name it. */
async function profileFor(recording: Recording, settings: Settings): Promise<Chosen> {
  const profile = settings.text("profile");
  const protocol = profile !== undefined && recording.candidates.length > 1 ? undefined : soleProtocol(recording).name;
  const flags = { protocol, profile, edition: settings.text("edition"), password: settings.text("password") };
  return loadProfile(new Settings(flags, []), (name) => {
    const { edition, earlier } = recording.candidates.find((wire) => wire.name === name) ?? {};
    return earlier && edition ? loadTolerantProtocol(name, edition) : loadProtocol(name, edition);
  });
}

function progressBar({ size }: Recording): ((position: number) => void) | undefined {
  if (!canRedraw(process.stdout)) return undefined;
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
  return (position) => {
    const filled = size ? Math.min(BAR, Math.floor((BAR * position) / size)) : 0;
    const bar = size ? `${"━".repeat(filled).padEnd(BAR, "─")} ` : "";
    process.stdout.write(`${CLEAR_LINE}${bar}${megabytes(position)}${size ? ` / ${megabytes(size)}` : ""} MB`);
  };
}

/** Writes the traffic around each case's findings as that case's transcript. Returns the run, masked. */
function keep(out: string, { run, cases, origin }: Audit, codec: Codec, secrets: Secrets): Audit["run"] {
  for (const { excerpt } of cases) secrets.learnFromTranscript(codec, excerpt);
  const kept = cases.map(({ result, excerpt }) => {
    const head = { protocol: run.protocol, ...editionTag(run), case: result.id, startedAt: origin };
    const entries = secrets.masked(codec, excerpt);
    const transcript = entries.length > 0 ? writeTranscript(out, result.id, head, entries) : undefined;
    return { ...secrets.masked(codec, result), transcript };
  });
  return {
    ...mapReason(run, (text) => secrets.mask(text)),
    recording: secrets.masked(codec, run.recording),
    cases: kept,
  };
}

function told({ name }: Recording, { format, frames, remarks }: Account, language: Language): string {
  const lines = remarks.map(({ kind, text, where, count }) => {
    const times = say(
      `${count} times${where ? `, first at ${where}` : ""}`,
      `${count} 次${where ? `，首次在${where}` : ""}`,
    );
    const detail = count > 1 ? times[language] : where;
    const { en, zh } = remarkHeadings[kind];
    const line = say(
      `  ${en}: ${text}${detail ? ` (${detail})` : ""}`,
      `  ${zh}：${text}${detail ? `（${detail}）` : ""}`,
    );
    return printable(line[language]);
  });
  const title = say(
    `${name} (${format}): ${frames} ${frames === 1 ? "frame" : "frames"} judged`,
    `${name}（${formatNames[format].zh}）：已判定 ${frames} 条消息`,
  );
  return `${[title[language], ...lines].join("\n")}\n`;
}
