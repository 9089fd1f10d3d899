import { dirname } from "node:path";
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import type { Profile } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { editionsOf, loadProtocol } from "../../protocols/protocols.ts";
import { findBusiness, resolveProfile } from "./resolve.ts";
import type { ProfileFile } from "./schema.ts";
import { referenceProfile } from "./reference.ts";
import type { Settings } from "../settings.ts";

export interface Chosen {
  readonly protocol: Protocol;
  /** A flag, a variable or the profile gave the edition. */
  readonly named: boolean;
  /** As read, with the password from the environment. */
  readonly file: ProfileFile;
  readonly profile: Profile;
}

/** Loads the edition that is meant where none is named. */
export type Unnamed = (protocol: string) => Promise<Protocol>;

/** The protocol and its profile. `--profile reference` stands for all that the reference peers can do. */
export async function loadProfile(settings: Settings, unnamed?: Unnamed): Promise<Chosen> {
  const path = settings.text("profile");
  const isReference = path === "reference";
  const read = path === undefined || isReference ? {} : await readProfile(path);
  const name = settings.protocol(read.protocol);
  // A flag overrides the profile's protocol, and the profile's edition goes with that.
  const inProfile = (read.protocol ?? name) === name ? read.edition : undefined;
  const edition = settings.text("edition") ?? (inProfile || undefined);
  const named = edition !== undefined;
  const usual = editionsOf(name).find(({ reference }) => reference && isReference);
  const protocol = await (unnamed && !named ? unnamed(name) : loadProtocol(name, edition ?? usual?.name));
  const file = {
    ...(isReference ? referenceProfile(protocol) : await completed(protocol, await forEdition(protocol, read), path)),

    password: settings.text("password") ?? read.password,
  };
  return { protocol, named, file, profile: resolveProfile(protocol, file) };
}

/** `path` is the profile's. The readers of daily files are loaded only for one that names them. */
export async function completed(protocol: Protocol, file: ProfileFile, path = "."): Promise<ProfileFile> {
  return file.dailyFiles ? (await import("./daily-files.ts")).withDailyFiles(protocol, file, dirname(path)) : file;
}

async function readProfile(path: string): Promise<ProfileFile> {
  // zod is slow to load, and most starts of a simulator need none of it.
  const [{ readJsonFile }, { profileSchema }] = await Promise.all([import("../json-file.ts"), import("./schema.ts")]);
  return readJsonFile(path, say("profile", "配置文件"), profileSchema);
}

/** A profile may keep securities for a business of another edition. It may not put that business in scope. */
async function forEdition(protocol: Protocol, file: ProfileFile): Promise<ProfileFile> {
  const { securities = [], capabilities } = file;
  const inScope = capabilities?.businesses ?? [];
  const lacking = [...inScope, ...securities.map(({ business }) => business)].filter((typed) => !has(protocol, typed));
  if (lacking.length === 0) return file;

  const editions = await Promise.all(editionsOf(protocol.name).map(({ name }) => loadProtocol(protocol.name, name)));
  const elsewhere = (typed: string | undefined): Protocol | undefined =>
    has(protocol, typed) ? undefined : editions.findLast((other) => has(other, typed));
  for (const typed of inScope) {
    const other = elsewhere(typed);
    if (other)
      throw new SetupError(
        say(
          `In the profile, the business ${typed} needs "edition": "${other.edition}".`,
          `配置文件中的业务 ${typed} 需要 "edition": "${other.edition}"。`,
        ),
      );
  }
  return { ...file, securities: securities.filter(({ business }) => !elsewhere(business)) };
}

function has(protocol: Protocol, typed: string | undefined): boolean {
  return findBusiness(protocol, typed) !== undefined;
}
