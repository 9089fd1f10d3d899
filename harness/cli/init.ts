/** `gatecert init`: a profile and a settings file to start from. Nothing that is there is overwritten. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { causeOf, SetupError } from "../base/errors.ts";
import { packageRoot } from "../base/package.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol, newestEdition } from "../protocols/protocols.ts";
import type { ProfileFile } from "../settings/profile/schema.ts";
import type { Settings } from "../settings/settings.ts";

const PROFILE = "gatecert.profile.json";
const SCHEMA = "gatecert.profile.schema.json";

export async function init(settings: Settings): Promise<number> {
  const name = settings.protocol("sse-auction");
  const protocol = await loadProtocol(name, settings.text("edition") ?? newestEdition(name, { drafts: false }).name);
  const shipped = (file: string): string => readFileSync(join(packageRoot, "config", file), "utf8");
  const files = {
    [PROFILE]: `${JSON.stringify(firstProfile(protocol), null, 2)}\n`,
    [SCHEMA]: shipped("profile.schema.json"),
    ".env": shipped(".env.example").replace("# GATECERT_PROFILE=", "GATECERT_PROFILE="),
  };
  for (const [path, content] of Object.entries(files)) {
    try {
      writeFileSync(path, content, { flag: "wx" });
      process.stdout.write(`Wrote ${path}\n`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST")
        throw new SetupError(`Cannot write ${path}: ${causeOf(error)}.`);
      process.stdout.write(`Kept ${path}, which was already there\n`);
    }
  }
  const [wanted, page, ports] = protocol.marketData
    ? ["feeds and resend port", "market-data.md", "{port} --resend-port {resend-port}"]
    : ["securities and capabilities", "profiles.md", "{port}"];
  process.stdout.write(
    `\nAdd your ${wanted} to ${PROFILE} (see ${join(packageRoot, "docs", page)}).\n` +
      "Then run one of:\n" +
      `  gatecert certify oms --profile ${PROFILE} --run "./my-oms --port ${ports}"\n` +
      `  gatecert certify gateway --profile ${PROFILE} --connect 127.0.0.1:9000\n`,
  );
  return 0;
}

/** It declares nothing, so that no case is run on test data which nobody has vouched for. */
export function firstProfile({ name, edition, trading, marketData }: Protocol): ProfileFile {
  const { account, creditAccount, branch } = trading.sample;
  const samples = Object.entries({ account, creditAccount, branch }).filter(([, value]) => value);
  const testData = marketData ? {} : { ...Object.fromEntries(samples), securities: [] };
  return { $schema: `./${SCHEMA}`, format: 1, protocol: name, edition, ...testData, capabilities: {} };
}
