import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defaultProfile } from "../../protocols/profile.ts";
import { loadProtocol, protocolNames } from "../../protocols/protocols.ts";
import { Dialogue, pcap, START } from "../synthetic/pcap.ts";
import { framed, tradingSession } from "../synthetic/traffic.ts";
import { audited, storedTranscript } from "../testing/audit.ts";

const protocols = await Promise.all(protocolNames.map((name) => loadProtocol(name)));
const [protocol, sibling] = protocols.filter(({ codec }) => codec.syntax === "binary");
const step = protocols.find(({ codec }) => codec.syntax === "tag=value");
const DAY_MS = 86_400_000;

const session = (orders = 4, options = {}) => [...tradingSession(protocol, orders, options)];
const framesOf = (sent, wire = protocol) => [...framed(wire, sent)];
const joined = (frames, ...sides) =>
  Buffer.concat(frames.flatMap(([from, bytes]) => (sides.includes(from) ? bytes : [])));
const raw = (sent) => joined(framesOf(sent), "oms", "gateway");
const changed = (sent, kind, fields) =>
  sent.map(([from, message]) => [from, message.kind === kind ? { ...message, ...fields } : message]);
const spoilt = (frames, index) =>
  frames.with(index, [frames[index][0], Buffer.from(frames[index][1]).fill(7, frames[index][1].length - 1)]);

function packets(frames, options) {
  const tcp = new Dialogue(options);
  const sent = [...tcp.handshake(), ...frames.map(([from, bytes]) => tcp.send(from, bytes))];
  return [...sent, tcp.packet("oms", "FA"), tcp.packet("gateway", "FA")];
}

/** Each session on a connection of its own, one after the other. */
const capture = (...sessions) =>
  pcap(sessions.flatMap(({ sent, port }, index) => packets(framesOf(sent), { port, omsPort: 40000 + index })));

describe("findings", () => {
  it("are none in a clean capture, which is still not certified", async () => {
    const audit = await audited(protocol, capture({ sent: session() }));
    expect(audit.run).toMatchObject({ verdict: "incomplete", role: "both", recording: { frames: 18, remarks: [] } });
    expect(audit.case("gateway.trade.quantity")).toMatchObject({
      id: "orders.gateway.trade.quantity",
      status: "passed",
    });
    expect(audit.case("gateway.end.index")).toMatchObject({
      status: "not-run",
      reason: expect.stringMatching(/^Nothing/),
    });
  });

  it("are against both sides, placed, folded, and shown in their traffic", async () => {
    const frames = spoilt(framesOf(changed(session(400), "accepted", { UserInfo: "other" })), 1002);
    expect(frames[1002][0]).toBe("oms");
    const audit = await audited(protocol, pcap(packets(frames)));
    expect(audit.broken).toEqual(["gateway order.user-info", "oms frame.checksum"]);
    expect(audit.breaches).toMatchObject([
      { count: 400, place: { unit: "packet", number: 10 }, time: new Date(START + 9).toISOString() },
      { count: 1, received: expect.stringContaining("at packet 1006, 20250102-09:30:01.005, connection 1") },
    ]);
    const { excerpt } = audit.cases.find(({ result }) => result.id === "session.oms.frame.checksum");
    const { entry } = audit.breaches[1];
    expect(excerpt[0]).toMatchObject({ event: "omitted", n: 1 });
    expect(excerpt.slice(-12).map(({ n }) => n - entry)).toEqual([-8, -7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3]);
    expect(excerpt.find(({ n }) => n === entry).hex).toBe(frames[1002][1].toString("hex"));
  });

  it("of a `should` warn, and fail if strict", async () => {
    const content = raw(changed(session(1), "order", { Account: "A-1" }).slice(0, -1));
    expect((await audited(protocol, content)).case("oms.field.characters").status).toBe("warned");
    expect((await audited(protocol, content, { strict: true })).run.verdict).toBe("failed");
  });

  it("of silence go by the profile's tolerance", async () => {
    const late = packets(framesOf(session(1))).map((packet, index) => ({
      ...packet,
      at: packet.at + (index > 7 ? 33_000 : 0),
    }));
    expect((await audited(protocol, pcap(late))).broken).toEqual(["gateway heartbeat.send", "oms heartbeat.send"]);
    const profile = defaultProfile(protocol);
    profile.timing = { ...profile.timing, toleranceMs: 4000 };
    expect((await audited(protocol, pcap(late), { profile })).broken).toEqual([]);
  });

  it("in a transcript spare the side that gatecert played", async () => {
    const entries = spoilt(framesOf(session(1)), 5).map(([from, bytes]) => {
      return { event: "frame", at: 0, connection: 1, from, hex: bytes.toString("hex") };
    });
    const spared = await audited(protocol, storedTranscript(protocol, entries, "oms"));
    expect(spared.case("oms.frame.checksum")).toMatchObject({
      status: "not-run",
      reason: expect.stringMatching(/played/),
    });
    expect((await audited(protocol, storedTranscript(protocol, entries))).broken).toEqual(["oms frame.checksum"]);
  });
});

describe("a day's state", () => {
  const first = { sent: session() };
  /** The same ids and indexes again, for other orders. */
  const again = (options) =>
    changed(session(4, options), "order", { UserInfo: "x" })
      .slice(0, 7)
      .map(([from, message]) => {
        return [from, "Side" in message ? { ...message, Side: "2", UserInfo: "x" } : message];
      });

  it("is followed across a reconnect", async () => {
    const skipping = { sent: session(1, { series: "B", firstIndex: 10n }) };
    expect((await audited(protocol, capture(first, skipping))).broken).toEqual(["oms recovery.no-gap"]);
    const audit = await audited(protocol, capture(first, { sent: again() }));
    expect(audit.broken).toEqual(["gateway stream.replay", "gateway sync.end-index", "oms duplicate.avoid"]);
  });

  it.each([
    ["gateway", { sent: again(), port: 9001 }],
    ["logon PBU", { sent: changed(again({ pbu: "54321" }), "order", { BizPbu: "12345" }) }],
    ["day", { sent: again({ time: START + DAY_MS }) }],
  ])("is not shared with another %s", async (_, second) => {
    const audit = await audited(protocol, capture(first, second));
    expect([audit.broken, audit.run.recording.frames]).toEqual([[], 25]);
  });
});

describe("a hole", () => {
  const frames = framesOf(session(8));
  const all = packets(frames);

  it.each([
    ["part of the traffic was not recorded", pcap(all.toSpliced(12, 1))],
    ["the capture's snap length cut a packet", pcap(all, { snapLength: 230 })],
    ["the recording starts inside a frame", joined(frames, "oms", "gateway").subarray(700)],
    ["the recording stops inside a frame", joined(frames, "oms", "gateway").subarray(0, -9)],
    [
      "MsgSeqNum shows that frames are missing",
      frames
        .toSpliced(8, 1)
        .map(([, bytes]) => bytes.toString("hex"))
        .join("\n"),
    ],
  ])("is no breach where %s", async (cause, content) => {
    const { broken, remarks, run } = await audited(protocol, content);
    expect(broken).toEqual([]);
    expect(remarks).toContainEqual(expect.stringContaining(`hole: ${cause}`));
    expect(run).toMatchObject({ verdict: "incomplete", reason: expect.stringMatching(/has (a hole|\d+ holes)/) });
  });

  it("is an error where the file cannot be read to its end", async () => {
    const { broken, remarks, run } = await audited(protocol, pcap(all).subarray(0, -500));
    expect([broken, run.verdict]).toEqual([[], "error"]);
    expect(remarks).toContainEqual(expect.stringContaining("unread: the file is cut short or damaged"));
  });

  it("hides no breach that lies wholly after it", async () => {
    const wrong = packets(framesOf(changed(session(8), "cancelled", { CxlQty: 1n })));
    const audit = await audited(protocol, pcap(wrong.toSpliced(9, 1)));
    expect(audit.breaches).toMatchObject([{ requirement: "cancel.quantity", count: 2 }]);
  });

  it("is never a breach, whichever packets of three sessions are lost", async () => {
    const day = [1n, 17n, 33n].flatMap((firstIndex, index) => {
      return packets(framesOf(session(8, { firstIndex, series: `S${index}` })), { omsPort: 40000 + index });
    });
    const bursts = fc.array(fc.tuple(fc.noBias(fc.nat(day.length)), fc.integer({ min: 1, max: 8 })), { maxLength: 6 });
    const property = fc.asyncProperty(bursts, async (lost) => {
      const kept = day.filter((_, index) => !lost.some(([from, length]) => index >= from && index < from + length));
      expect((await audited(protocol, pcap(kept))).breaches).toEqual([]);
    });
    // The second session loses its SYN, and all that the OMS sent before the gateway's Logon.
    const examples = [
      [
        [
          [36, 1],
          [38, 2],
        ],
      ],
    ];
    await fc.assert(property, { examples, seed: 6, numRuns: 100 });
  });

  it("follows garbage, which is the sender's one fault", async () => {
    const garbled = frames.with(6, ["gateway", Buffer.from(frames[6][1]).fill(0xff, 0, 16)]);
    const { breaches } = await audited(protocol, pcap(packets(garbled)));
    expect(breaches).toMatchObject([{ side: "gateway", requirement: expect.stringMatching(/^frame\./), count: 1 }]);
  });
});

describe("a gap in MsgSeqNum", () => {
  const beating = framesOf(session().toSpliced(5, 0, ["oms", { kind: "heartbeat" }]));
  const frames = beating.toSpliced(5, 1);

  it("is a breach in a capture", async () => {
    expect((await audited(protocol, pcap(packets(frames)))).broken).toEqual(["oms frame.sequence"]);
  });

  it("is a hole in a raw stream, which then cannot pass the rule", async () => {
    const audit = await audited(protocol, joined(frames, "oms", "gateway"));
    expect([audit.broken, audit.remarks]).toEqual([[], [expect.stringMatching(/^hole: MsgSeqNum/)]]);
    expect(audit.case("oms.frame.sequence").status).toBe("not-run");
  });

  it("is not a number that goes back, which no omission explains", async () => {
    const audit = await audited(protocol, joined(framesOf(session()).toSpliced(4, 0, beating[3]), "oms", "gateway"));
    expect(audit.broken).toEqual(["oms frame.sequence"]);
  });
});

describe("what a recording cannot show is not run:", () => {
  const frames = framesOf(session());
  const why = (audit, ending) => (expect(audit.case(ending).status).toBe("not-run"), audit.case(ending).reason);

  it("timing and connections, in a raw stream", async () => {
    const audit = await audited(protocol, raw(session()));
    expect(why(audit, "oms.heartbeat.send")).toMatch(/does not say when/);
    expect(why(audit, "oms.logon.first")).toMatch(/does not show connections/);
    expect(audit.case("gateway.order.echo").status).toBe("passed");
  });

  it("the start of a session that was under way", async () => {
    const audit = await audited(protocol, pcap(packets(frames).slice(9)));
    expect(audit.broken).toEqual([]);
    for (const ending of ["oms.logon.first", "gateway.sync.first"]) expect(why(audit, ending)).toMatch(/^Nothing/);
  });

  it("the other direction, though a stream's repeat and gap still show", async () => {
    const indexes = [1n, 2n, 2n, 4n];
    const sent = session()
      .filter(([, { kind }]) => !["trade", "cancelled"].includes(kind))
      .map(([from, message]) => {
        return [from, message.kind === "accepted" ? { ...message, ReportIndex: indexes.shift() } : message];
      });
    const audit = await audited(protocol, joined(framesOf(sent), "gateway"));
    expect(audit.breaches.map(({ expected }) => expected.split(":")[0])).toEqual(["no repeat", "no gap"]);
    expect(why(audit, "gateway.order.echo")).toMatch(/both directions/);
    expect(why(audit, "oms.frame.checksum")).toMatch(/no frame/);
  });

  it("a faulty frame of an unknown sender", async () => {
    const heartbeat = [...session(0).slice(0, 2), ["oms", { kind: "heartbeat" }]];
    const audit = await audited(protocol, joined(spoilt(framesOf(heartbeat), 2), "oms", "gateway"));
    expect(audit.broken).toEqual([]);
    expect(why(audit, "gateway.frame.checksum")).toMatch(/^Faulty bytes at byte \d+/);
  });

  it("but a sender that MsgSeqNum gives away is blamed", async () => {
    const sent = framesOf([...session(0), ["oms", { kind: "heartbeat" }]]);
    expect((await audited(protocol, joined(spoilt(sent, 5), "oms", "gateway"))).broken).toEqual(["oms frame.checksum"]);
  });
});

describe("a connection in another protocol", () => {
  const foreign = packets(framesOf(tradingSession(sibling, 4), sibling), { port: 9001 });
  const named = `a connection to 192.0.2.2:9001 is in ${sibling.name}, not ${protocol.name}`;

  it("is named and left out", async () => {
    const audit = await audited(protocol, pcap([...packets(framesOf(session())), ...foreign]));
    expect([audit.broken, audit.remarks, audit.run.recording.frames]).toEqual([[], [`left-out: ${named}`], 18]);
  });

  it("leaves nothing to judge if it is the only one", async () => {
    const { run } = await audited(protocol, pcap(foreign));
    expect(run).toMatchObject({
      verdict: "error",
      reason: expect.stringContaining(`No frame was judged: ${named} (packet 2,`),
    });
  });
});

describe("a STEP log", () => {
  const logOf = (frames) =>
    frames.map(([, bytes]) => `20250102-09:30:00.000 ${bytes.toString("latin1").replaceAll("\x01", "|")}\n`).join("");
  const sent = () => [...tradingSession(step, 4)];

  it("may leave out heartbeats", async () => {
    const frames = framesOf(sent().toSpliced(7, 0, ["oms", { kind: "heartbeat" }]), step).toSpliced(7, 1);
    const audit = await audited(step, logOf(frames));
    expect(audit.broken).toEqual([]);
    expect(["oms", "gateway"].map((side) => audit.case(`${side}.frame.sequence`).status)).toEqual([
      "not-run",
      "passed",
    ]);
  });

  it.each([
    ["oms", "gateway"],
    ["gateway", "oms"],
  ])("may have all of the %s's lines first", async (...sides) => {
    const frames = framesOf(sent(), step);
    const audit = await audited(step, logOf(sides.flatMap((side) => frames.filter(([from]) => from === side))));
    expect([audit.broken, audit.run.recording.frames]).toEqual([[], frames.length]);
    expect(audit.remarks).toEqual([expect.stringContaining("not interleaved")]);
  });

  it("that masks a password proves nothing about that frame's checksum", async () => {
    const secretive = protocols.find(({ codec }) => {
      return (
        codec.syntax === "tag=value" &&
        codec.schemas.some(({ name, layout }) => name === "Logon" && layout.Password?.secret)
      );
    });
    const logons = changed([...tradingSession(secretive, 0)].slice(0, 2), "logon", { Password: "s3cret" });
    const audit = await audited(secretive, logOf(framesOf(logons, secretive)).replace("s3cret", "<hidden>"));
    expect(audit.broken).toEqual([]);
    expect(["oms", "gateway"].map((side) => audit.case(`${side}.frame.checksum`).status)).toEqual([
      "not-run",
      "passed",
    ]);
  });
});
