/** Each command and its flags. Its code is loaded only when it is asked for, so that `--help` is quick. */
import { CERTIFICATE_KEYS } from "../scenario/certificate.ts";
import type { Flags, Settings } from "../settings/settings.ts";
import { interruption } from "./interruption.ts";
import { command, common, help, repeated, settingsOf } from "./program.ts";

/** For a command that ends in a verdict. An interrupted run never exits as a whole one would. */
async function run(flags: Flags, act: (settings: Settings, signal: AbortSignal) => Promise<number>): Promise<void> {
  const signal = interruption();
  const code = await act(await settingsOf(flags), signal);
  process.exitCode = signal.aborted ? (signal.reason as number) : code;
}

command(
  "certify <role>",
  help("test a gateway or an oms", "测试网关（gateway）或柜台（oms）"),
  "protocol",
  ...CERTIFICATE_KEYS,
)
  .option(
    "--run <command>",
    help(
      "start the system afresh for each case; {port}, {resend-port} and {dir} are filled in",
      "为每个用例重新启动被测系统；{port}、{resend-port} 和 {dir} 会被替换",
    ),
  )
  .option("--connect <host:port>", help("a gateway that is running", "已在运行的网关"))
  .option("--listen <host:port>", help("where a running OMS will connect", "已在运行的柜台将要连接的地址"))
  .option(
    "--driver <command>",
    help(
      "what makes the system act: a command, `self` or `manual`",
      "驱动被测系统的方式：一条命令、`self` 或 `manual`",
    ),
  )
  .option(...common.profile)
  .option("--only <id-prefix>", help("run only these cases; may be repeated", "只运行这些用例；可重复指定"), repeated)
  .option(
    "--cases <file>",
    help("add your own cases, from a JavaScript or TypeScript file", "从 JavaScript 或 TypeScript 文件加入自定义用例"),
  )
  .option("--jobs <n>", help("cases at once, with --run (default: 16)", "使用 --run 时同时运行的用例数（默认：16）"))
  .option("--baseline <file>", help("cases that are known to fail", "已知不通过的用例"))
  .option(
    "--explore <seconds>",
    help(
      "go on with generated days, on fresh seeds, for this long",
      "在这段时间内，用新的种子继续运行随机生成的交易日",
    ),
  )
  .option(
    "--corpus <dir>",
    help("where days that failed are saved, and tried first", "保存不通过的交易日的位置，下次优先运行"),
  )
  .option(
    "--resume <dir>",
    help(
      "go on with the run in this folder: run what failed or did not run",
      "在该文件夹中续跑：只执行未通过或未执行的用例",
    ),
  )
  .option("--shard <i/n>", help("run one share of the cases", "只运行用例的一个分片"))
  .option(...common.out)
  .option(...common.lang)
  .option(...common.seed)
  .option(...common.strict)
  .option(...common.complete)
  .option(...common.remote)
  .action((role: string, flags: Flags) =>
    run(flags, async (...given) => (await import("./certify.ts")).certify(role, ...given)),
  );

command(
  "demo",
  help("certify the reference peers, and show what a failure looks like", "认证参考实现，并展示不通过时的输出"),
  "protocol",
  "out",
  "lang",
).action((flags: Flags) => run(flags, async (...given) => (await import("./demo.ts")).demo(...given)));

command(
  "list",
  help("show the requirements, and the cases that cover them", "列出各项要求及覆盖它们的用例"),
  "protocol",
  "lang",
)
  .option("--role <role>", help("gateway or oms", "gateway 或 oms"))
  .option("--editions", help("show only the editions of each protocol", "只列出各协议的版本"))
  .option("--faults", help("show the faults that `simulate --fault` takes", "列出 `simulate` 可模拟的故障"))
  .option("--json", help("all of it, as JSON", "以 JSON 输出全部内容"))
  .action(async (flags: Flags) => {
    await (await import("./list.ts")).list(await settingsOf(flags));
  });

command(
  "simulate <role>",
  help("run the reference gateway or oms", "运行模拟网关（gateway）或模拟柜台（oms）"),
  "protocol",
  "profile",
  "lang",
  "remote",
)
  .requiredOption("--port <n>", help("a gateway listens on it, and an OMS connects to it", "网关监听、柜台连接的端口"))
  .option("--resend-port <n>", help("market data: the same, for the resend session", "行情：重传会话的端口"))
  .option("--host <host>", help("default: 127.0.0.1", "默认：127.0.0.1"))
  .option("--fault <name>", help("misbehave in one way", "模拟一种故障"))
  .option(
    "--time <HH:MM|now>",
    help(
      "gateway: follow the timetable from this time (default: always open)",
      "网关：从该时刻起按交易时间表运行（默认：始终开放）",
    ),
  )
  .option("--state <dir>", help("OMS: keep orders and reports here", "柜台：保存订单和回报的位置"))
  .option(
    "--write-files <dir>",
    help("write the exchange's daily files for the test securities here", "在此生成测试证券的交易所每日文件"),
  )
  .option("--driven", help("obey driver commands on standard input", "执行标准输入中的驱动命令"))
  .option("--quiet", help("do not log traffic", "不记录收发的消息"))
  .action(async (role: string, flags: Flags) =>
    (await import("./simulate.ts")).simulate(role, await settingsOf(flags)),
  );

command(
  "decode <file...>",
  help(
    "print the messages of a capture, dump, log or transcript; - is standard input",
    "打印抓包文件、转储、日志或会话记录中的消息；- 表示标准输入",
  ),
  "protocol",
  "port",
  "lang",
)
  .option("--json", help("one JSON line for each frame", "每条消息输出一行 JSON"))
  .option(
    "--type <type>",
    help(
      "only these message types, by number or name; may be repeated",
      "只显示这些消息类型（编号或名称）；可重复指定",
    ),
    repeated,
  )
  .option("--order <id>", help("only the messages of this order", "只显示该订单的消息"))
  .action(async (files: string[], flags: Flags) => {
    const [settings, { decode }] = await Promise.all([settingsOf(flags), import("./decode.ts")]);
    const options = {
      protocol: settings.text("protocol"),
      edition: settings.text("edition"),
      port: settings.integer("port", 1, 65535),
      order: settings.text("order"),
      language: settings.language(),
      password: settings.text("password"),
    };
    process.exitCode = await decode(files, {
      ...options,
      json: settings.switch("json"),
      type: flags["type"] as string[] | undefined,
    });
  });

command(
  "vectors",
  help("check a codec against the golden vectors", "用标准测试向量检查编解码器"),
  "protocol",
  "codec",
  "out",
  "lang",
  "complete",
)
  .option("--only <id-prefix>", help("run only these cases; may be repeated", "只运行这些用例；可重复指定"), repeated)
  .option("--baseline <file>", help("causes of failure that are known", "已知的失败原因"))
  .option("--export <dir>", help("write the vectors out, for any test framework", "导出测试向量，供任意测试框架使用"))
  .action((flags: Flags) =>
    run(flags, async (...given) => (await import("./codec-commands.ts")).vectorsCommand(...given)),
  );

command("fuzz", help("fuzz a codec", "对编解码器做模糊测试"), "protocol", "codec", "seed", "out", "lang", "complete")
  .option("--runs <n>", help("inputs for each case", "每个用例的输入个数"))
  .option("--time <seconds>", help("fuzz for this long instead", "改为按时长进行模糊测试"))
  .option("--only <id-prefix>", help("run only these cases; may be repeated", "只运行这些用例；可重复指定"), repeated)
  .option("--baseline <file>", help("causes of failure that are known", "已知的失败原因"))
  .option("--corpus <dir>", help("where failures are saved, and tried first", "保存失败输入的位置，下次优先运行"))
  .action((flags: Flags) =>
    run(flags, async (...given) => (await import("./codec-commands.ts")).fuzzCommand(...given)),
  );

command(
  "audit <file...>",
  help("judge recorded traffic by the always-on rules", "按全程规则检查抓包文件或日志"),
  "protocol",
  "port",
  "profile",
  "out",
  "lang",
  "strict",
  "complete",
)
  .option("--baseline <file>", help("findings that are known", "已知的不符合项"))
  .action((files: string[], flags: Flags) =>
    run(flags, async (...given) => (await import("./audit.ts")).audit(files, ...given)),
  );

command(
  "load",
  help("send a gateway orders at a steady rate, and account for every one", "以固定速率向网关报单，并核对每一笔"),
  "protocol",
  "profile",
  "out",
  "lang",
  "complete",
  "remote",
)
  .option("--connect <host:port>", help("the gateway", "网关地址"))
  .option("--rate <n>", help("orders a second", "每秒订单数"))
  .option("--orders <n>", help("how many in all", "订单总数"))
  .option(
    "--drop-every <n>",
    help("reset the connection after each so many orders, and recover", "每发送这么多笔订单就重置连接并恢复"),
  )
  .action((flags: Flags) => run(flags, async (...given) => (await import("./load.ts")).load(...given)));

command(
  "report <dir...>",
  help("merge shards and runs into one report", "把多个分片或多次运行合并为一份报告"),
  "out",
  "lang",
  "complete",
  ...CERTIFICATE_KEYS,
).action((dirs: string[], flags: Flags) =>
  run(flags, async (settings) => (await import("./report.ts")).report(dirs, settings)),
);

command(
  "schema",
  help(
    "print a protocol's messages, for a code generator, QuickFIX or Wireshark",
    "输出协议的消息定义，供代码生成器、QuickFIX 或 Wireshark 使用",
  ),
  "protocol",
  "lang",
)
  .option("--format <json|quickfix|wireshark>", help("default: json", "默认：json"))
  .action(async (flags: Flags) => (await import("./schema.ts")).schema(await settingsOf(flags)));

command(
  "init",
  help("write a profile and a settings file to start from", "生成初始的配置文件和设置文件"),
  "protocol",
  "lang",
)
  .option(
    "--daily-files <path>",
    help("take securities from the exchange's files: a file or a folder", "从交易所每日文件（文件或文件夹）中读取证券"),
  )
  .option(
    "--securities <codes>",
    help(
      "which of them, between commas (default: ones that suit the cases)",
      "证券代码，以逗号分隔（默认：自动选取适合用例的证券）",
    ),
  )
  .option(
    "--date <YYYYMMDD>",
    help("the trading day of those files (default: today)", "这些文件的交易日（默认：今天）"),
  )
  .action(async (flags: Flags) => {
    await (await import("./init.ts")).init(await settingsOf(flags));
  });
