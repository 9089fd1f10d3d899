/** Watches a run for a peer of another edition, so that one message stands for all that would fail. */
import { say, type Wording } from "../base/wording.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import { movesTo } from "../protocols/logon-version.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { editionByLogon, peerEdition, type PeerEdition } from "../scenario/peer-edition.ts";
import { because, STOPPED } from "../scenario/reason.ts";
import type { CaseRecord, Run } from "../scenario/run.ts";
import type { Role } from "../wire/schema.ts";
import type { Job } from "./job.ts";

export interface Watched {
  readonly record: CaseRecord;
  /** The run is to start again at this edition. */
  readonly follow?: string;
}

const PEER: Readonly<Record<Role, Wording>> = { oms: say("The OMS", "柜台"), gateway: say("The gateway", "网关") };

export function followingNote(role: Role, from: Protocol, to: Protocol): Wording {
  const [was, now] = [editionLabel(from), editionLabel(to)];
  const [wasZh, nowZh] = [editionLabel(from, "zh"), editionLabel(to, "zh")];
  return role === "oms"
    ? say(`The OMS logs on as edition ${now}, so that is tested.`, `柜台以 ${nowZh} 版登录，因此按该版本测试。`)
    : say(
        `The gateway refuses edition ${was} and takes ${now}, so that is tested.`,
        `网关不接受 ${wasZh} 版，但接受 ${nowZh} 版，因此按后者测试。`,
      );
}

export function mismatchNote(role: Role, protocol: Protocol, edition: string): Wording {
  return say(
    `${PEER[role].en} is of edition ${edition}, not ${editionLabel(protocol)}. To test that, give --edition ${edition}.`,
    `${PEER[role].zh}实现的是 ${edition} 版，而不是 ${editionLabel(protocol, "zh")} 版。如需测试该版本，请指定 --edition ${edition}。`,
  );
}

export class EditionWatch {
  private state: "new" | "settled" | "suspect" | "told" = "new";

  constructor(
    private readonly job: Pick<Job, "follows">,
    private readonly run: Run,
    private readonly tell: (line: string) => void,
  ) {}

  /** The first case must be the suite's own first, and finish before another starts. */
  async after(record: CaseRecord): Promise<Watched> {
    if (this.state === "new") return this.afterFirst(record);
    if (this.state === "settled" || record.result.status !== "failed") return { record };
    const peer = await editionByLogon(this.run.setting, record);
    return { record: peer?.incompatible ? this.stop(record, peer) : record };
  }

  private async afterFirst(record: CaseRecord): Promise<Watched> {
    const { setting } = this.run;
    const { protocol, role, language } = setting;
    const peer = record.result.status === "error" ? undefined : await peerEdition(setting, record);
    this.state = peer ? "suspect" : "settled";
    if (!peer) return { record };
    // A gateway that takes our Logon has agreed to our edition, whatever its own.
    const moves = peer.incompatible || (role === "oms" && movesTo(protocol.name, protocol.edition, peer.edition));
    if (this.job.follows && moves) return { record: this.stop(record, peer), follow: peer.edition.name };
    if (peer.incompatible) return { record: this.stop(record, peer) };
    if (!this.job.follows && role === "oms") this.tell(allowedNote(protocol, peer.edition.name)[language]);
    return { record };
  }

  /** The case's failure is put down to the edition, and the rest are not run. */
  private stop(record: CaseRecord, { edition }: PeerEdition): CaseRecord {
    const { protocol, role } = this.run.setting;
    const mismatch = mismatchNote(role, protocol, edition.name);
    const outcome =
      this.state === "told"
        ? ({ status: "not-run", ...because(STOPPED) } as const)
        : ({ status: "error", ...because(mismatch) } as const);
    this.state = "told";
    this.run.halted = STOPPED;
    this.run.halt(STOPPED);
    return { ...record, result: { ...record.result, ...outcome, breaches: [], exercised: [] } };
  }
}

function allowedNote(protocol: Protocol, edition: string): Wording {
  return say(
    `The OMS logs on as edition ${edition}. The document allows that, and ${editionLabel(protocol)} is tested.`,
    `柜台以 ${edition} 版登录。规范允许该版本号，仍按 ${editionLabel(protocol, "zh")} 版测试。`,
  );
}
