/** The command line. Each command's code is loaded only when it is asked for, so that `--help` is quick. */
import { Command, CommanderError } from "commander";
import { SetupError } from "../base/errors.ts";
import { version } from "../base/package.ts";
import { printableLines } from "../base/printable.ts";
import { localeLanguage } from "../base/wording.ts";
import { protocolNames } from "../protocols/protocols.ts";
import { CERTIFICATE_KEYS } from "../scenario/certificate.ts";
import type { Flags, Settings } from "../settings/settings.ts";

const program = new Command("gatecert")
  .description("Conformance and certification for the gateway protocols of the Shanghai and Shenzhen exchanges.")
  .version(version)
  .configureOutput({ outputError: (text, write) => write(printableLines(text.replace(/^error:/, "gatecert:"))) })
  .exitOverride();

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const common = {
  protocol: ["--protocol <name>", protocolNames.join(", ")],
  edition: ["--edition <name>", "of the protocol; `list --editions` shows them"],
  profile: ["--profile <file>", "test data and capabilities; `reference` for the reference peers'"],
  out: ["--out <dir>", "where results go (default: a new folder under reports/)"],
  lang: ["--lang <en|zh>", "the language of what is printed and of the report (default: the locale's)"],
  seed: ["--seed <n>", "for whatever is random"],
  strict: ["--strict", "a broken `should` fails too"],
  complete: ["--require-complete", "exit 1 if the verdict is incomplete"],
  remote: ["--test-environment", "the target is on another machine, and is not production"],
  codec: ["--codec <command>", "your codec's adapter (default: gatecert's own codec)"],
  port: ["--port <n>", "in a capture: the gateway's TCP port"],
  firm: ["--firm <name>", "for the report: whose system it is"],
  system: ["--system <name>", "for the report: the system's name"],
  systemVersion: ["--system-version <text>", "for the report: its version"],
  tester: ["--tester <name>", "for the report: who tested it"],
} as const;

function command(usage: string, description: string, ...options: (keyof typeof common)[]): Command {
  const created = program.command(usage).description(description);
  for (const name of options) {
    created.option(common[name][0], common[name][1]);
    if (name === "protocol") created.option(...common.edition);
  }
  return created;
}

/** npm and npx pass on a Ctrl-C that the terminal has already delivered, so one press may come twice. */
const ECHO_MS = 1000;

/** The first Ctrl-C ends a run in good order, with its results. A second does not wait. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  for (const [name, code] of [
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGHUP", 129],
  ] as const) {
    process.on(name, () => {
      firstAt ||= performance.now();
      controller.abort(code);
      if (performance.now() - firstAt > ECHO_MS) process.exit(code);
    });
  }
  return controller.signal;
}

/** Of the message that ends a command which went wrong. */
let language = localeLanguage();

async function settingsOf(flags: Flags): Promise<Settings> {
  const settings = new (await import("../settings/settings.ts")).Settings(flags);
  const named = settings.text("lang");
  if (named !== undefined) language = /^\s*zh/i.test(named) ? "zh" : "en";
  return settings;
}

/** For a command that ends in a verdict. An interrupted run never exits as a whole one would. */
async function run(flags: Flags, act: (settings: Settings, signal: AbortSignal) => Promise<number>): Promise<void> {
  const signal = interruption();
  const code = await act(await settingsOf(flags), signal);
  process.exitCode = signal.aborted ? (signal.reason as number) : code;
}

command("certify <role>", "test a gateway or an oms", "protocol", ...CERTIFICATE_KEYS)
  .option("--run <command>", "start the system afresh for each case; {port}, {resend-port} and {dir} are filled in")
  .option("--connect <host:port>", "a gateway that is running")
  .option("--listen <host:port>", "where a running OMS will connect")
  .option("--driver <command>", "what makes the system act: a command, `self` or `manual`")
  .option(...common.profile)
  .option("--only <id-prefix>", "run only these cases; may be repeated", repeated)
  .option("--cases <file>", "add your own cases, from a JavaScript or TypeScript file")
  .option("--jobs <n>", "cases at once, with --run (default: 16)")
  .option("--baseline <file>", "cases that are known to fail")
  .option("--explore <seconds>", "go on with generated days, on fresh seeds, for this long")
  .option("--corpus <dir>", "where days that failed are saved, and tried first")
  .option("--shard <i/n>", "run one share of the cases")
  .option(...common.out)
  .option(...common.lang)
  .option(...common.seed)
  .option(...common.strict)
  .option(...common.complete)
  .option(...common.remote)
  .action((role: string, flags: Flags) =>
    run(flags, async (...given) => (await import("./certify.ts")).certify(role, ...given)),
  );

command("demo", "certify the reference peers, and show what a failure looks like", "protocol", "out", "lang").action(
  (flags: Flags) => run(flags, async (...given) => (await import("./demo.ts")).demo(...given)),
);

command("list", "show the requirements, and the cases that cover them", "protocol", "lang")
  .option("--role <role>", "gateway or oms")
  .option("--editions", "show only the editions of each protocol")
  .option("--faults", "show the faults that `simulate` can play")
  .option("--json", "all of it, as JSON")
  .action(async (flags: Flags) => void (await (await import("./list.ts")).list(await settingsOf(flags))));

command("simulate <role>", "run the reference gateway or oms", "protocol", "profile", "remote")
  .requiredOption("--port <n>", "a gateway listens on it, and an OMS connects to it")
  .option("--resend-port <n>", "market data: the same, for the resend session")
  .option("--host <host>", "default: 127.0.0.1")
  .option("--fault <name>", "misbehave in one way")
  .option("--time <HH:MM|now>", "gateway: follow the timetable from this time (default: always open)")
  .option("--state <dir>", "OMS: keep orders and reports here")
  .option("--write-files <dir>", "write the exchange's daily files for the test securities here")
  .option("--driven", "obey driver commands on standard input")
  .option("--quiet", "do not log traffic")
  .action(async (role: string, flags: Flags) =>
    (await import("./simulate.ts")).simulate(role, await settingsOf(flags)),
  );

command(
  "decode <file...>",
  "print the messages of a capture, dump, log or transcript; - is standard input",
  "protocol",
  "port",
  "lang",
)
  .option("--json", "one JSON line for each frame")
  .option("--type <type>", "only these message types, by number or name; may be repeated", repeated)
  .option("--order <id>", "only the messages of this order")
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

command("vectors", "check a codec against the golden vectors", "protocol", "codec", "out", "lang", "complete")
  .option("--only <id-prefix>", "run only these cases; may be repeated", repeated)
  .option("--baseline <file>", "causes of failure that are known")
  .option("--export <dir>", "write the vectors out, for any test framework")
  .action((flags: Flags) =>
    run(flags, async (...given) => (await import("./codec-commands.ts")).vectorsCommand(...given)),
  );

command("fuzz", "fuzz a codec", "protocol", "codec", "seed", "out", "lang", "complete")
  .option("--runs <n>", "inputs for each case")
  .option("--time <seconds>", "fuzz for this long instead")
  .option("--only <id-prefix>", "run only these cases; may be repeated", repeated)
  .option("--baseline <file>", "causes of failure that are known")
  .option("--corpus <dir>", "where failures are saved, and tried first")
  .action((flags: Flags) =>
    run(flags, async (...given) => (await import("./codec-commands.ts")).fuzzCommand(...given)),
  );

command(
  "audit <file...>",
  "judge recorded traffic by the always-on rules",
  "protocol",
  "port",
  "profile",
  "out",
  "lang",
  "strict",
  "complete",
)
  .option("--baseline <file>", "findings that are known")
  .action((files: string[], flags: Flags) =>
    run(flags, async (...given) => (await import("./audit.ts")).audit(files, ...given)),
  );

command(
  "load",
  "send a gateway orders at a steady rate, and account for every one",
  "protocol",
  "profile",
  "out",
  "lang",
  "complete",
  "remote",
)
  .option("--connect <host:port>", "the gateway")
  .option("--rate <n>", "orders a second")
  .option("--orders <n>", "how many in all")
  .option("--drop-every <n>", "reset the connection after each so many orders, and recover")
  .action((flags: Flags) => run(flags, async (...given) => (await import("./load.ts")).load(...given)));

command(
  "report <dir...>",
  "merge shards and runs into one report",
  "out",
  "lang",
  "complete",
  ...CERTIFICATE_KEYS,
).action((dirs: string[], flags: Flags) =>
  run(flags, async (settings) => (await import("./report.ts")).report(dirs, settings)),
);

command("schema", "print a protocol's messages, for a code generator, QuickFIX or Wireshark", "protocol")
  .option("--format <json|quickfix|wireshark>", "default: json")
  .action(async (flags: Flags) => (await import("./schema.ts")).schema(await settingsOf(flags)));

command("init", "write a profile and a settings file to start from", "protocol", "lang")
  .option("--daily-files <path>", "take securities from the exchange's files: a file or a folder")
  .option("--securities <codes>", "which of them, between commas (default: ones that suit the cases)")
  .option("--date <YYYYMMDD>", "the trading day of those files (default: today)")
  .action(async (flags: Flags) => void (await (await import("./init.ts")).init(await settingsOf(flags))));

// A reader that has gone, such as `head`, is no reason to lose a run's files.
for (const output of [process.stdout, process.stderr]) output.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const text =
      error instanceof SetupError
        ? error.wording[language]
        : `This is a fault in gatecert itself.\n${(error as Error).stack}`;
    process.stderr.write(`gatecert: ${printableLines(text)}\n`);
    process.exitCode = 2;
  }
}
