import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import { loadProtocol } from "../protocols/protocols.ts";
import { withDailyFiles } from "../settings/profile/daily-files.ts";
import { referenceProfile } from "../settings/profile/reference.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { productsByProtocol } from "./products.ts";
import { renderDailyFiles } from "./render.ts";
import { BONDINFO, CPXX, DAY, FJY, folderWith, REFF03 } from "./testing/inputs.ts";
import { writeToUsersFolder } from "./write.ts";

async function render(name, file = {}) {
  const protocol = await loadProtocol(name, name.startsWith("szse") ? "1.32" : undefined);
  return renderDailyFiles(protocol, resolveProfile(protocol, file), DAY);
}
const linesOf = (bytes) =>
  bytes
    .toString("latin1")
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split("|"));
const xmlOf = (bytes) => new XMLParser({ parseTagValue: false, isArray: (name) => name === "Security" }).parse(bytes);

test.each([
  ["sse-auction", "cpxx02010105.txt", CPXX],
  ["sse-auction", "cpxx02020105.txt", CPXX],
  ["sse-auction", "fjy20260105.txt", FJY],
  ["sse-bond", "bondinfo20260105.txt", BONDINFO],
  ["sse-options", "reff030105.txt", REFF03],
])("%s writes %s with the document's widths and alignment", async (protocol, name, types) => {
  const lines = linesOf((await render(protocol)).files.get(name));
  const cells = types
    .split(" ")
    .map((type) => expect.stringMatching(`^(?=[^]{${type.slice(1)}}$)${type[0] === "N" ? " *-?[\\d.]+$" : ""}`));
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) expect(line).toEqual(cells);
});

test("a share's record has its terms, and a band of 10% if the profile gives none", async () => {
  const { files } = await render("sse-auction", { securities: [{ id: "600519", price: "19.99" }] });
  const [fund, share] = linesOf(files.get("cpxx02020105.txt")).map((line) => line.map((cell) => cell.trim()));
  expect([1, 9, 16, 20, 21, 22, 23, 24].map((row) => share[row - 1]).join()).toBe(
    "600519,ASH,100,19.990,0.010,N,21.990,17.990",
  );
  expect([fund[0], fund[8], fund[20]]).toEqual(["510300", "EBS", "0.001"]);
});

test("the legs of combinations are listed", async () => {
  const lines = linesOf((await render("sse-options")).files.get("reff030105.txt"));
  expect(lines.map((line) => line[1] + line[8])).toEqual(["10000001C", "10000002P", "10000003C"]);
});

test("one SZSE code in several businesses is one record", async () => {
  const { files } = await render("szse-binary");
  const [share, ...others] = xmlOf(files.get("securities_20260105.xml")).Securities.Security;
  expect(share).toMatchObject({
    SecurityID: "000001",
    Symbol: "测试证券",
    PrevClosePx: "17.4800",
    StockParams: { NoProfit: "N" },
  });
  expect(share).not.toHaveProperty("BondParams");
  expect(others.map(({ SecurityID }) => SecurityID)).not.toContain("000001");
  const [{ PriceLimitSetting }] = xmlOf(files.get("cashauctionparams_20260105.xml")).AuctionParams.Security;
  expect(PriceLimitSetting.Setting[1]).toMatchObject({ Type: "T", LimitType: "1", LimitUpRate: "0.100" });
  const [{ TradingParams }] = xmlOf(files.get("bondtradingparams_20260105.xml")).BondTradingParams.Security;
  expect(TradingParams.TradingParam.map(({ TradingType }) => TradingType).join("")).toBe("12345");
});

test.each(Object.keys(productsByProtocol))("%s reads back the securities that it wrote", async (name) => {
  const protocol = await loadProtocol(name, name.startsWith("szse") ? "1.32" : undefined);
  const [first, ...rest] = referenceProfile(protocol).securities;
  const banded = { ...first, lowerLimit: "0.05", upperLimit: "123.45" };
  const profile = resolveProfile(protocol, { securities: [banded, ...rest] });
  const { files, notes } = renderDailyFiles(protocol, profile, DAY);
  const file = withDailyFiles(
    protocol,
    { dailyFiles: { path: ".", date: DAY } },
    folderWith(Object.fromEntries(files)),
  );
  expect(notes).toEqual([]);
  expect(resolveProfile(protocol, file).securities[0]).toEqual(profile.securities[0]);
});

test("a value that a file cannot hold leaves its security out, with a note", async () => {
  const { files, notes } = await render("sse-auction", { securities: [{ id: "600519", price: "19.9999" }] });
  expect(files.get("cpxx02010105.txt").includes("600519")).toBe(false);
  expect(notes[0].en).toBe('cpxx02020105.txt leaves out "600519", whose 前收盘价格 does not fit.');
});

test("a code stays text in XML", async () => {
  const { files } = await render("szse-binary", { securities: [{ id: "<a>&", price: "10" }] });
  expect(files.get("securities_20260105.xml").toString()).toContain("<SecurityID>&#60;a&#62;&#38;</SecurityID>");
});

test("gatecert replaces its own files, and never the exchange's", () => {
  const folder = folderWith({ "fjy.txt": "real" });
  const write = (name, text) => writeToUsersFolder(folder, { files: new Map([[name, Buffer.from(text)]]), notes: [] });
  write("cpxx.txt", "first");
  write("cpxx.txt", "second");
  expect(() => write("fjy.txt", "ours")).toThrow("gatecert did not write it");
  expect(["cpxx.txt", "fjy.txt"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["second", "real"]);
});
