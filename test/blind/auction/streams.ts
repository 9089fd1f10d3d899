/** The gateway's report streams, and how far the session has been sent each (3.2.5). */

/** Reports wait in their stream while this much is unsent. */
const WINDOW_BYTES = 32_768;
const REPORT_BYTES = 230;
const GROUPS_IN_A_FRAME = 42;
const POLL_MS = 30;

export class Streams {
  streams = new Map();
  /** The session's line, the `next` index of each stream that it has synced, and how many new reports are `waiting`. */
  reader;

  constructor({ setup, bug, varies }, pbus, exchange) {
    Object.assign(this, { setup, bug, varies, pbus, exchange });
    for (const Pbu of pbus)
      for (const SetID of exchange.sets) this.streams.set(`${Pbu}/${SetID}`, { Pbu, SetID, reports: [] });
  }

  attach(line) {
    this.reader = { line, next: new Map(), waiting: 0, sentEarly: new Set(), polling: false };
  }

  detach() {
    this.reader = undefined;
  }

  announce() {
    const sets = this.exchange.sets.map((SetID) => ({ SetID }));
    this.reader.line.send("Info", { pbus: this.pbus.map((Pbu) => ({ Pbu })), sets });
  }

  sync(groups) {
    const { line, next } = this.reader;
    if (this.bug("second-sync-replaces-first")) next.clear();
    const answers = groups.map((group) => this.syncGroup(group));
    if (this.bug("refusal-sticks-to-later-groups"))
      for (const [at, answer] of answers.entries()) answer.RejReason ??= answers[at - 1]?.RejReason;
    if (this.bug("answers-42-groups")) answers.splice(GROUPS_IN_A_FRAME);
    do line.send("SyncResponse", { groups: answers.splice(0, GROUPS_IN_A_FRAME) });
    while (answers.length > 0);
    this.pushSoon();
  }

  syncGroup(group) {
    const { next } = this.reader;
    const stream = this.streams.get(`${group.Pbu}/${group.SetID}`);
    if (!stream) return { ...group, RejReason: this.pbus.includes(group.Pbu) ? 5010 : 5011 };
    const { reports } = stream;
    const begin = Number(group.BeginReportIndex);
    if (begin === 0 && this.bug("refused-sync-stops-stream")) next.delete(stream);
    if (begin < 1 || begin >= 2 ** 32) return { ...group, RejReason: 5013 };
    next.set(stream, this.bug("sync-ahead-clamped") ? Math.min(begin, reports.length + 1) : begin);
    const onlyPushed = this.bug("end-index-counts-pushed-reports");
    return { ...group, EndReportIndex: onlyPushed ? reports.findLastIndex(({ sent }) => sent) + 1 : reports.length };
  }

  publish(name, fields) {
    const stream = this.streams.get(`${fields.Pbu}/${fields.SetID}`);
    const index = stream.reports.length + 1;
    const report = { name, fields: { ...fields, ReportIndex: index, EndReportIndex: index } };
    stream.reports.push(report);
    const { reader } = this;
    if (!reader?.next.has(stream)) return;
    const behind = reader.next.get(stream) < index;
    if (behind && this.bug("live-report-ends-replay")) reader.next.set(stream, index);
    if (behind && name === "EndOfStream" && this.bug("end-of-stream-overtakes-backlog")) {
      this.send(report);
      reader.sentEarly.add(report);
    }
    reader.waiting++;
    this.pushSoon();
    this.dropSlowReader();
  }

  end() {
    for (const stream of this.streams.values()) {
      const { Pbu, SetID } = stream;
      if (Pbu !== this.setup.pbu && this.bug("subscribed-streams-never-end")) continue;
      if (!this.reader?.next.has(stream) && this.bug("only-synced-streams-end")) continue;
      this.publish("EndOfStream", { Pbu, SetID });
    }
  }

  /** 3.1.4. New reports that wait count towards the backlog; a replay that the OMS asked for does not. */
  dropSlowReader() {
    if (!this.reader) return;
    const { line, waiting } = this.reader;
    const unsent = line.socket.backlog > WINDOW_BYTES ? line.socket.backlog + waiting * REPORT_BYTES : 0;
    if (unsent > this.setup.slowReaderBytes) line.close("reset");
  }

  pushSoon() {
    const { reader } = this;
    if (!this.varies("polled-streams")) return this.push();
    if (reader.polling) return;
    reader.polling = true;
    reader.line.after("poll", POLL_MS, () => {
      reader.polling = false;
      this.push();
    });
  }

  push() {
    const { reader } = this;
    if (!reader?.line.open) return;
    const { line, next, sentEarly } = reader;
    for (const [stream, begin] of this.varies("polled-streams") ? [...next].reverse() : next) {
      let index = begin;
      for (; index <= stream.reports.length && line.socket.backlog <= WINDOW_BYTES; index++)
        if (!sentEarly.delete(stream.reports[index - 1])) this.send(stream.reports[index - 1]);
      next.set(stream, index);
    }
    if (line.socket.backlog <= WINDOW_BYTES) reader.waiting = 0;
  }

  send(report) {
    const { line } = this.reader;
    const current = report.sent && report.name === "Trade" && this.bug("replayed-trade-has-current-leaves");
    const fields = current ? this.withCurrentLeaves(report.fields) : report.fields;
    line.write(report.name, fields, this.bug("replay-keeps-sequence-numbers") ? report.sequence : undefined);
    report.sent = true;
    report.sequence ??= line.sequence;
  }

  withCurrentLeaves(fields) {
    return { ...fields, LeavesQty: this.exchange.orders.get(`${fields.BizPbu}/${fields.ClOrdID}`).leaves };
  }
}
