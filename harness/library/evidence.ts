/** Puts a test's transcript and diagram into the user's own Allure report, if they make one. */
import type { Language } from "../base/wording.ts";
import { diagram } from "../report/allure/diagram.ts";
import { listing } from "../report/allure/listing.ts";
import { speaker } from "../report/words.ts";
import type { Breach } from "../rules/breach.ts";
import type { CaseRuntime } from "../scenario/runtime.ts";
import { Secrets } from "../secrets/secrets.ts";

export async function attachEvidence(
  runtime: CaseRuntime,
  breaches: readonly Breach[],
  log: string,
  language: Language,
): Promise<void> {
  // allure-vitest's setup file puts it there. Without it, `attachment` would print a warning.
  if (!("allureTestRuntime" in globalThis)) return;
  const { attachment } = await import("allure-js-commons");
  const say = speaker(language);
  const secrets = secretsIn(runtime);
  const entries = secrets.masked(runtime.protocol.codec, runtime.transcript.stored());
  const faulty = new Set(breaches.flatMap(({ entry }) => entry ?? []));
  if (entries.length > 0) {
    await attachment(say("diagram"), diagram(entries, faulty, say), "image/svg+xml");
    await attachment(say("transcript"), listing(entries, faulty, say("transcript"), say), "text/plain");
  }
  if (log.trim()) await attachment(say("log"), secrets.maskLog(log), "text/plain");
}

export function secretsIn({ profile, protocol, transcript }: CaseRuntime): Secrets {
  const secrets = new Secrets(profile.password);
  secrets.learnFromTranscript(protocol.codec, transcript.stored());
  return secrets;
}
