/** The common mistakes in a frame as a whole: its checksum, its length, its header and the size of its body. */
import { say, type Wording } from "../../base/wording.ts";
import { byteSum } from "../../wire/codec.ts";
import type { Mistake } from "./mistake.ts";

/** The bytes that a checksum covers, and where the body starts among them. */
export interface Summed {
  readonly bytes: Buffer;
  readonly bodyStart: number;
}

/** In bytes. */
export interface Sizes {
  readonly header: number;
  readonly body: number;
  readonly trailer: number;
}

/** A mistake in working out a number, with the number that it gives. */
export interface Miscount<From> extends Mistake {
  readonly gives: (from: From) => number;
}

export const rightSum = ({ bytes }: Summed): number => byteSum(bytes, 0, bytes.length);

export const checksumMistakes: readonly Miscount<Summed>[] = [
  {
    name: "checksum-without-header",
    hint: say("The sum leaves out the header", "校验和漏算了消息头"),
    gives: ({ bytes, bodyStart }) => byteSum(bytes, bodyStart, bytes.length),
  },
  {
    name: "checksum-not-modulo",
    hint: say("The sum was not taken modulo 256", "校验和未对 256 取模"),
    gives: ({ bytes }) => bytes.reduce((sum, byte) => sum + byte, 0),
  },
  {
    name: "checksum-sign-extended",
    hint: say(
      "The sum was kept in a signed byte, and sign-extended; it must be unsigned",
      "校验和存入有符号字节后被符号扩展，应使用无符号数",
    ),
    gives: (summed) => (rightSum(summed) << 24) >> 24,
  },
  {
    name: "checksum-of-signed-bytes",
    hint: say(
      "The bytes were summed as signed, so the sum can be negative; they must be unsigned",
      "各字节按有符号数求和，结果可能为负，应按无符号数求和",
    ),
    gives: ({ bytes }) => bytes.reduce((sum, byte) => sum + ((byte << 24) >> 24), 0) % 256,
  },
  {
    name: "checksum-little-endian",
    hint: say("The checksum is right but little-endian", "校验和的数值正确，但用了小端字节序"),
    gives: (summed) => rightSum(summed) << 24,
  },
  {
    name: "checksum-without-last-byte",
    hint: say("The sum leaves out the last byte before the checksum", "校验和漏算了它之前的最后一个字节"),
    gives: ({ bytes }) => byteSum(bytes, 0, bytes.length - 1),
  },
];

export function constantChecksum(sent: number): Mistake {
  return {
    name: `checksum-always-${sent}`,
    hint: say(
      `The checksum is constant: always ${sent}. It must be the sum of the bytes before it, modulo 256`,
      `校验和恒为 ${sent}，应为其前所有字节之和对 256 取模`,
    ),
    needsAll: true,
  };
}

/** `name` is the document's name for the length. */
export function lengthMistakes(name: string): Miscount<Sizes>[] {
  const counts = (en: string, zh: string): Wording =>
    say(`${name} counts ${en} too; it is the length of the body alone`, `${name} 多算了${zh}，它只是消息体的长度`);
  return [
    {
      name: "length-with-header",
      hint: counts("the header", "消息头"),
      gives: ({ header, body }) => header + body,
    },
    {
      name: "length-with-checksum",
      hint: counts("the checksum", "校验和"),
      gives: ({ body, trailer }) => body + trailer,
    },
    {
      name: "length-of-frame",
      hint: counts("the header and the checksum", "消息头和校验和"),
      gives: ({ header, body, trailer }) => header + body + trailer,
    },
    {
      name: "length-never-set",
      hint: say(`${name} is left at 0`, `${name} 未填写，恒为 0`),
      gives: () => 0,
    },
  ];
}

export const LENGTH_IN_CHARACTERS: Mistake = {
  name: "length-in-characters",
  hint: say("The length was counted in characters; it counts bytes", "长度按字符数计算了，应按字节数计算"),
};

export function lengthOffBy(name: string, excess: number): Mistake {
  const size = Math.abs(excess);
  return {
    name: `length-${size}-too-${excess > 0 ? "high" : "low"}`,
    hint: say(
      `${name} is too ${excess > 0 ? "high" : "low"} by ${size}`,
      `${name} 偏${excess > 0 ? "大" : "小"} ${size}`,
    ),
    needsAll: true,
  };
}

export const IGNORES_LENGTH: Mistake = {
  name: "ignores-length",
  hint: say(
    "Does it ignore the header's length? That, and not the message's type, says where the body ends",
    "是否忽略了消息头中的长度？消息体在何处结束由该长度决定，而非消息类型",
  ),
};

export function shortHeader(field: string, size: number): Mistake {
  return {
    name: "short-header",
    hint: say(
      `Its header has ${size - 4} bytes, not ${size}: ${field} takes eight`,
      `消息头只有 ${size - 4} 字节，应为 ${size} 字节：${field} 占 8 字节`,
    ),
  };
}

export function nestedGroups(outer: string, inner: string): Mistake {
  return {
    name: "nested-groups",
    hint: say(
      `It nests ${inner} inside each entry of ${outer}; they are two lists, one after the other`,
      `${inner} 被嵌套在 ${outer} 的每个条目内；二者应为前后并列的两个列表`,
    ),
  };
}

export const REFUSES_LONG_TEXT = "refuses-long-text";

/** `after` is the last field that is in its place. In a message with a list, the excess varies with its length. */
export function wrongSize(message: string, excess: number, after: string, varies: boolean): Mistake {
  const size = Math.abs(excess);
  const [way, zhWay, ask, zhAsk] =
    excess > 0
      ? ["long", "多", "an extra field there, or is one too wide", "多了一个字段，或某个字段过宽"]
      : ["short", "少", "a field missing there, or is one too narrow", "少了一个字段，或某个字段过窄"];
  return {
    name: varies ? `body-too-${way}` : `body-${size}-too-${way}`,
    leadsTo: excess < 0 ? [REFUSES_LONG_TEXT] : [],
    hint: say(
      `Its ${message} is ${size} ${size === 1 ? "byte" : "bytes"} too ${way}, first differing after ${after}. Is there ${ask}?`,
      `${message} ${zhWay}了 ${size} 字节，自 ${after} 之后开始不同。该处是否${zhAsk}？`,
    ),
  };
}
