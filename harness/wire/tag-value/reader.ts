/** Reads tag=value layouts. It reads on past whatever is wrong, so that one fault does not hide the rest. */
import { joined, say, verbatim, type Wording } from "../../base/wording.ts";
import { MISSING } from "../codec.ts";
import type { DataField, Fields, MessagesField, Value } from "../schema.ts";
import { Scanner } from "./scanner.ts";
import { END } from "./syntax.ts";
import type { Filling, Slot, Table } from "./table.ts";

export class Reader extends Scanner {
  readonly header: Filling = {};
  private names!: Table["names"];
  private unreadable = false;
  /** The last unknown tag, until a known one follows it. */
  private unknown = END;

  /** The fields outside the header. Undefined if length-prefixed bytes cannot be read; a finding says why. */
  read(table: Table, record?: string): Fields | undefined {
    if (record) this.trail.push(record);
    this.names = table.names;
    this.advance();
    const fields = this.fields(table, false);
    return this.unreadable ? undefined : fields;
  }

  /** Reads a whole message, or one entry of a group: that ends at a tag which it has had, or which belongs elsewhere. */
  private fields(table: Table, inGroup: boolean): Fields {
    const fields: Filling = {};
    const ordered = inGroup || this.syntax.order === "everywhere";
    let furthest = -1;
    let required = 0;
    while (this.tag !== END) {
      const slot = table.find(this.tag);
      if (!slot) {
        if (inGroup && this.names.has(this.tag)) break;
        this.skipStray();
        continue;
      }
      const target = slot.inHeader ? this.header : fields;
      if (slot.index > furthest) furthest = slot.index;
      else if (slot.name in target) {
        if (inGroup) break;
        this.misplaced(slot, say("repeated", "重复出现"), say("it once", "只出现一次"));
        this.value(slot);
        continue;
      } else if (ordered) {
        this.misplaced(
          slot,
          say("out of order", "顺序错误"),
          say(`it before ${nameOf(table.slots[furthest]!)}`, `位于 ${nameOf(table.slots[furthest]!)} 之前`),
        );
      }
      if (this.unknown !== END) this.followsUnknown(slot);
      if (slot.required) required++;
      target[slot.name] = this.value(slot);
    }
    if (required < table.requiredCount && !this.unreadable) this.reportMissing(table, fields);
    return fields;
  }

  /** Reads the field at hand, and moves past it. */
  private value(slot: Slot): Value | undefined {
    if (slot.entry) return this.group(slot, slot.entry);
    if (slot.counter) return this.sized(slot);
    const value = this.scalar(slot);
    this.advance();
    return value;
  }

  /** The entries are counted as they come; nothing is built from the count that was sent. */
  private group({ name, tag, counter }: Slot, entry: Table): Fields[] {
    const { start: offset } = this;
    const count = this.count();
    const sent = count ?? this.shown(counter!);
    this.mark(counter!, counter!.name);
    this.advance();

    const entries: Fields[] = [];
    for (let slot = entry.find(this.tag); slot; slot = entry.find(this.tag)) {
      // A later member after the last entry is the enclosing layout's own field with the same tag.
      if (slot.index > 0 && entries.length === count) break;
      this.trail.push(name, entries.length);
      entries.push(this.fields(entry, true));
      this.trail.pop();
      this.trail.pop();
    }
    if (entries.length !== count) {
      const wanted = say(
        `${entries.length}, the number of entries in ${name}`,
        `${entries.length}，即 ${name} 的条目数`,
      );
      const value = typeof sent === "number" ? verbatim(sent) : sent;
      this.note({ code: "layout", field: this.path(counter!.name), tag, offset, value, wanted });
    }
    return entries;
  }

  /** Bytes that may hold SOH, and so are cut by the length before them. */
  private sized({ name, field, tag, counter }: Slot): Value | undefined {
    const { start: offset } = this;
    const length = this.count();
    const value = this.shown(counter!);
    this.mark(counter!, counter!.name);
    this.advance();

    const stop = this.start + (length ?? Infinity);
    if (this.tag !== field.tag || stop >= this.end || this.bytes[stop] !== 0x01) {
      const wanted = say(
        `the number of bytes in ${name} (tag ${field.tag}), which must come next`,
        `${name}（tag ${field.tag}）的字节数，且该字段须紧随其后`,
      );
      this.note({ code: "layout", field: this.path(counter!.name), tag, offset, value, wanted });
      this.unreadable = true;
      this.tag = END;
      return undefined;
    }
    this.stop = stop;
    const content = this.content(field as DataField | MessagesField, name);
    this.unreadable ||= content === undefined;
    this.advance();
    return content;
  }

  private content(field: DataField | MessagesField, name: string): Value | undefined {
    const { messages } = this.syntax;
    if (field.kind === "messages" && messages)
      return messages.read(field, this.path(name), this.start, this.stop, this);
    this.mark(field, name);
    return this.bytes.subarray(this.start, this.stop);
  }

  /** The value is not shown: nothing says whether it is a secret. */
  private skipStray(): void {
    const name = this.names.get(this.tag);
    if (name) {
      this.report(
        "layout",
        name,
        say("out of place", "位置错误"),
        say("it only where the message's table has it", "只出现在消息定义规定的位置"),
      );
    } else {
      this.report(
        "extension",
        String(this.tag),
        say("an unknown field", "未知字段"),
        say("only the fields of the message's table", "只含消息定义中的字段"),
      );
      this.unknown = this.tag;
    }
    this.advance();
  }

  /** Where the order is fixed, a later edition can add fields only at the end. */
  private followsUnknown(slot: Slot): void {
    if (this.syntax.order === "everywhere") {
      this.misplaced(
        slot,
        say("out of order", "顺序错误"),
        say(`it before the unknown tag ${this.unknown}`, `位于未知的 tag ${this.unknown} 之前`),
      );
    }
    this.unknown = END;
  }

  private misplaced(slot: Slot, how: Wording, wanted: Wording): void {
    this.report("layout", nameOf(slot), joined([this.shown(slot.field), how]), wanted);
  }

  private reportMissing(table: Table, fields: Fields): void {
    for (const slot of table.slots) {
      if (!slot.required || slot.name in (slot.inHeader ? this.header : fields)) continue;
      const field = this.path(nameOf(slot));
      this.note({ code: "layout", field, tag: slot.tag, value: MISSING, wanted: say("it: it is required", "必填") });
    }
  }
}

function nameOf(slot: Slot): string {
  return slot.counter?.name ?? slot.name;
}
