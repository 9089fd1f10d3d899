/** What one session is sent of the day's report streams (3.2.5, 4.3.7 to 4.3.9). */

/** Reports stay in their stream while the socket holds this much. */
const WINDOW_BYTES = 16_384;
const REPORT_BYTES = 240;
/** So many answers fill a frame. */
const GROUPS = 42;

export class Feed {
  /** Reports made since the OMS last read anything. */
  unread = 0;

  /** `cursors` maps a stream to the index that is sent next. */
  constructor({ line, streams, setup, bug, cursors }) {
    Object.assign(this, { line, streams, setup, bug, cursors });
  }

  sync(requests) {
    const answers = requests.map((request) => ({ ...request, ...this.start(request) }));
    do this.line.send("SyncResponse", { groups: answers.splice(0, GROUPS) });
    while (answers.length > 0);
    this.pump();
  }

  start({ Pbu, SetID, BeginReportIndex }) {
    const own = this.streams.filter((stream) => stream.Pbu === Pbu);
    const stream = own.find((stream) => stream.SetID === SetID);
    if (!stream) return { RejReason: own.length > 0 ? 5010 : 5011 };
    // The field is read as signed, so 2^63 and above are negative.
    if (BeginReportIndex <= 0n) return { RejReason: 5013 };
    const narrow = this.bug("cursor-in-32-bits");
    const begin = Math.max(1, Number(narrow ? BigInt.asUintN(32, BeginReportIndex) : BeginReportIndex));
    const floor = this.bug("second-sync-never-rewinds") ? (this.cursors.get(stream) ?? 1) : 1;
    this.cursors.set(stream, Math.max(begin, floor));
    return { EndReportIndex: stream.reports.length };
  }

  /** 3.4: the logon PBU's streams come first, in `streams` and so on the wire. */
  pump() {
    for (const stream of this.streams) {
      while (this.cursors.get(stream) <= stream.reports.length && !this.blocked) {
        const index = this.cursors.get(stream);
        const { name, fields } = stream.reports[index - 1];
        this.cursors.set(stream, index + 1);
        if (name === "EndOfStream" && stream.endSent && this.bug("end-of-stream-sent-once")) continue;
        stream.endSent ||= name === "EndOfStream";
        this.line.send(name, fields);
      }
    }
  }

  get blocked() {
    return this.line.socket.backlog > WINDOW_BYTES;
  }

  drained() {
    this.unread = 0;
    this.pump();
  }

  grew(stream) {
    this.pump();
    if (this.cursors.get(stream) <= stream.reports.length) this.unread++;
    this.checkBacklog();
  }

  /** 3.1.4. */
  checkBacklog() {
    if (this.line.socket.backlog + this.unread * REPORT_BYTES > this.setup.slowReaderBytes) this.line.close("reset");
  }
}
