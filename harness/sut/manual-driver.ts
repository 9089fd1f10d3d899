/** `--driver manual`: the operator does at the system what a driver would. */
import { printable } from "../base/printable.ts";
import { say, sentences, type Language, type Wording } from "../base/wording.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";
import type { Role } from "../wire/schema.ts";
import { instructions, shown } from "./manual-instructions.ts";
import { CannotDrive, type Driver } from "./system.ts";

export interface Operator {
  /** Undefined when their input has ended. */
  ask(question: string): Promise<string | undefined>;
  tell(line: string): void;
}

/** What may be typed, and how to say so to one who typed something else. */
interface Form {
  readonly accepts: RegExp;
  readonly wanted: Wording;
}

const STATUSES = ["pending", "open", "filled", "cancelled", "rejected", "unknown"];

const forms = {
  done: { accepts: /^$/, wanted: say('Enter alone, or "skip"', "直接回车，或输入 skip") },
  choice: { accepts: /^(y|yes|是|n|no|否|)$/, wanted: say("y or n", "y 或 n") },
  status: {
    accepts: new RegExp(`^(${STATUSES.join("|")})$`),
    wanted: say(`one of ${STATUSES.join(", ")}`, `${STATUSES.join("、")} 之一`),
  },
  count: { accepts: /^\d+$/, wanted: say("a whole number, such as 12", "整数，例如 12") },
  quantity: { accepts: /^\d+(\.\d+)?$/, wanted: say("a plain number, such as 1200", "不带分隔符的数字，例如 1200") },
  amount: {
    accepts: /^(-?\d+(\.\d+)?)?$/,
    wanted: say("a plain number, such as 1200.50, or Enter alone", "不带分隔符的数字，例如 1200.50，或直接回车"),
  },
  price: {
    accepts: /^(\d+(\.\d{1,6})?)?$/,
    wanted: say("a price of up to six decimal places, or Enter alone", "最多六位小数的价格，或直接回车"),
  },
} satisfies Record<string, Form>;

export class ManualDriver implements Driver {
  readonly manual = true;
  readonly supports: ReadonlySet<string>;
  private caseId = "";
  /** The operator has taken a step of the present case, and so may have taken it wrongly. */
  private acted = false;

  constructor(
    private readonly role: Role,
    private readonly operator: Operator,
    private readonly language: Language,
  ) {
    this.supports = new Set([...Object.keys(instructions[role]), ...(role === "oms" ? ["view"] : [])]);
  }

  beginCase(id: string): void {
    this.caseId = id;
    this.acted = false;
  }

  async call(request: JsonTerms): Promise<JsonTerms> {
    const { op, ClOrdID } = request;
    if (op === "view") return ClOrdID ? this.view(shown(ClOrdID)) : this.viewMarket(request);
    const instruction = instructions[this.role][shown(op)]?.(request);
    if (!instruction) throw new Error(`An operator cannot be asked for ${shown(op)}`);
    // A Logon cannot be kept waiting for a key press.
    if (op === "logOn") {
      this.operator.tell(this.line(instruction));
      return {};
    }
    const then = say('Then press Enter, or type "skip".', "完成后请按回车，或输入 skip 跳过。");
    await this.step(sentences(instruction, then), forms.done);
    return {};
  }

  async keepsWaiting(): Promise<boolean> {
    const question = say(
      "It has not reached gatecert yet. Wait longer? [Y/n]",
      "gatecert 尚未收到该申报。继续等待吗？[Y/n]",
    );
    return /^(y|yes|是|)$/.test(await this.step(question, forms.choice));
  }

  /** Asked only if the operator had a hand in the case. */
  async triesAgain(failure: Wording): Promise<boolean> {
    if (!this.acted) return false;
    const question = sentences(failure, say("Try this case again? [y/N]", "要重试该用例吗？[y/N]"));
    return /^(y|yes|是)$/.test((await this.answer(question, forms.choice)) ?? "");
  }

  private async view(id: string): Promise<JsonTerms> {
    const status = await this.step(
      say(
        `What is the status of order ${id} (${STATUSES.join(", ")})?`,
        `委托 ${id} 的状态是什么（pending 待确认，open 已报或部成，filled 已成，cancelled 已撤，rejected 废单，unknown 查无）？`,
      ),
      forms.status,
    );
    const filled = await this.step(say("How much of it has traded?", "已成交数量是多少？"), forms.quantity);
    if (filled === "0") return { status, filled };
    const question = say(
      "For what amount (Enter if the OMS does not show it)?",
      "成交金额是多少（柜台不显示则直接回车）？",
    );
    return { status, filled, amount: (await this.step(question, forms.amount)) || undefined };
  }

  private async viewMarket({ ChannelNo, SecurityID }: JsonTerms): Promise<JsonTerms> {
    if (ChannelNo) {
      const channel = shown(ChannelNo);
      const question = say(
        `How many ticks of channel ${channel} has it taken in?`,
        `频道 ${channel} 已接收多少条逐笔？`,
      );
      return { ticks: await this.step(question, forms.count) };
    }
    const id = shown(SecurityID);
    const question = say(
      `What is the last price of ${id} (Enter for none)?`,
      `${id} 的最新价是多少（没有则直接回车）？`,
    );
    return { LastPx: (await this.step(question, forms.price)) || undefined };
  }

  private async step(question: Wording, form: Form): Promise<string> {
    this.acted = true;
    const typed = await this.answer(question, form);
    if (typed === undefined) throw new CannotDrive(say("The operator skipped a step.", "操作员跳过了一个步骤。"));
    return typed;
  }

  /** Undefined if the operator skips it, or has gone. */
  private async answer(question: Wording, { accepts, wanted }: Form): Promise<string | undefined> {
    for (;;) {
      // A Chinese input method types digits and letters at full width.
      const typed = (await this.operator.ask(`${this.line(question)} `))?.normalize("NFKC").trim().toLowerCase();
      if (typed === undefined || typed === "skip" || typed === "跳过") return undefined;
      if (accepts.test(typed)) return typed;
      this.operator.tell(
        this.line(say(`"${typed}" is not ${wanted.en}.`, `无法识别 "${typed}"，应为：${wanted.zh}。`)),
      );
    }
  }

  private line(wording: Wording): string {
    return printable(`[${this.caseId}] ${wording[this.language]}`);
  }
}
