/** Watches a run for a peer of another edition, so that one message stands for all that would fail. */
import { say, type Wording } from "../base/wording.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { isToFollow, omsEdition, peerEdition } from "../scenario/peer-edition.ts";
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
  private opened = false;
  /** The OMS claims another edition, and has so far done nothing that ours forbids. */
  private suspect = false;

  constructor(
    private readonly job: Job,
    private readonly run: Run,
    private readonly tell: (line: string) => void,
  ) {}

  /** The first case must be the suite's own first, and finish before another starts. */
  async after(record: CaseRecord): Promise<Watched> {
    const { setting } = this.run;
    const { protocol, role, language } = setting;
    const isFirst = !this.opened;
    this.opened = true;
    if (record.result.status === "error") return { record };
    if (!isFirst && !(this.suspect && record.result.status === "failed")) return { record };
    const peer = await (isFirst ? peerEdition(setting, record) : omsEdition(protocol, record));
    if (!peer) return { record };

    const follows = isFirst && this.job.follows && isToFollow(protocol, peer);
    if (follows || peer.incompatible) {
      const wasTold = !isFirst && !this.suspect;
      this.suspect = false;
      this.run.halted = undefined;
      this.run.halt("The run had stopped, on an error.");
      const reason = mismatchNote(role, protocol, peer.edition)[language];
      const status = wasTold ? "not-run" : "error";
      const result = { ...record.result, status, reason, breaches: [], exercised: [] } as const;
      return { record: { ...record, result }, follow: follows ? peer.edition : undefined };
    }
    if (!isFirst) return { record };
    this.suspect = true;
    if (!this.job.follows) this.tell(allowedNote(protocol, peer.edition)[language]);
    return { record };
  }
}

function allowedNote(protocol: Protocol, edition: string): Wording {
  return say(
    `The OMS logs on as edition ${edition}. The document allows that, and ${editionLabel(protocol)} is tested.`,
    `柜台以 ${edition} 版登录。规范允许该版本号，仍按 ${editionLabel(protocol, "zh")} 版测试。`,
  );
}
