/** What a codec says that it supports, and so what it is judged on. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable, shorten } from "../base/printable.ts";
import { say, type Wording } from "../base/wording.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import type { Answer } from "../sut/codec-adapter.ts";
import { opposite, type Role, type Schema } from "../wire/schema.ts";
import { validSchemas } from "./generate/messages.ts";

export type Direction = "encode" | "decode";

export interface Scope extends Readonly<Record<Direction, readonly Schema[]>> {
  readonly split: boolean;
}

const ROLES = ["oms", "gateway"] as const;

export function scopeOf(wire: WireProtocol, greeting: Answer): Scope {
  const [encode, decode] = [declared(wire, greeting, "encode"), declared(wire, greeting, "decode")];
  if (encode.length + decode.length === 0) {
    throw new SetupError(
      say(
        'The codec supports nothing: its answer to "hello" names no message in "encode" or "decode".',
        '编解码器未声明支持任何消息：它对 "hello" 的应答中，"encode" 和 "decode" 均为空。',
      ),
    );
  }
  return { encode, decode, split: greeting["split"] === true };
}

function declared(wire: WireProtocol, greeting: Answer, direction: Direction): Schema[] {
  const schemas = validSchemas(wire.codec);
  const names = wire.codec.schemas.map(({ name }) => name);
  const words: unknown[] = [greeting[direction] ?? []].flat();
  for (const word of words) {
    if (typeof word === "string" && ["all", ...ROLES, ...names].includes(word)) continue;
    const typed = printable(shorten(JSON.stringify(word), 60));
    const guess = nearest(String(word), names, 1).join();
    throw new SetupError(
      say(
        `The codec's "${direction}" has ${typed}, which is not "all", "oms", "gateway" or a message of ${wire.name}. Did it mean ${guess}?`,
        `编解码器的 "${direction}" 含有 ${typed}，它不是 "all"、"oms"、"gateway" 或 ${wire.name} 的消息。是否指 ${guess}？`,
      ),
    );
  }
  const sides = ROLES.filter((role) => words.includes(role));
  return schemas.filter(
    (schema) => words.includes("all") || words.includes(schema.name) || sides.some((role) => sends(wire, role, schema)),
  );
}

/** To name a side is not to claim what an earlier edition had. */
function sends(wire: WireProtocol, role: Role, schema: Schema): boolean {
  return schema.from !== opposite(role) && isCurrent(wire, schema);
}

function isCurrent({ earlier }: WireProtocol, { name, edition }: Schema): boolean {
  return edition === undefined && !earlier?.messages.has(name);
}

/** Whether the codec, as a receiver of this message or else of any, is on a side that must ignore extensions. */
export function mustIgnore(sides: readonly Role[], scope: Scope, schema?: Schema): boolean {
  const received = schema && schema.from !== "both" ? [schema] : scope.decode;
  return received.some(({ from }) => from !== "both" && sides.includes(opposite(from)));
}

const SENT_BY: Readonly<Record<Role, Wording>> = {
  oms: { en: "what an OMS sends", zh: "柜台发送的消息" },
  gateway: { en: "what a gateway sends", zh: "网关发送的消息" },
};

/** Undefined if the codec supports the whole protocol. */
export function describeScope(wire: WireProtocol, scope: Scope): Wording | undefined {
  const all = validSchemas(wire.codec);
  if (scope.encode.length === all.length && scope.decode.length === all.length) return undefined;
  const [encodes, decodes] = [scope.encode, scope.decode].map((some): Wording => {
    if (some.length === all.length) return { en: "all", zh: "全部" };
    const isJust = (holds: (schema: Schema) => boolean): boolean =>
      all.every((schema) => some.includes(schema) === holds(schema));
    if (isJust((schema) => isCurrent(wire, schema))) return { en: "the current edition", zh: "现行版本的全部消息" };
    const sender = ROLES.find((role) => isJust((schema) => sends(wire, role, schema)));
    if (sender) return SENT_BY[sender];
    const names = some.map(({ name }) => name);
    return names.length > 0 ? { en: names.join(", "), zh: names.join("、") } : { en: "nothing", zh: "无" };
  }) as [Wording, Wording];
  return {
    en: `judged only on what it declares: encodes ${encodes.en}; decodes ${decodes.en}`,
    zh: `仅就其声明的范围判定：编码 ${encodes.zh}；解码 ${decodes.zh}`,
  };
}
