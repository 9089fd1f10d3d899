/** Why a mutant may survive: the lines in survivors/. */
import { readdirSync, readFileSync } from "node:fs";
import { z } from "zod";

/** A `gap` is no excuse. It is a peer that is wrong, and that no case catches yet. */
export const reasons = ["equivalent", "conforming", "unused", "gap"] as const;

const FOLDER = "mutation/survivors";

const reason = { is: z.enum(reasons), why: z.string().min(1) };
const codeLine = z.strictObject({ ...reason, mutants: z.array(z.string()).min(1) });
const wireLine = z.strictObject({ ...reason, editions: z.array(z.string()).min(1), pattern: z.string() });

export interface Explanation {
  readonly is: (typeof reasons)[number];
  readonly why: string;
  /** As it is written: a mutant's name, a file or function, or a pattern. */
  readonly subject: string;
  covers(name: string): boolean;
}

function read<Line extends z.ZodType>(name: string, line: Line): z.infer<Line>[] {
  const json: unknown = JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"));
  return z.array(line).parse(json);
}

export function codeExplanations(): Explanation[] {
  return read("code.json", codeLine).flatMap(({ is, why, mutants }) =>
    mutants.map((subject) => ({ is, why, subject, covers: coverOf(subject) })),
  );
}

/** A file's name stands for all its mutants, and so does `file function`. */
function coverOf(subject: string): Explanation["covers"] {
  if (subject.includes(": ")) return (name) => name === subject;
  const prefix = subject.includes(" ") ? `${subject}: ` : `${subject} `;
  return (name) => name.startsWith(prefix);
}

export function wireExplanations(edition: string): Explanation[] {
  const files = readdirSync(FOLDER).filter((name) => name.startsWith("wire"));
  const lines = files.flatMap((name) => read(name, wireLine)).filter(({ editions }) => editions.includes(edition));
  return lines.map(({ is, why, pattern }) => {
    const expression = new RegExp(`^(?:${pattern})$`);
    return { is, why, subject: pattern, covers: (name) => expression.test(name) };
  });
}
