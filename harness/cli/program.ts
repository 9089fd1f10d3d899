/** What the commands share: the program, its language, and the flags that several take. */
import { Command } from "commander";
import { version } from "../base/package.ts";
import { printableLines } from "../base/printable.ts";
import { commandLanguage, say, type Wording } from "../base/wording.ts";
import { protocolNames } from "../protocols/protocols.ts";
import type { Flags, Settings } from "../settings/settings.ts";
import { asOurError, usageIn } from "./usage.ts";

/** Of the help, and of the message that ends a command which went wrong. The settings may yet change it. */
let language = commandLanguage();

export function spoken(wording: Wording): string {
  return wording[language];
}

export function help(en: string, zh: string): string {
  return spoken(say(en, zh));
}

export const program = new Command("gatecert")
  .description(
    help(
      "Conformance and certification for the gateway protocols of the Shanghai and Shenzhen exchanges.",
      "沪深交易所网关协议的一致性测试与认证。",
    ),
  )
  .version(version, "-V, --version", help("output the version number", "显示版本号"))
  .helpOption("-h, --help", help("display help for command", "显示命令的帮助"))
  .helpCommand("help [command]", help("display help for command", "显示命令的帮助"))
  .configureHelp({ styleTitle: (title) => usageIn(language, title) })
  .configureOutput({
    outputError: (text, write) => write(printableLines(usageIn(language, asOurError(text)))),
  })
  .exitOverride();

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const common = {
  protocol: ["--protocol <name>", protocolNames.join(", ")],
  edition: [
    "--edition <name>",
    help("of the protocol; `list --editions` shows them", "协议的版本；`list --editions` 可列出"),
  ],
  profile: [
    "--profile <file>",
    help(
      "test data and capabilities; `reference` for the reference peers'",
      "测试数据和系统能力；`reference` 表示参考实现的配置",
    ),
  ],
  out: [
    "--out <dir>",
    help("where results go (default: a new folder under reports/)", "结果的存放位置（默认：reports/ 下的新文件夹）"),
  ],
  lang: [
    "--lang <en|zh>",
    help(
      "the language of what is printed and of the report (default: the locale's)",
      "输出和报告的语言（默认：跟随系统区域设置）",
    ),
  ],
  seed: ["--seed <n>", help("for whatever is random", "随机数种子")],
  strict: ["--strict", help("a broken `should` fails too", "违反 `should` 要求也判为不通过")],
  complete: ["--require-complete", help("exit 1 if the verdict is incomplete", "结论为未完成时以 1 退出")],
  remote: [
    "--test-environment",
    help("the target is on another machine, and is not production", "目标在另一台机器上，且不是生产环境"),
  ],
  codec: [
    "--codec <command>",
    help(
      "your codec's adapter (default: gatecert's own codec)",
      "被测编解码器的适配程序（默认：gatecert 自带的编解码器）",
    ),
  ],
  port: ["--port <n>", help("in a capture: the gateway's TCP port", "抓包文件中网关的 TCP 端口")],
  firm: ["--firm <name>", help("for the report: whose system it is", "写入报告：被测系统所属机构")],
  system: ["--system <name>", help("for the report: the system's name", "写入报告：系统名称")],
  systemVersion: ["--system-version <text>", help("for the report: its version", "写入报告：系统版本")],
  tester: ["--tester <name>", help("for the report: who tested it", "写入报告：测试人")],
} as const;

export function command(usage: string, description: string, ...options: (keyof typeof common)[]): Command {
  const created = program.command(usage).description(description);
  for (const name of options) {
    created.option(common[name][0], common[name][1]);
    if (name === "protocol") created.option(...common.edition);
  }
  return created;
}

export async function settingsOf(flags: Flags): Promise<Settings> {
  const settings = new (await import("../settings/settings.ts")).Settings(flags);
  const named = settings.text("lang");
  if (named !== undefined) language = /^\s*zh/i.test(named) ? "zh" : "en";
  return settings;
}
