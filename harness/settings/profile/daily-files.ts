/** A profile's securities, completed from the exchange's daily files. */
import { isAbsolute, join } from "node:path";
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import { DailySecurities } from "../../daily-files/choose.ts";
import { quoted } from "../../daily-files/problems.ts";
import { today } from "../../daily-files/products.ts";
import type { Business, Protocol } from "../../protocols/protocol.ts";
import { findBusiness } from "./resolve.ts";
import type { ProfileFile, SecurityEntry } from "./schema.ts";

/** `folder` is the profile's own. What is returned no longer needs the files. */
export function withDailyFiles(protocol: Protocol, given: ProfileFile, folder: string): ProfileFile {
  const { dailyFiles, ...file } = given;
  if (!dailyFiles) return given;
  const day = dailyFiles.date?.replaceAll("-", "") ?? today();
  const typed = dailyFiles.path.replace(/\{(YYYYMMDD|MMDD)\}/gi, (_, form: string) => day.slice(-form.length));
  const path = isAbsolute(typed) ? typed : join(folder, typed);
  const daily = new DailySecurities(protocol, path, day);

  const named = (file.securities ?? []).map((entry) => completed(protocol, daily, entry));
  const scope = file.capabilities?.businesses?.flatMap((name) => findBusiness(protocol, name) ?? []);
  const unnamed = (scope ?? protocol.trading.businesses).filter(
    (business) => !named.some((entry) => findBusiness(protocol, entry.business) === business),
  );
  // To list a security puts its business in scope, which the files alone must not do for a whole exchange.
  const wanted = scope ?? [daily.mainBusiness];
  const securities = [...named];
  const samples: SecurityEntry[] = [];
  for (const business of unnamed) {
    const isWanted = wanted.includes(business);
    const picked = daily.pick(business);
    if (isWanted && picked.length === 0) daily.checkServes(business);
    (isWanted ? securities : samples).push(...picked);
  }
  return { ...file, securities, samples };
}

/** What the entry says prevails. One with a price of its own need not be in the files. */
function completed(protocol: Protocol, daily: DailySecurities, entry: SecurityEntry): SecurityEntry {
  const business = findBusiness(protocol, entry.business);
  // The check of the whole profile says what is wrong with the name.
  if (!business) return entry;
  const isOpen = entry.business === undefined && entry.price === undefined;
  const listed = daily.find(entry.id, isOpen ? undefined : business);
  if (listed || entry.price !== undefined) return { ...listed, ...entry };
  daily.checkServes(isOpen ? (daily.mainBusiness ?? business) : business);
  throw notListed(entry.id, isOpen ? undefined : business);
}

function notListed(id: string, business: Business | undefined): SetupError {
  const where = business ? ` (${business.name})` : "";
  return new SetupError(
    say(
      `The daily files do not list ${quoted(id)}${where} for this protocol. Check the code, or give its price in the profile.`,
      `每日文件中没有适用于本协议的证券 ${quoted(id)}${where}。请核对代码，或在配置文件中给出其价格。`,
    ),
  );
}
