/** The folder `allure-results`. A file is gatecert's if its name starts with a subject's key. */
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { Stage, Status as AllureStatus, type TestResult } from "allure-js-commons";
import { InMemoryWriter, md5, ReporterRuntime } from "allure-js-commons/sdk/reporter";
import { printable } from "../../base/printable.ts";
import { isUsers } from "../../scenario/user-case.ts";
import type { Status } from "../../scenario/result.ts";
import { replaceFile, writing } from "../files.ts";
import { reasonIn } from "../reasons.ts";
import { speaker } from "../words.ts";
import { anonymous } from "./anonymous.ts";
import { caseMessages } from "./messages.ts";
import type { Subject } from "./subject.ts";

const OURS = /^(gatecert-[0-9a-f]{24})-(result\.json|\d+-attachment\.\w+)$/;

const statuses: Readonly<Record<Status, AllureStatus | undefined>> = {
  passed: AllureStatus.PASSED,
  failed: AllureStatus.FAILED,
  // Allure shows a result without a status as unknown, which is the one colour left.
  warned: undefined,
  error: AllureStatus.BROKEN,
  "not-run": AllureStatus.SKIPPED,
  "not-applicable": AllureStatus.SKIPPED,
};

const folderIn = (dir: string): string => join(dir, "allure-results");

/** What follows `#` in the address of a case's page. */
export function anchorOf({ key }: Subject): string {
  return md5(key);
}

/** All that comes from the case rather than from the test runner, which would add the host's name and paths. */
function standing({
  result,
  requirements,
  language,
  runName,
  identity,
  key,
}: Subject): Omit<TestResult, "attachments"> {
  const say = speaker(language);
  const { id, status, level } = result;
  const reason = reasonIn(result, language);
  const [topic, subtopic, leaf] = id.split(".");
  const labels = { parentSuite: runName, suite: topic, subSuite: leaf && subtopic };
  const tags = [
    say(level),
    say(status),
    ...(result.known ? [say("known")] : []),
    ...(isUsers(result) ? [say("usersOwn")] : []),
  ];
  const rule = requirements.find((requirement) => requirement.id === result.requirement);
  const title = ["passed", "failed"].includes(status) ? id : `${id} (${say(status)})`;
  return {
    uuid: key,
    name: printable(rule ? `${title} · ${say(rule.wording)}` : title),
    fullName: printable(identity),
    testCaseId: md5(identity),
    historyId: md5(identity),
    status: statuses[status],
    statusDetails: reason ? { message: anonymous(printable(reason)) } : {},
    stage: Stage.FINISHED,
    start: Math.round(result.startedAt),
    stop: Math.round(result.startedAt + result.durationMs),
    labels: [
      ...Object.entries(labels).flatMap(([name, value]) => (value ? [{ name, value: printable(value) }] : [])),
      ...tags.map((value) => ({ name: "tag", value })),
    ],
    links: [],
    parameters: [],
    steps: [],
  };
}

class CaseWriter extends InMemoryWriter {
  constructor(
    private readonly folder: string,
    private readonly subject: Subject,
  ) {
    super();
  }

  override writeResult({ descriptionHtml, attachments }: TestResult): void {
    const { folder, subject } = this;
    const renamed = writing(folder, () => {
      mkdirSync(folder, { recursive: true });
      return attachments.map((attachment, index) => {
        const source = `${subject.key}-${index}-attachment${extname(attachment.source)}`;
        writeFileSync(join(folder, source), this.attachments[attachment.source]!);
        return { ...attachment, source };
      });
    });
    // Last, and at a stroke: a case whose result is there is never written again.
    const result: TestResult = { ...standing(subject), descriptionHtml, attachments: renamed };
    replaceFile(join(folder, `${subject.key}-result.json`), JSON.stringify(result), subject.key);
  }
}

/** A runtime that writes one case into `dir`. */
export function caseRuntime(dir: string, subject: Subject): ReporterRuntime {
  return new ReporterRuntime({ writer: new CaseWriter(folderIn(dir), subject) });
}

/** Makes gatecert's files in the folder those of these cases, writing only what is missing. Returns their paths. */
export function settleResults(dir: string, subjects: readonly Subject[]): string[] {
  const folder = folderIn(dir);
  const ours = (): string[] => readdirSync(folder).filter((name) => OURS.test(name));
  const keys = new Set(subjects.map(({ key }) => key));
  const present = writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const name of ours()) if (!keys.has(OURS.exec(name)![1]!)) rmSync(join(folder, name));
    return new Set(ours());
  });
  for (const subject of subjects.filter(({ key }) => !present.has(`${key}-result.json`))) {
    const stage = caseRuntime(dir, subject);
    const test = stage.startTest({});
    stage.applyRuntimeMessages(test, caseMessages(subject));
    stage.writeTest(test);
  }
  return ours().map((name) => join(folder, name));
}
