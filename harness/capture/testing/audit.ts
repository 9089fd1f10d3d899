/** Audits in tests: of any content, and of a run's transcript as a capture would have had it. */
import { defaultProfile } from "../../protocols/profile.ts";
import { auditRecording } from "../audit/run.ts";
import { openRecording } from "../recording.ts";
import { Dialogue, START } from "../synthetic/pcap.ts";
import { withFile } from "./read.ts";

export function audited(protocol, content, options = {}) {
  return withFile(content, async (path) => {
    const recording = await openRecording(path, { protocol: protocol.name, port: options.port });
    const terms = { protocol, profile: defaultProfile(protocol), strict: false, language: "en", ...options };
    const { run, cases } = await auditRecording(recording, terms);
    const breaches = run.cases.flatMap((result) => result.breaches);
    return {
      run,
      cases,
      breaches,
      /** As `oms frame.checksum`. */
      broken: [...new Set(breaches.map(({ side, requirement }) => `${side} ${requirement}`))],
      remarks: run.recording.remarks.map(({ kind, text }) => `${kind}: ${text}`),
      case: (ending) => run.cases.find(({ id }) => id.endsWith(`.${ending}`)),
    };
  });
}

export function storedTranscript(protocol, entries, played) {
  const head = { format: 1, kind: "gatecert-transcript", protocol: protocol.name, played, startedAt: START };
  return [head, ...entries].map((line) => `${JSON.stringify(line)}\n`).join("");
}

/** A packet for each frame, cut in two if it is longer than `size`. */
export function packetsOf(entries, size = 1400) {
  const dialogues = new Map();
  return entries.flatMap(({ event, connection, from, hex, how, at }) => {
    if (event === "open") dialogues.set(connection, new Dialogue({ omsPort: 40000 + connection }));
    const tcp = dialogues.get(connection);
    const made = {
      open: () => tcp.handshake(),
      frame: () =>
        hex.match(new RegExp(`.{1,${2 * size}}`, "g")).map((part) => tcp.send(from, Buffer.from(part, "hex"))),
      close: () =>
        how === "reset"
          ? [tcp.packet(from, "RA")]
          : [tcp.packet(from, "FA"), tcp.packet(from === "oms" ? "gateway" : "oms", "FA")],
    };
    return (made[event]?.() ?? []).map(({ ip }) => ({ ip, at: START + at, from }));
  });
}
