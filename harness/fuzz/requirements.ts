/** What every codec is held to. */
import { say, type Wording } from "../base/wording.ts";
import { cite, type WireProtocol } from "../protocols/wire-protocol.ts";

export const requirements = {
  "codec.decode": {
    en: "A valid frame decodes to exactly the values that it holds.",
    zh: "合法报文解码后的取值须与其内容完全一致。",
  },
  "codec.encode": {
    en: "A valid message encodes to a conforming frame that holds exactly its values.",
    zh: "合法消息须编码为合法报文，且取值完全一致。",
  },
  "codec.unfit": {
    en: "A value that does not fit its field is refused, never cut, rounded or wrapped.",
    zh: "超出字段容量的取值须拒绝编码，不得截断、舍入或回绕。",
  },
  "codec.split": {
    en: "A stream gives the same frames wherever it is cut, and an impossible length is refused at once.",
    zh: "字节流无论在何处分段，切分出的报文都须相同；不可能的长度须立即拒绝。",
  },
  "codec.extension": {
    en: "Where the document says so, unknown message types and trailing fields are ignored.",
    zh: "文档有要求时，须忽略未知的消息类型和消息体末尾新增的字段。",
  },
  "codec.refuse": {
    en: "A frame with wrong framing, length, checksum or counts, a short body or a missing required tag is refused.",
    zh: "报文结构、长度、校验和或计数有误，消息体过短或缺少必填域时，须拒绝该报文。",
  },
  "codec.survive": { en: "No input makes the codec crash or hang.", zh: "任何输入都不得使编解码器崩溃或挂起。" },
} as const satisfies Record<string, Wording>;

export type CodecRequirement = keyof typeof requirements;

const OURS = say(
  "The document gives the widths, lengths and checksum. That a codec must act so when they are broken is gatecert's own rule.",
  "文档规定了字段宽度、长度与校验和；违反时编解码器须如此处理，是 gatecert 自己的要求。",
);

/** What a requirement rests on, where the cited chapters do not state it. */
export const bases: Readonly<Partial<Record<string, Wording>>> = {
  "codec.unfit": OURS,
  "codec.split": OURS,
  "codec.refuse": OURS,
  "codec.survive": OURS,
};

/** The chapters that lay out the protocol's messages. */
export function chapters(wire: WireProtocol): Wording {
  const numbers = new Set(wire.codec.schemas.flatMap(({ section }) => /^\d+/.exec(section) ?? []));
  const listed = [...numbers].sort().join(", ");
  return { en: cite(wire, listed, "en"), zh: cite(wire, listed, "zh") };
}
