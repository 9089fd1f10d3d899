/** `gatecert decode`: prints the frames of a capture, dump, log or transcript. */
import { styleText } from "node:util";
import { causeWording, SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable } from "../base/printable.ts";
import { say, type Language, type Wording } from "../base/wording.ts";
import type { Recorded } from "../capture/events.ts";
import { withReadableText } from "../capture/readable-text.ts";
import { openRecording, type Recording } from "../capture/recording.ts";
import {
  describeEvent,
  frameJson,
  frameText,
  jsonLine,
  whereabouts,
  type Paint,
  type Reading,
} from "../capture/views.ts";
import { eitherName, recognise } from "../protocols/recognise.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { meaningIn } from "../scenario/code-meanings.ts";
import type { FindingCode } from "../wire/codec.ts";
import { inspect } from "../wire/inspect.ts";
import type { Schema, Value } from "../wire/schema.ts";
import { Secrets } from "../secrets/secrets.ts";

export interface DecodeOptions {
  readonly protocol?: string;
  readonly edition?: string;
  readonly language?: Language;
  /** From the settings, to be masked. */
  readonly password?: string;
  readonly json?: boolean;
  /** Message types, by number or name. */
  readonly type?: readonly string[];
  readonly order?: string;
  /** In a capture: the gateway's TCP port. */
  readonly port?: number;
}

/** Findings that leave it in doubt whether a frame is what was sent. */
const GARBLED: readonly FindingCode[] = ["framing", "oversize", "checksum"];
const ORDER_ID = /(ClOrdID|OrderID|OrdCnfmID|BusinessRejectRefID)$/;
/** How much text is gathered for one write. */
const WRITE_SIZE = 64 * 1024;

/** Returns the exit code: 0 if every frame could be framed and read, and 1 if not. `-` is standard input. */
export async function decode(files: string | readonly string[], options: DecodeOptions): Promise<number> {
  const recording = await openRecording(files, options);
  const { language = "en" } = options;
  for (const stream of [process.stdout, process.stderr]) stream.off("error", ignore).on("error", ignore);
  let text = "";
  try {
    if (recording.note) process.stderr.write(`${recording.note[language]}\n`);
    const printer = new Printer(recording, options, language);
    for await (const { events } of recording.batches) {
      for (const event of events) {
        text += printer.print(event);
        if (text.length < WRITE_SIZE && event !== events.at(-1)) continue;
        const written = write(text);
        text = "";
        if (!(await written)) return printer.exitCode;
      }
    }
    printer.end();
    return printer.exitCode;
  } finally {
    if (text) await write(text);
    await recording.close();
  }
}

/** A failed write reports to its own callback; without a listener it would also end the process. */
function ignore(): void {}

/** Resolves once the reader has taken the text; with false if it has gone, as `head` does. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE") return resolve(!error);
      const { en, zh } = causeWording(error);
      reject(new SetupError(say(`Cannot write the output: ${en}.`, `无法写出结果：${zh}。`)));
    });
  });
}

class Printer {
  exitCode = 0;
  /** Whether there is a filter, and nothing has passed it. */
  private hidAll: boolean;
  private readonly filtered: boolean;
  private readonly types: ReadonlySet<string>;
  private readonly secrets: Secrets;
  private candidates: readonly WireProtocol[];
  private readonly paint: Paint = process.stdout.isTTY && process.stdout.hasColors() ? styleText : (_, text) => text;

  constructor(
    private readonly recording: Recording,
    private readonly options: DecodeOptions,
    private readonly language: Language,
  ) {
    this.secrets = new Secrets(options.password);
    this.candidates = recording.candidates;
    this.types = chosenTypes(options.type ?? [], this.candidates);
    this.filtered = this.types.size > 0 || options.order !== undefined;
    this.hidAll = this.filtered;
  }

  print(event: Recorded): string {
    if (event.event !== "frame") return this.aside(event);
    const reading = this.masked(withReadableText(this.read(event), event.bytes), event.bytes);
    if (!reading.fields || reading.findings.some(({ code }) => GARBLED.includes(code))) this.exitCode = 1;
    if (!this.wanted(reading)) return "";
    this.hidAll = false;
    if (this.options.json) return jsonLine(this.recording, event, reading);
    const { language } = this;
    return frameText(reading, whereabouts(this.recording, event)[language], !!event.rebuilt, this.paint, language);
  }

  /** Accounts for what gave no event. */
  end(): void {
    for (const { kind, text, count, explains } of this.recording.omissions.all) {
      const times = count > 1 ? say(` (${count} times)`, `（${count} 次）`) : say("", "");
      if (kind === "unread") this.exitCode ||= 2;
      if (kind === "unread" || explains)
        this.tell(say(`Not read: ${text.en}${times.en}`, `未能读取：${text.zh}${times.zh}`));
    }
    if (this.hidAll) this.tell(say("No frame matches the filter.", "没有符合筛选条件的消息。"));
  }

  private tell(line: Wording): void {
    process.stderr.write(`${this.secrets.mask(line[this.language])}\n`);
  }

  private aside(event: Exclude<Recorded, { event: "frame" }>): string {
    const trouble = event.event === "garbage" || event.event === "hole";
    if (trouble && !(event.event === "hole" && event.cause === "omitted")) this.exitCode = 1;
    const { json } = this.options;
    if (!trouble && (json || this.filtered || this.recording.blind.includes("connections"))) return "";

    const { codec } = this.candidates[0]!;
    if (event.event === "garbage") this.secrets.learnFrom(codec, event.bytes);
    const what = describeEvent(event);
    const where = whereabouts(this.recording, event);
    const shown = this.secrets.mask(what[this.language]);
    if (!json) return `${trouble ? this.paint("yellow", shown) : shown}  ${where[this.language]}\n\n`;
    if (event.event === "garbage" && !this.filtered) {
      const findings = this.secrets.masked(codec, [event.finding]);
      return jsonLine(this.recording, event, {
        codec,
        msgType: "",
        schema: undefined,
        header: {},
        fields: undefined,
        findings,
      });
    }
    this.tell(say(`${what.en} (${where.en}).`, `${what.zh}（${where.zh}）。`));
    return "";
  }

  /** While several protocols fit, a frame must read alike in all of them, or tell them apart. */
  private read(event: Extract<Recorded, { event: "frame" }>): Reading {
    const readAll = (): Reading[] =>
      this.candidates.map((wire) => {
        const { codec } = wire;
        const decoded = codec.decode(event.bytes);
        const meaning = meaningIn(wire, decoded.fields);
        return { ...decoded, codec, meaning, findings: inspect(codec, event.bytes, decoded) };
      });
    const alike = (readings: Reading[]): boolean =>
      readings.length === 1 || new Set(readings.map((reading) => JSON.stringify(frameJson(reading)))).size === 1;

    let readings = readAll();
    if (alike(readings)) return readings[0]!;
    const narrowed = recognise([event.bytes], this.candidates);
    if (narrowed.length > 0) this.candidates = narrowed;
    readings = readAll();
    if (alike(readings)) return readings[0]!;
    const { name } = this.recording;
    const either = eitherName(this.candidates);
    const where = whereabouts(this.recording, { ...event, at: undefined, connection: undefined });
    throw new SetupError(
      say(
        `${name} may be ${either.en}, which differ on the frame at ${where.en}. Say which with --protocol.`,
        `${name} 可能是 ${either.zh}，它们对${where.zh}处的消息解读不同。请用 --protocol 指定。`,
      ),
    );
  }

  private masked(reading: Reading, bytes: Buffer): Reading {
    const { secrets } = this;
    const { codec, header, fields, findings } = reading;
    secrets.learnFrom(codec, bytes, reading);
    if (findings.length === 0 && !secrets.foundIn(bytes)) return reading;
    return { ...reading, ...secrets.masked(codec, { header, fields, findings }) };
  }

  private wanted({ msgType, schema, fields }: Reading): boolean {
    const { types, options } = this;
    if (types.size > 0 && ![msgType, ...(schema ? namesOf(schema) : [])].some((name) => types.has(name))) return false;
    return options.order === undefined || mentions(fields, "", options.order.trim());
  }
}

/** A variant, such as `ExecutionReport.Unpartitioned`, also answers to its family's name. */
function namesOf({ name }: Schema): string[] {
  return [name, name.replace(/\..*/, "")];
}

/** The types and names that were meant. Letter case counts only where it must: STEP has both `J` and `j`. */
function chosenTypes(typed: readonly string[], wires: readonly WireProtocol[]): Set<string> {
  const words = typed.flatMap((list) => list.split(",")).map((word) => word.trim());
  const schemas = wires.flatMap(({ codec }) => codec.schemas);
  const known = [...new Set(schemas.flatMap((schema) => [schema.msgType, ...namesOf(schema)]))];
  return new Set(
    words.flatMap((word) => {
      // A number that the protocol lacks picks out frames of an unknown type.
      if (known.includes(word) || /^\d+$/.test(word)) return [word];
      const matches = known.filter((name) => name.toLowerCase() === word.toLowerCase());
      if (matches.length > 0) return matches;
      const guess = nearest(
        word,
        schemas.map(({ name }) => name),
        1,
      ).join();
      throw new SetupError(
        say(
          `${eitherName(wires).en} has no message type "${printable(word)}". Did you mean ${guess}?`,
          `${eitherName(wires).zh} 没有消息类型“${printable(word)}”，是否想输入 ${guess}？`,
        ),
      );
    }),
  );
}

/** Whether any field that identifies an order, at any depth, holds this id. */
function mentions(value: Value | undefined, name: string, id: string): boolean {
  if (typeof value !== "object") return ORDER_ID.test(name) && String(value).trim() === id;
  return !Buffer.isBuffer(value) && Object.entries(value).some(([key, inner]) => mentions(inner, key, id));
}
