/** Requests that are answered outside the streams. They use no id, and their answers are lost with the session. */
import { say } from "../../base/wording.ts";
import type { Answer, Query } from "../../protocols/message.ts";
import type { Findings, Flaw } from "./flaw.ts";

export class Queries {
  private unanswered: { readonly query: Query; readonly barred: Flaw | undefined }[] = [];

  constructor(private readonly findings: Findings) {}

  sent(query: Query, barred: Flaw | undefined): void {
    this.unanswered.push({ query, barred });
  }

  /** Whether it was awaited. */
  answered(about: Answer, duplicateCode: number | undefined): boolean {
    const { ClOrdID, BizPbu, OrdRejReason } = about;
    const at = this.unanswered.findIndex(({ query }) => query.ClOrdID === ClOrdID && query.BizPbu === BizPbu);
    if (at < 0) return false;
    const barred = this.unanswered.splice(at, 1)[0]?.barred;
    if (barred && OrdRejReason !== this.findings.protocol.codes.notOpen) this.findings.add({ ...barred, about });
    if (OrdRejReason === duplicateCode) {
      const expected = say(`no refusal of query ${ClOrdID} as a duplicate`, `${ClOrdID} 不按重复订单拒绝`);
      this.findings.add({ requirement: "query.reply", expected, about });
    }
    return true;
  }

  disconnected(): void {
    this.unanswered = [];
  }

  awaited(): Flaw | undefined {
    const id = this.unanswered[0]?.query.ClOrdID;
    if (id === undefined) return undefined;
    return { requirement: "query.reply", expected: say(`an answer to query ${id}`, `${id} 的响应`) };
  }
}
