/** Which of a recording's files are read, and in what order. */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import { formatNames, type Traits } from "../format.ts";
import type { Omissions } from "../omissions.ts";
import { holdsNoTraffic, type Member } from "./members.ts";

/** The one that shows the most comes first. */
const PREFERRED: readonly Traits["format"][] = ["capture", "transcript", "log", "hex", "raw stream"];

/** Files of one format, the earliest first. Without times they go by name, with `2` before `10`. */
export function select(name: string, all: readonly Member[], omissions: Omissions): [Member, ...Member[]] {
  const blank = all.length === 1 ? [] : all.filter(({ format }) => format.blank);
  for (const member of blank) omissions.add({ kind: "left-out", text: holdsNoTraffic(member.name) });
  const rest = all.filter((member) => !blank.includes(member));
  const kind = PREFERRED.find((each) => rest.some(({ format }) => format.format === each));
  const chosen = rest.filter(({ format }) => format.format === kind);
  const timed = chosen.every(({ format }) => format.startedAt !== undefined);
  const byTime = (a: Member, b: Member): number => (timed ? (a.format.startedAt ?? 0) - (b.format.startedAt ?? 0) : 0);
  const [first, ...others] = chosen.sort(
    (a, b) => byTime(a, b) || a.name.localeCompare(b.name, "en", { numeric: true }),
  );
  if (!first) {
    const unread = omissions.all.find((omission) => omission.kind === "unread");
    const { en, zh } = holdsNoTraffic(name);
    throw new SetupError(unread?.text ?? say(`${en}.`, `${zh}。`));
  }
  if (kind === "transcript" && others.length > 0) {
    throw new SetupError(
      say(
        `${name} has ${chosen.length} transcripts, each of a run of its own. Give one at a time.`,
        `${name} 有 ${chosen.length} 份通信记录，各属一次独立的运行，请每次只给一份。`,
      ),
    );
  }
  const read = formatNames[first.format.format];
  for (const member of rest.filter(({ format }) => format.format !== kind)) {
    const text = say(
      `${member.name} is not ${read.en}, as ${first.name} is; give it to a run of its own`,
      `${member.name} 与 ${first.name} 不同，不是${read.zh}，请单独处理`,
    );
    omissions.add({ kind: "unread", text });
  }
  return [first, ...others];
}
