/** An OMS under test gets the daily files of the test securities. */
import { join } from "node:path";
import { say } from "../base/wording.ts";
import { today } from "../daily-files/products.ts";
import { renderDailyFiles } from "../daily-files/render.ts";
import { writeToNewFolder, writeToUsersFolder } from "../daily-files/write.ts";
import type { Profile } from "../protocols/profile.ts";
import { takesOrders, type Protocol } from "../protocols/protocol.ts";
import type { Operator } from "../sut/manual-driver.ts";
import type { Commands } from "../sut/process-workspace.ts";
import type { Job } from "./job.ts";

/** Under `--run`, returns what fills each case's folder. They are made once, and only if a command has `{dir}`. */
export function supplyDailyFiles(
  job: Job,
  protocol: Protocol,
  profile: Profile,
  operator: Operator,
): Commands["prepare"] {
  const { role, system, driver, language } = job;
  if (role !== "oms" || !takesOrders(protocol)) return undefined;
  if (typeof system === "string" && !`${system} ${driver}`.includes("{dir}")) return undefined;
  const files = renderDailyFiles(protocol, profile, today());
  for (const note of files.notes) operator.tell(note[language]);
  if (typeof system === "string") return (dir) => writeToNewFolder(dir, files);
  const folder = join(job.out, "daily-files");
  writeToUsersFolder(folder, files);
  operator.tell(say(`The test securities' daily files are in ${folder}`, `测试证券的每日文件在 ${folder}`)[language]);
  return undefined;
}
