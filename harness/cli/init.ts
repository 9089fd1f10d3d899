/** `gatecert init`: a profile and a settings file to start from. Nothing that is there is overwritten. */
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { causeWording, SetupError } from "../base/errors.ts";
import { packageRoot } from "../base/package.ts";
import { printable } from "../base/printable.ts";
import { joined, phrase, say, verbatim, type Wording } from "../base/wording.ts";
import { dateInName } from "../daily-files/folder.ts";
import { dateIn } from "../daily-files/layout.ts";
import { layoutsOf, productsOf, today } from "../daily-files/products.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol, newestEdition } from "../protocols/protocols.ts";
import { withDailyFiles } from "../settings/profile/daily-files.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { dailyFilesSchema, type ProfileFile } from "../settings/profile/schema.ts";
import type { Settings } from "../settings/settings.ts";

const PROFILE = "gatecert.profile.json";
const SCHEMA = "gatecert.profile.schema.json";

export async function init(settings: Settings): Promise<number> {
  const name = settings.protocol("sse-auction");
  const protocol = await loadProtocol(name, settings.text("edition") ?? newestEdition(name, { drafts: false }).name);
  const profile = { ...firstProfile(protocol), ...dailyFilesOf(protocol, settings) };
  // Before anything is written, so that a wrong file leaves no profile behind.
  const found = withDailyFiles(protocol, profile, ".");
  resolveProfile(protocol, found);
  const language = settings.language();
  const print = (text: Wording): void => {
    process.stdout.write(`${text[language]}\n`);
  };
  const shipped = (file: string): string => readFileSync(join(packageRoot, "config", file), "utf8");
  const files = {
    [PROFILE]: `${JSON.stringify(profile, null, 2)}\n`,
    [SCHEMA]: shipped("profile.schema.json"),
    ".env": shipped(".env.example").replace("# GATECERT_PROFILE=", "GATECERT_PROFILE="),
  };
  for (const [path, content] of Object.entries(files)) {
    try {
      writeFileSync(path, content, { flag: "wx" });
      print(say(`Wrote ${path}`, `已写入 ${path}`));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST")
        throw new SetupError(phrase("Cannot write {0}: {1}.", "无法写入 {0}：{1}。", path, causeWording(error)));
      print(say(`Kept ${path}, which was already there`, `${path} 已存在，未改动`));
    }
  }
  if (profile.dailyFiles) {
    print(say("\nThe daily files give:", "\n从每日文件中读到："));
    securityLines(found).forEach(print);
  }
  const [wanted, page, ports] = protocol.marketData
    ? [say("feeds and resend port", "行情类别和重传端口"), "market-data.md", "{port} --resend-port {resend-port}"]
    : [
        profile.dailyFiles
          ? say("accounts and capabilities", "账户和系统能力")
          : say("securities and capabilities", "证券和系统能力"),
        language === "zh" ? join("zh", "profiles.md") : "profiles.md",
        "{port}",
      ];
  const guide = join(packageRoot, "docs", page);
  print(phrase("\nAdd your {0} to {1} (see {2}).", "\n请在 {1} 中填写{0}（见 {2}）。", wanted, PROFILE, guide));
  print(say("Then run one of:", "然后运行以下命令之一："));
  process.stdout.write(
    `  gatecert certify oms --profile ${PROFILE} --run "./my-oms --port ${ports}"\n` +
      `  gatecert certify gateway --profile ${PROFILE} --connect 127.0.0.1:9000\n`,
  );
  return 0;
}

/** The profile names the files and not their prices, so that it is still right tomorrow. */
function dailyFilesOf(protocol: Protocol, settings: Settings): ProfileFile {
  const [typed, date, codes] = [settings.text("dailyFiles"), settings.text("date"), settings.list("securities")];
  if (typed === undefined) {
    if (date === undefined && codes.length === 0) return {};
    throw new SetupError(
      say("--date and --securities go with --daily-files.", "--date 和 --securities 须与 --daily-files 同用。"),
    );
  }
  const { data } = dailyFilesSchema.safeParse({ path: typed, date });
  if (!data) return settings.refuse("date", verbatim("YYYYMMDD"));
  const path = withDayLeftOpen(protocol, data.path, data.date?.replaceAll("-", "") ?? today());
  return { dailyFiles: { ...data, path }, securities: codes.map((id) => ({ id })) };
}

function withDayLeftOpen(protocol: Protocol, path: string, day: string): string {
  const layout = productsOf(protocol)
    .flatMap(layoutsOf)
    .find((one) => dateInName(basename(path), one) === dateIn(one, day));
  const named = layout ? path.replace(new RegExp(`${dateIn(layout, day)}(?=\\.\\w+$)`), `{${layout.date}}`) : path;
  return named.replaceAll(day, "{YYYYMMDD}");
}

function securityLines({ securities = [], samples = [] }: ProfileFile): Wording[] {
  return [...securities, ...samples].map(({ business, id, price, tick, lot, lowerLimit, upperLimit }) => {
    const terms = [
      say(`price ${price}`, `价格 ${price}`),
      tick && say(`tick ${tick}`, `价位 ${tick}`),
      say(`lot ${lot}`, `每手 ${lot}`),
      upperLimit && say(`band ${lowerLimit} to ${upperLimit}`, `价格范围 ${lowerLimit} 至 ${upperLimit}`),
    ];
    return phrase(
      "  {0}: {1}",
      "  {0}：{1}",
      `${business} ${printable(id)}`,
      joined(terms.flatMap((term) => term || [])),
    );
  });
}

/** It declares nothing, so that no case is run on test data which nobody has vouched for. */
export function firstProfile({ name, edition, trading, marketData }: Protocol): ProfileFile {
  const { account, creditAccount, branch } = trading.sample;
  const samples = Object.entries({ account, creditAccount, branch }).filter(([, value]) => value);
  const testData = marketData ? {} : { ...Object.fromEntries(samples), securities: [] };
  return { $schema: `./${SCHEMA}`, format: 1, protocol: name, edition, ...testData, capabilities: {} };
}
