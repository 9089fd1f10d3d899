/** The daily files of a profile's test securities, as bytes. */
import { say, type Wording } from "../base/wording.ts";
import { TICKS_USED, type Band, type Profile, type Security } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { termsFor } from "../protocols/requests.ts";
import { rescale, units } from "../wire/decimal.ts";
import { fileName, textOf, Unfit, type FileLayout, type Row } from "./layout.ts";
import { quoted } from "./problems.ts";
import { PLACES, toTick, type Described, type Product } from "./product.ts";
import { layoutsOf, productsOf } from "./products.ts";
import { syntaxOf } from "./syntax/syntax.ts";

export interface DailyFiles {
  /** By name. */
  readonly files: ReadonlyMap<string, Buffer>;
  /** One for each security that a file cannot hold. */
  readonly notes: readonly Wording[];
}

export function renderDailyFiles(protocol: Protocol, profile: Profile, day: string): DailyFiles {
  const tables = new Map<FileLayout, Map<string, Row>>();
  for (const product of productsOf(protocol)) {
    const rows = describedFor(product, protocol, profile).map((security) => product.write(security, day));
    for (const layout of layoutsOf(product).filter(({ provisional }) => !provisional)) {
      const table = tables.get(layout) ?? new Map<string, Row>();
      tables.set(layout, table);
      for (const row of rows) {
        const key = `${textOf(row, layout.code)}/${textOf(row, layout.also ?? "")}`;
        table.set(key, joined(table.get(key) ?? {}, row));
      }
    }
  }

  const files = new Map<string, Buffer>();
  const notes: Wording[] = [];
  for (const [layout, table] of tables) {
    const [syntax, name] = [syntaxOf(layout), fileName(layout, day)];
    const records = [...table]
      .sort(([one], [other]) => (one < other ? -1 : 1))
      .flatMap(([, row]) => {
        try {
          return syntax.record(row, layout);
        } catch (error) {
          if (!(error instanceof Unfit)) throw error;
          const id = quoted(textOf(row, layout.code));
          notes.push(
            say(
              `${name} leaves out ${id}, whose ${error.message} does not fit.`,
              `${id} 的 ${error.message} 超出字段定义，未写入 ${name}。`,
            ),
          );
          return [];
        }
      });
    files.set(name, syntax.file(records, layout));
  }
  return { files, notes };
}

/** One code in several businesses is one record. The earlier values stand, and a list gains the entries that it lacks. */
function joined(earlier: Row, later: Row): Row {
  const row = { ...later, ...earlier };
  for (const [name, entries] of Object.entries(later)) {
    const known = earlier[name];
    if (typeof entries !== "object" || typeof known !== "object") continue;
    const kinds = new Set(known.map(kindOf));
    row[name] = [...known, ...entries.filter((entry) => !kinds.has(kindOf(entry)))];
  }
  return row;
}

/** An entry's first field says which it is. */
function kindOf(entry: Row): unknown {
  return Object.values(entry)[0];
}

/** The profile's securities, and those that cases order besides: one with a finer tick, and the legs of combinations. */
function describedFor({ businesses, contracts }: Product, protocol: Protocol, profile: Profile): Described[] {
  const own = profile.securities.filter(({ business }) => businesses.includes(business.name));
  const described = own.map((security) => describe(protocol, security));
  const [first] = described;
  const fine = own[0]?.business.fineSample;
  if (first && fine) {
    const [price, tick] = [units(fine.price, PLACES), units(fine.tick, PLACES)];
    described.push({ ...first, id: fine.id, price, tick, band: usualBand(price, tick) });
  }
  if (first && contracts) described.push(...legsOf(protocol, profile).map((leg) => ({ ...first, ...leg })));
  return described;
}

function legsOf(protocol: Protocol, profile: Profile): Pick<Described, "id" | "leg">[] {
  return profile.securities.flatMap((security) => {
    const { Legs = [] } = termsFor(protocol, profile, security);
    // The legs of a combination have sides. Those of a combined exercise are a call and a put.
    return Legs.map((leg, at) => ({
      id: leg.LegSecurityID ?? "",
      leg: at === 0 ? undefined : "LegSide" in leg ? ("call" as const) : ("put" as const),
    }));
  });
}

function describe({ trading: { places } }: Protocol, security: Security): Described {
  const { id, band, multiplier, cancellable } = security;
  const priced = (value: bigint): bigint => rescale(value, places.price, PLACES);
  const [price, tick] = [priced(security.price), priced(security.tick)];
  const limits = band ? { lower: priced(band.lower), upper: priced(band.upper) } : usualBand(price, tick);
  return {
    id,
    price,
    tick,
    lot: rescale(security.lot, places.quantity, PLACES),
    band: limits,
    multiplier,
    cancellable,
  };
}

/** 10% either side, or as much more as the cases need. */
function usualBand(price: bigint, tick: bigint): Band {
  const move = price / 10n > TICKS_USED * tick ? price / 10n : TICKS_USED * tick;
  return { lower: price > move + tick ? toTick(price - move, tick) : tick, upper: toTick(price + move, tick) };
}
