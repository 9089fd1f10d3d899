/** Keeps a failing input as a vector, for later runs to try first. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import { writeRows } from "./rows.ts";
import type { Found } from "../check/flaw.ts";
import { VECTOR_FORMAT } from "./vectors.ts";

/** Returns the file's path. It is named by its content, so the same input is kept once. */
export function saveVector(
  wire: WireProtocol,
  folder: string,
  caseId: string,
  citation: string,
  { probe, flaw }: Found,
): string {
  const { frame, schema, header, fields, ...kind } = probe;
  const input = { message: schema?.name, header, fields, bytes: writeRows(wire.codec, frame), ...kind };
  const digest = createHash("sha256").update(JSON.stringify([wire.edition, input])).digest("hex").slice(0, 8);
  const id = `${caseId.replace(/^codec\./, "")}.${digest}`;
  const vector = { id, about: `Expected ${flaw.expected.en}`, citation, origin: "found", ...input };
  const path = join(folder, `${id}.json`);
  if (existsSync(path)) return path;

  // Half a file would stop every later run.
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    draft,
    `${JSON.stringify({ format: VECTOR_FORMAT, protocol: wire.name, editions: [wire.edition], vectors: [vector] }, null, 2)}\n`,
  );
  renameSync(draft, path);
  return path;
}
