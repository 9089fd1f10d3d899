/** An OMS under test gets the daily files of the test securities. */
import { join } from "node:path";
import { say, type Wording } from "../base/wording.ts";
import { today } from "../daily-files/products.ts";
import { renderDailyFiles } from "../daily-files/render.ts";
import { writeToNewFolder, writeToUsersFolder } from "../daily-files/write.ts";
import type { Profile } from "../protocols/profile.ts";
import { takesOrders, type Protocol } from "../protocols/protocol.ts";
import type { Operator } from "../sut/manual-driver.ts";
import type { Commands } from "../sut/process-workspace.ts";
import type { Job } from "./job.ts";

export interface DailyFilesSupply {
  /** Under `--run`, fills each case's folder. */
  readonly prepare?: Commands["prepare"];
  /** Under `--listen`, for the operator once the port is open. */
  readonly notices?: readonly Wording[];
}

/** The files are made once, and under `--run` only if a command has `{dir}`. */
export function supplyDailyFiles(job: Job, protocol: Protocol, profile: Profile, operator: Operator): DailyFilesSupply {
  const { role, system, driver, language } = job;
  if (role !== "oms" || !takesOrders(protocol)) return {};
  if (typeof system === "string" && !`${system} ${driver}`.includes("{dir}")) return {};
  const files = renderDailyFiles(protocol, profile, today());
  if (typeof system === "string") {
    for (const note of files.notes) operator.tell(note[language]);
    return { prepare: (dir) => writeToNewFolder(dir, files) };
  }
  const folder = join(job.out, "daily-files");
  writeToUsersFolder(folder, files);
  const where = say(`The test securities' daily files are in ${folder}`, `测试证券的每日文件在 ${folder}`);
  return { notices: [...files.notes, where] };
}
