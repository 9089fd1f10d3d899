/** Has Stryker put every mutant of the trading reference peers into their code, each behind a switch. */
import { readdirSync, readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { Instrumenter, type InstrumentResult } from "@stryker-mutator/instrumenter";
import type { Plugin } from "rolldown";
import ts from "typescript";
import { probeOf } from "./probes.ts";

interface Mutant {
  /** Stryker's. */
  readonly id: string;
  readonly source: ts.SourceFile;
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

const ROOT = resolve("harness/simulator");
const ENTRY = resolve("mutation/code/peers.ts");
const COPY = "?instrumented";
const MOST_QUOTED = 90;

const inFolder = (folder: string): string[] => readdirSync(resolve(ROOT, folder)).map((name) => `${folder}/${name}`);
const shared = ["answers.ts", "ids.ts", "lfixt.ts", "report-delivery.ts", "report-store.ts"];
/** In memory, the journal is the harness's. */
const mutated = [...inFolder("gateway"), ...inFolder("oms"), ...shared]
  .filter((name) => !name.endsWith(".test.ts") && name !== "oms/journal.ts")
  .map((name) => resolve(ROOT, name));

/** Also writes `mutants.json`: each mutant's name, in the order of their switches. */
export async function instrumentedPeers(): Promise<Plugin> {
  const { files, mutants: all } = await instrument();
  const mutants = located(all.filter(({ status }) => status !== "Ignored"));
  const copies = new Map(files.map(({ name, content }) => [name, withOurSwitches(content, mutants)]));
  const parts = resolve(ROOT, "parts.ts");
  copies.set(parts, readFileSync(parts, "utf8"));
  return {
    name: "instrumented-peers",
    resolveId(source, importer) {
      if (importer !== ENTRY && !importer?.endsWith(COPY)) return null;
      const path = resolve(importer, "..", source);
      return copies.has(path) ? path + COPY : null;
    },
    load(id) {
      const code = id.endsWith(COPY) ? copies.get(id.slice(0, -COPY.length)) : undefined;
      return code === undefined ? null : { code, moduleType: "ts" };
    },
    buildEnd() {
      this.emitFile({ type: "asset", fileName: "mutants.json", source: JSON.stringify(namesOf(mutants)) });
    },
  };
}

function instrument(): Promise<InstrumentResult> {
  const no = (): boolean => false;
  const levels = { trace: no, debug: no, info: no, warn: console.warn, error: console.error, fatal: console.error };
  const quiet = { isTraceEnabled: no, isDebugEnabled: no, isInfoEnabled: no };
  const logger = { ...levels, ...quiet, isWarnEnabled: no, isErrorEnabled: no, isFatalEnabled: no };
  return new Instrumenter(logger).instrument(
    mutated.map((name) => ({ name, content: readFileSync(name, "utf8"), mutate: true })),
    { plugins: null, ignorers: [], noHeader: true, excludedMutations: ["StringLiteral", "ObjectLiteral"] },
  );
}

function located(mutants: InstrumentResult["mutants"]): Mutant[] {
  const sources = mutated.map((path) =>
    ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true),
  );
  return sources.flatMap((source) =>
    mutants
      .filter(({ fileName }) => resolve(fileName) === resolve(source.fileName))
      .map(({ id, location, replacement }) => {
        const start = source.getPositionOfLineAndCharacter(location.start.line, location.start.column);
        const end = source.getPositionOfLineAndCharacter(location.end.line, location.end.column);
        return { id, source, start, end, replacement };
      }),
  );
}

/** Stryker's own switch has room for one mutant at a time. Ours also notes what is reached, and what is idle. */
function withOurSwitches(code: string, mutants: readonly Mutant[]): string {
  const switched = code
    .replace(/stryMutAct_9fa48\("(\d+)"\)/g, (_, strykerId: string) => {
      const id = mutants.findIndex((mutant) => mutant.id === strykerId);
      const mutant = mutants[id];
      const probe = mutant && probeOf(mutant.source, mutant.start, mutant.end, mutant.replacement);
      return probe ? `isOn(${id}, isIdle(${id}) && isSame(${probe}))` : `isOn(${id})`;
    })
    .replace(/stryCov_9fa48\([^)]*\)/g, "0");
  const switches = JSON.stringify(resolve("mutation/code/switches.ts"));
  return `import { isIdle, isOn, isSame } from ${switches};\n${switched}`;
}

/** `file function: source → replacement`, which outlasts a change elsewhere in the file. */
function namesOf(mutants: readonly Mutant[]): string[] {
  const counts = new Map<string, number>();
  return mutants.map(({ source, start, end, replacement }) => {
    const place = `${relative(ROOT, source.fileName)} ${declarationAt(source, start)}`;
    const name = `${place}: ${quoted(source.text.slice(start, end))} → ${quoted(replacement)}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}

function quoted(code: string): string {
  const line = code.replace(/\s+/g, " ").replaceAll('"', "'");
  return line.length > MOST_QUOTED ? `${line.slice(0, MOST_QUOTED)}…` : line;
}

/** The function, class member or constant that holds a position. */
function declarationAt(source: ts.SourceFile, position: number): string {
  const holds = ({ pos, end }: ts.Node): boolean => pos <= position && position < end;
  const statement = source.statements.find(holds);
  if (!statement) return "";
  if (ts.isClassDeclaration(statement)) return statement.members.find(holds)?.name?.getText(source) ?? "constructor";
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0]?.name.getText(source) ?? "";
  return ts.isFunctionDeclaration(statement) ? (statement.name?.text ?? "") : "";
}
