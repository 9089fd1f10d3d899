import type { Profile } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { resolveProfile } from "./resolve.ts";
import type { ProfileFile } from "./schema.ts";
import { referenceProfile } from "./reference.ts";
import type { Settings } from "../settings.ts";

export interface Chosen {
  readonly protocol: Protocol;
  /** As read, with the password from the environment. */
  readonly file: ProfileFile;
  readonly profile: Profile;
}

/** The protocol and its profile. `--profile reference` stands for all that the reference peers can do. */
export async function loadProfile(settings: Settings): Promise<Chosen> {
  const path = settings.text("profile");
  let read: ProfileFile = {};
  if (path !== undefined && path !== "reference") {
    // zod is slow to load, and most starts of a simulator need none of it.
    const [{ readJsonFile }, { profileSchema }] = await Promise.all([import("../json-file.ts"), import("./schema.ts")]);
    read = readJsonFile(path, "profile", profileSchema);
  }
  const name = settings.protocol(read.protocol);
  // A flag overrides the profile's protocol, and the profile's edition goes with that.
  const edition = settings.text("edition") ?? ((read.protocol ?? name) === name ? read.edition : undefined);
  const protocol = await loadProtocol(name, edition);
  const file = {
    ...(path === "reference" ? referenceProfile(protocol) : read),
    ...(path !== "reference" || protocol.edition === "unpartitioned" ? { edition: edition && protocol.edition } : {}),
    password: settings.text("password") ?? read.password,
  };
  return { protocol, file, profile: resolveProfile(protocol, file) };
}
