/** Vector files: those that come with gatecert, and those that fuzzing has saved. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { causeWording, errorWording, SetupError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package.ts";
import { printable, shorten } from "../../base/printable.ts";
import { readTextFile } from "../../base/text-file.ts";
import { say, WordedError } from "../../base/wording.ts";
import { editionNamed } from "../../protocols/protocols.ts";
import { cite, type WireProtocol } from "../../protocols/wire-protocol.ts";
import type { FindingCode } from "../../wire/codec.ts";
import { fromJson } from "./json.ts";
import type { Probe } from "../generate/probe.ts";
import { readRows } from "./rows.ts";

export const VECTOR_FORMAT = 1;

const codes = [
  "framing",
  "oversize",
  "checksum",
  "unknown-type",
  "layout",
  "extension",
  "text",
  "characters",
  "value",
  "unused",
] as const satisfies readonly FindingCode[];
const values = z.record(z.string(), z.unknown());
/** Those that a file or a vector is for. Without it, it is for all. */
const editions = z.array(z.string()).min(1).optional();

const entry = z.strictObject({
  id: z.string().regex(/^[a-z0-9]+([.-][a-z0-9]+)*$/, "wanted lower-case words, digits, hyphens and dots"),
  about: z.string().min(1),
  citation: z.string().min(1),
  origin: z.enum(["printed", "derived", "found"]),
  editions,
  note: z.string().optional(),
  message: z.string().optional(),
  header: values.optional(),
  fields: values.optional(),
  bytes: z.array(z.string()),
  extended: z.boolean().optional(),
  finding: z.strictObject({ code: z.enum(codes), field: z.string().optional() }).optional(),
  // The rest are for what fuzzing finds.
  refusable: z.boolean().optional(),
  damaged: z.boolean().optional(),
  cuts: z
    .array(z.int().positive())
    .refine((cuts) => cuts.every((cut, at) => cut > (cuts[at - 1] ?? 0)), "cuts must rise")
    .optional(),
  unfit: z.string().optional(),
});

const file = z.strictObject({ format: z.literal(VECTOR_FORMAT), protocol: z.string(), editions, vectors: z.array(entry) });

/** A vector as its file holds it. */
type VectorEntry = z.infer<typeof entry>;

export type Vector = Omit<VectorEntry, keyof Probe> & Probe;

/** The folder of the vectors that come with gatecert. */
export function goldenFolder({ name }: WireProtocol): string {
  return join(packageRoot, "vectors", name);
}

/** The vector files in a folder, by name. A folder that does not exist has none. */
export function vectorFiles(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.json$/i.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    const { en, zh } = causeWording(error);
    throw new SetupError(say(`Cannot read the vectors in ${folder}: ${en}.`, `无法读取 ${folder} 中的测试向量：${zh}。`));
  }
}

export function loadVectors(wire: WireProtocol, folder = goldenFolder(wire)): Vector[] {
  const seen = new Map<string, string>();
  return vectorFiles(folder).flatMap((path) =>
    readVectors(wire, path).map((vector) => {
      const { id } = vector;
      const other = seen.get(id);
      if (other) throw new SetupError(say(`The vector ${id} in ${path} has the id of one in ${other}.`, `${path} 中的测试向量 ${id} 与 ${other} 中的重名。`));
      seen.set(id, path);
      return vector;
    }),
  );
}

export function readVectors(wire: WireProtocol, path: string): Vector[] {
  const text = readTextFile(path, say("vector file", "测试向量文件"));
  try {
    const json: unknown = JSON.parse(text);
const parsed = file.safeParse(json);
    if (!parsed.success) {
      const [{ path: place, message }] = parsed.error.issues as [z.core.$ZodIssue];
      const where = z.core.toDotPath(place) || "JSON";
const chinese = file.safeParse(json, { error: z.locales.zhCN().localeError }).error?.issues[0]?.message;
refuse(`${where}: ${message}`, `${where}：${chinese}`);
    }
    const { protocol, editions: forFile, vectors } = parsed.data;
    if (protocol !== wire.name) refuse(`it is for ${protocol}, not ${wire.name}`, `它属于 ${protocol}，而非 ${wire.name}`);
    return vectors.filter((each) => isFor(wire, each, each.editions ?? forFile)).map((each) => vectorOf(wire, each));
  } catch (error) {
    const { en, zh } = errorWording(error);
    const brief = (text: string): string => printable(shorten(text, 400));
    throw new SetupError(say(`Cannot read the vector file ${path}: ${brief(en)}.`, `无法读取测试向量文件 ${path}：${brief(zh)}。`));
  }
}

function refuse(en: string, zh: string): never {
  throw new WordedError(say(en, zh));
}



function isFor(wire: WireProtocol, { origin, message }: VectorEntry, editions: readonly string[] | undefined): boolean {
  const isAmong = (names: readonly (string | undefined)[]): boolean =>
    names.includes(wire.edition) || (wire.earlier !== undefined && names.includes(wire.earlier.edition));
  if (origin !== "found") return editions === undefined || isAmong(editions);

  // An input that was found with no edition named is the default's, or is for a message that it also reads.
  const { name, alsoReads } = editionNamed(wire.name);
  const isKnown = message === undefined || wire.codec.schemas.some((schema) => schema.name === message);
  return isAmong(editions ?? [name, alsoReads?.edition]) && (isKnown || !alsoReads || wire.earlier !== undefined);
}

function vectorOf(wire: WireProtocol, entry: VectorEntry): Vector {
  const { codec } = wire;
  // A bare section is of the document of whichever edition is tested.
  const citation = /^(\d|appendix)/.test(entry.citation) ? cite(wire, entry.citation) : entry.citation;
  try {
    // A codec that also reads a later edition has that one's schemas first.
    const schema = codec.schemas.findLast(({ name }) => name === entry.message);
    if (entry.message !== undefined && !schema) refuse(`there is no message ${entry.message}`, `没有消息 ${entry.message}`);
    if (entry.fields && !schema) refuse("it has fields, and so needs a message", "给出了 fields，就须给出 message");
    const whole = entry.header && entry.fields;
    const bytesAlone = entry.finding ?? entry.cuts ?? entry.damaged ?? (entry.extended && !schema);
    if (!whole && (!bytesAlone || entry.unfit)) {
      refuse("a valid vector needs a message, a header and fields", "合法的测试向量须有 message、header 和 fields");
    }
    if (entry.header && !entry.unfit) fromJson(codec.header, entry.header);
    if (schema && entry.fields && !entry.unfit) fromJson(schema.layout, entry.fields);
    const { header, fields } = entry as Pick<Probe, "header" | "fields">;
    return { ...entry, citation, frame: readRows(entry.bytes), schema, header, fields };
  } catch (error) {
    const { en, zh } = errorWording(error);
    refuse(`in ${entry.id}, ${en}`, `在 ${entry.id} 中，${zh}`);
  }
}
