import { appendFileSync, existsSync, mkdirSync, openSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { causeWording, SetupError } from "../../base/errors.ts";
import { phrase } from "../../base/wording.ts";
import { isRequest, type Message } from "../../protocols/message.ts";

/** What outlives the reference OMS: every request that it made, and every answer that it took in. */
export interface Journal {
  read(): Message[];
  append(message: Message): void;
}

export function memoryJournal(): Journal {
  const messages: Message[] = [];
  return { read: () => [...messages], append: (message) => void messages.push(message) };
}

const HEAD = `${JSON.stringify({ format: 1, kind: "gatecert-oms-journal" })}\n`;

/**
 * JSON lines, with each bigint as `{"bigint": "…"}`. A last line that a crash left unfinished is dropped. A request is
 * written at once, and the answers of one read together, before anything else can run.
 */
export function fileJournal(dir: string, protocol: string): Journal {
  const path = join(dir, `${protocol}.journal.jsonl`);
  const revive = (_: string, value: { bigint?: string } | null): unknown =>
    value?.bigint ? BigInt(value.bigint) : value;
  const flatten = (_: string, value: unknown): unknown => (typeof value === "bigint" ? { bigint: `${value}` } : value);
  let file: number | undefined;
  let unwritten = "";
  const write = (): void => {
    file ??= openSync(path, "a");
    if (unwritten !== "") appendFileSync(file, unwritten);
    unwritten = "";
  };
  return {
    read() {
      try {
        mkdirSync(dir, { recursive: true });
        if (!existsSync(path)) appendFileSync(path, HEAD);
        const bytes = readFileSync(path);
        if (bytes.toString("utf8", 0, HEAD.length) !== HEAD) throw new Error("it is not a journal of format 1");
        const whole = bytes.lastIndexOf("\n") + 1;
        const lines = bytes.toString("utf8", HEAD.length, whole).split("\n").slice(0, -1);
        const messages = lines.map((line) => JSON.parse(line, revive) as Message);
        truncateSync(path, whole);
        return messages;
      } catch (error) {
        throw new SetupError(
          phrase("Cannot use the journal {0}: {1}.", "无法使用流水文件 {0}：{1}。", path, causeWording(error)),
        );
      }
    },
    append(message) {
      if (unwritten === "") process.nextTick(write);
      unwritten += `${JSON.stringify(message, flatten)}\n`;
      if (isRequest(message)) write();
    },
  };
}
