/** Which edition the version in a Logon stands for. */
import type { Decoded } from "../wire/codec.ts";
import type { Edition } from "./edition.ts";
import { editionNamed, editionsOf } from "./protocols.ts";

/** `0.57` and `STEP1.20_SH_0.57` are both 57. NaN for a text that does not end in a version. */
export function hundredths(version: string): number {
  const [, major, minor] = /(\d{1,2})\.(\d{1,2})$/.exec(version) ?? [];
  return Number(major) * 100 + Number(minor?.padEnd(2, "0"));
}

/** Undefined for any other message. */
export function logonVersion({ schema, fields = {} }: Decoded): string | undefined {
  if (schema?.name !== "Logon") return undefined;
  const texts = Object.entries(fields).flatMap(([name, value]) =>
    /Version|VerID/.test(name) && typeof value === "string" ? value : [],
  );
  return texts.findLast((text) => hundredths(text) >= 0);
}

/**
 * The edition that a peer claims by its version. Undefined if it claims none, as with the oldest version that a gateway
 * takes. Only a final edition that is newer than the default is also claimed by the versions above its own. Of editions
 * that share a version, it is the one being `tested`.
 */
export function claimedEdition(protocol: string, version: string | undefined, tested?: string): Edition | undefined {
  const claimed = hundredths(version ?? "");
  const lowest = ({ name, since = name }: Edition): number => hundredths(since);
  const usual = editionNamed(protocol);
  const likeliest = [editionNamed(protocol, tested), usual].find((edition) => lowest(edition) === claimed);
  if (likeliest) return likeliest;
  const editions = editionsOf(protocol);
  const newer = editions.filter((edition) => !edition.draft && lowest(edition) > lowest(usual));
  return (
    editions.findLast((edition) => lowest(edition) === claimed) ??
    newer.findLast((edition) => lowest(edition) < claimed)
  );
}

/** Whether a claim moves a command that named no edition. One of the default leaves `--profile reference` its own. */
export function movesTo(protocol: string, current: string, claimed: Edition): boolean {
  return claimed.name !== current && !(claimed.default && editionNamed(protocol, current).reference);
}
