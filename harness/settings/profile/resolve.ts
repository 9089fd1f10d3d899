/** From a profile file to a `Profile`: held against the protocol, with defaults filled in. */

import { errorWording, SetupError } from "../../base/errors.ts";
import { nearest } from "../../base/nearest.ts";
import { say, WordedError } from "../../base/wording.ts";
import {
  defaultProfile,
  isInBand,
  TICKS_USED,
  type Band,
  type Profile,
  type Security,
} from "../../protocols/profile.ts";
import type { Business, Protocol } from "../../protocols/protocol.ts";
import { logonFor, orderWith, termsFor, wireBytes } from "../../protocols/requests.ts";
import { termsFromJson } from "../../protocols/terms-json.ts";
import { parseDecimal } from "../../wire/decimal.ts";
import type { Fields } from "../../wire/schema.ts";
import type { ProfileFile, SecurityEntry } from "./schema.ts";
import { Secrets } from "../../secrets/secrets.ts";

export function resolveProfile(protocol: Protocol, file: ProfileFile): Profile {
  try {
    return checked(protocol, merged(protocol, file));
  } catch (error) {
    const secrets = new Secrets(file.password);
    const { en, zh } = errorWording(error);
    throw new SetupError(say(`In the profile, ${secrets.mask(en)}.`, `配置文件有误：${secrets.mask(zh)}。`));
  }
}

function merged(protocol: Protocol, file: ProfileFile): Profile {
  const {
    $schema,
    format,
    protocol: named,
    securities = [],
    samples = [],
    capabilities = {},
    timing,
    ...identity
  } = file;
  const defaults = defaultProfile(protocol);
  // A flag overrides the profile's protocol, but a security that is vouched for on one platform is not on another.
  if (named && named !== protocol.name && securities.length > 0)
    throw new WordedError(
      say(
        `the securities are for ${named}, and this run is for ${protocol.name}`,
        `证券是为 ${named} 配置的，而本次运行的是 ${protocol.name}`,
      ),
    );

  const listed = (entry: SecurityEntry, where: string): Security => {
    const business = businessNamed(protocol, entry.business, `${where}.business`);
    const sample = defaults.securities.find((security) => security.business === business)!;
    return securityOf(protocol, entry, sample, where);
  };
  const given = [
    ...securities.map((entry, at) => listed(entry, `securities[${at}]`)),
    ...samples.map((entry) => ({ ...listed(entry, entry.id), declared: false })),
  ];
  const businesses = capabilities.businesses?.map((name) => businessNamed(protocol, name, "capabilities.businesses"));

  const feeds = protocol.marketData?.feeds.map<string>(({ name }) => name);
  const stray = feeds && capabilities.feeds?.find((name) => !feeds.includes(name));
  if (feeds && stray !== undefined)
    throw new WordedError(
      say(
        `capabilities.feeds: there is no feed "${stray}". The feeds are ${feeds.join(", ")}`,
        `capabilities.feeds：没有 "${stray}" 这类行情，可用的有 ${feeds.join(", ")}`,
      ),
    );

  const listedFor = (sample: Security): Security[] => {
    const own = given.filter(({ business }) => business === sample.business);
    return own.length > 0 ? own : [sample];
  };
  return {
    ...defaults,
    ...identity,
    securities: defaults.securities.flatMap(listedFor),
    capabilities: { ...capabilities, businesses: businesses?.map(({ name }) => name) },
    timing: { ...defaults.timing, ...timing },
  };
}

/** By its name or its id. With neither, the protocol's first. */
export function findBusiness({ trading }: Protocol, typed: string | undefined): Business | undefined {
  return trading.businesses.find(({ name, id }) => typed === undefined || typed === name || typed === id.toLowerCase());
}

function businessNamed(protocol: Protocol, typed: string | undefined, where: string): Business {
  const { businesses } = protocol.trading;
  const business = findBusiness(protocol, typed);
  if (business) return business;
  if (businesses.length === 0)
    throw new WordedError(
      say(`${where}: market data has no businesses or securities`, `${where}：行情协议没有业务和证券`),
    );
  const names = businesses.map(({ name }) => name);
  throw new WordedError(
    say(
      `${where}: there is no business "${typed}". The nearest are ${nearest(typed ?? "", names).join(", ")}`,
      `${where}：没有 "${typed}" 这种业务，最接近的是 ${nearest(typed ?? "", names).join(", ")}`,
    ),
  );
}

function securityOf(protocol: Protocol, entry: SecurityEntry, sample: Security, where: string): Security {
  const { places } = protocol.trading;
  if (entry.price === undefined) throw new WordedError(say(`${where}.price: is missing`, `${where}.price：缺失`));
  const read = (name: "price" | "tick" | "lot"): bigint => {
    const allowed = name === "lot" ? places.quantity : places.price;
    const value = entry[name] === undefined ? sample[name] : parseDecimal(entry[name], allowed);
    if (!value)
      throw new WordedError(
        say(
          `${where}.${name} must be above 0, with at most ${allowed} decimal places`,
          `${where}.${name} 须大于 0，且至多 ${allowed} 位小数`,
        ),
      );
    return value;
  };
  const [price, tick, lot] = [read("price"), read("tick"), read("lot")];
  if (sample.business.trades === "book" && price <= TICKS_USED * tick) {
    throw new WordedError(
      say(`${where}.price must be more than ${TICKS_USED} ticks`, `${where}.price 须大于 ${TICKS_USED} 个价位`),
    );
  }
  const security = {
    business: sample.business,
    id: entry.id,
    price,
    tick,
    lot,
    band: bandOf(protocol, entry, where),
    declared: true,
    multiplier: entry.multiplier ? BigInt(entry.multiplier) : sample.multiplier,
    cancellable: sample.business.cancellable === "some" ? (entry.cancellable ?? false) : sample.cancellable,
    terms: termsFromJson(protocol, entry.terms ?? {}),
  };
  if (isInBand(security, price - TICKS_USED * tick) && isInBand(security, price + TICKS_USED * tick)) return security;
  throw new WordedError(
    say(
      `${where}.price must be at least ${TICKS_USED} ticks inside the band, ${entry.lowerLimit} to ${entry.upperLimit}`,
      `${where}.price 与价格范围（${entry.lowerLimit} 至 ${entry.upperLimit}）的两端须至少相差 ${TICKS_USED} 个价位`,
    ),
  );
}

function bandOf(
  { trading: { places } }: Protocol,
  { lowerLimit, upperLimit }: SecurityEntry,
  where: string,
): Band | undefined {
  if (lowerLimit === undefined && upperLimit === undefined) return undefined;
  const [lower, upper] = [lowerLimit, upperLimit].map((limit) => parseDecimal(limit ?? "", places.price));
  if (lower !== undefined && upper !== undefined) return { lower, upper };
  throw new WordedError(
    say(
      `${where} needs both lowerLimit and upperLimit, with at most ${places.price} decimal places`,
      `${where} 须同时给出 lowerLimit 和 upperLimit，且至多 ${places.price} 位小数`,
    ),
  );
}

/** A value that does not fit its field is found now, and not in the middle of a run. */
function checked(protocol: Protocol, profile: Profile): Profile {
  const { pbu, otherPbu, foreignPbu, creditAccount, capabilities } = profile;
  const orders = profile.securities.map((security) => termsFor(protocol, profile, security));
  const [first] = orders;
  const pbus = [pbu, otherPbu, foreignPbu, ...(capabilities.subscriptions ?? [])];
  if (first) orders.push({ ...first, Account: creditAccount }, ...pbus.map((BizPbu) => ({ ...first, BizPbu })));
  if (otherPbu && otherPbu === pbu)
    throw new WordedError(say("otherPbu must differ from pbu", "otherPbu 不能与 pbu 相同"));
  for (const terms of orders) wireBytes(protocol, orderWith(protocol, profile, terms));
  wireBytes(protocol, logonFor(protocol, profile, 30));
  for (const security of profile.securities) {
    const idle = Object.keys(security.terms).find((name) => !isSent(protocol, profile, security, name));
    if (idle)
      throw new WordedError(
        say(
          `the terms of ${security.id} hold ${idle}, which is not a field of its orders`,
          `${security.id} 的 terms 含有 ${idle}，但其订单没有该字段`,
        ),
      );
  }
  return profile;
}

/** A term that reaches the wire cannot take a value that fits no field. */
function isSent(protocol: Protocol, profile: Profile, security: Security, name: string): boolean {
  const terms = termsFor(protocol, profile, security);
  const bytesOf = (given: Fields): Buffer | undefined => wireBytes(protocol, orderWith(protocol, profile, given));
  try {
    return bytesOf(terms)?.toString("hex") !== bytesOf({ ...terms, [name]: "\u0001".repeat(300) })?.toString("hex");
  } catch {
    return true;
  }
}
