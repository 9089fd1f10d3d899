/** Captures that tcpdump takes of a run on loopback. It needs the right to capture, and Debian's tshark package. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { audited } from "../harness/capture/testing/audit.ts";
import { read } from "../harness/capture/testing/read.ts";
import { LOOPBACK } from "../harness/link/address.ts";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { readResult } from "../harness/report/read.ts";
import { maskSecrets } from "../harness/wire/render.ts";
import { suites } from "../suites/index.ts";

const scratch = mkdtempSync(join(tmpdir(), "gatecert-audit-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const gatecert = (words, options) => execa(process.execPath, ["bin/gatecert.js", ...words], options);

function says(stream, pattern) {
  let said = "";
  return new Promise((resolve, reject) => {
    stream.on("data", (text) => pattern.test((said += text)) && resolve(pattern.exec(said)));
    stream.on("end", () => reject(new Error(`It ended without saying ${pattern}: ${said}`)));
  });
}

/** Each side's frames, in hex. Cases may share a connection, and which side spoke first is the recorder's view. */
async function messagesIn({ codec }, ...contents) {
  const sent = { oms: [], gateway: [] };
  for (const content of contents) {
    for (const { event, from, bytes } of (await read(content)).events) {
      if (event === "frame") sent[from].push(maskSecrets(codec, bytes).toString("hex"));
    }
  }
  return sent;
}

test.each(SOAK ? protocolNames : ["sse-auction", "szse-step"])(
  "a capture of a run of %s has the transcripts' messages, and audits clean",
  async (name) => {
    const protocol = await loadProtocol(name);
    const out = join(scratch, name);
    const common = ["--protocol", name, "--profile", "reference"];
    // Cases in which gatecert itself behaves: the first, and one of trading if there is any.
    const [first, ...others] = suites.gateway(protocol);
    const trading = others.find(({ requirement }) => requirement.id === "trade.quantity");
    const only = [first, trading].flatMap((planned) => (planned ? ["--only", planned.id] : []));

    const gateway = gatecert(["simulate", "gateway", ...common, "--port", "0"], { reject: false });
    let tcpdump;
    try {
      const [, port] = await says(gateway.stdout, /listening on [\d.]+:(\d+)\n/);
      const words = [
        "-i",
        "lo",
        "--immediate-mode",
        "-B",
        "65536",
        "-U",
        "-w",
        "-",
        `host ${LOOPBACK} and tcp port ${port}`,
      ];
      tcpdump = execa("tcpdump", words, { reject: false, stdout: { file: `${out}.pcap` } });
      await says(tcpdump.stderr, /listening on/);
      await gatecert(["certify", "gateway", ...common, "--connect", `${LOOPBACK}:${port}`, ...only, "--out", out]);
    } finally {
      gateway.kill();
      tcpdump?.kill();
      await Promise.all([gateway, tcpdump]);
    }

    const transcripts = readResult(out).cases.map(({ transcript }) => readFileSync(join(out, transcript)));
    const expected = await messagesIn(protocol, ...transcripts);
    expect(expected.gateway.length).toBeGreaterThan(0);
    for (const format of ["pcap", "pcapng", "nsecpcap"]) {
      await execa("editcap", ["-F", format, `${out}.pcap`, `${out}.converted`]);
      const capture = readFileSync(`${out}.converted`);
      // The Logouts that end a shared session come after the last case.
      const { oms, gateway } = await messagesIn(protocol, capture);
      expect({ oms: oms.slice(0, -1), gateway: gateway.slice(0, -1) }).toEqual(expected);
      const { run, breaches, remarks } = await audited(protocol, capture, { strict: true });
      expect([run.verdict, breaches, remarks]).toEqual(["incomplete", [], []]);
    }
  },
);
