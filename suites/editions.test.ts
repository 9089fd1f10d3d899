/** Peers of one edition against the cases of another. */
import { expect, test } from "vitest";
import { claimedEdition } from "../harness/protocols/logon-version.ts";
import { editionNamed, editionsOf, loadEveryEdition, loadProtocol } from "../harness/protocols/protocols.ts";
import { rejectCode } from "../harness/protocols/reject-codes.ts";
import { refusalNames } from "../harness/protocols/szse/refusals.ts";
import { explainRecord } from "../harness/scenario/code-meanings.ts";
import { loadProfile } from "../harness/settings/profile/load.ts";
import { Settings } from "../harness/settings/settings.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const [v57, v58] = await Promise.all(["0.57", "0.58"].map((edition) => loadProtocol("sse-auction", edition)));
const every = await loadEveryEdition();

async function runOne(protocol, role, id, mutation) {
  const cases = suites[role](protocol).filter((planned) => planned.id === id);
  const [record] = await inMemory(protocol, role, { mutation }).runCases(cases);
  return record;
}

test("a gateway that reports a very large amount as -1 passes 0.57 and fails 0.58", async () => {
  const sendsMinusOne = (parts) => {
    const trading = { ...parts.protocol.trading, amountLimit: 99_999_999_999_999n };
    return { ...parts, protocol: { ...parts.protocol, trading } };
  };
  expect((await runOne(v57, "gateway", "orders.trade.amount-overflow", sendsMinusOne)).result.status).toBe("passed");
  expect((await runOne(v58, "gateway", "orders.trade.large-amount", sendsMinusOne)).result.status).toBe("failed");
});

test("an OMS that knows small amounts, and says that it does not know a large one, fails 0.58", async () => {
  const forgets = (parts) => ({
    ...parts,
    Oms: class extends parts.Oms {
      find(id) {
        const row = super.find(id);
        return row?.amount > 99_999_999_999_999n ? { ...row, amount: undefined } : row;
      }
    },
  });
  expect((await runOne(v57, "oms", "orders.trade.amount-overflow", forgets)).result.status).toBe("passed");
  expect((await runOne(v58, "oms", "orders.trade.large-amount", forgets)).result.status).toBe("failed");
});

test("a result says what a reject code means, in both languages", async () => {
  const { mutation } = faultsOf(v58, "gateway").find(({ name }) => name === "keeps-quantity-limit");
  const record = await runOne(v58, "gateway", "orders.quantity.above-former-limit", mutation);
  const { result, transcript } = explainRecord(v58, record);
  expect(result.reason).toContain("OrdRejReason 13612 (the gateway cannot convert this OrderQty)");
  expect(result.reasonZh).toContain("OrderQty 取值有误");
  expect(transcript.filter(({ meaning }) => meaning)).toHaveLength(1);
});

test("every code that a reference gateway sends is in the exchange's table", () => {
  for (const protocol of every.filter(({ rejectCodes }) => rejectCodes)) {
    const { causes, invalid = {} } = protocol.rejectCodes;
    const codes = [...Object.values(causes), ...Object.values(invalid), rejectCode(protocol, "cannotCancel")];
    const table = protocol.name.startsWith("szse") ? refusalNames : protocol.codeMeanings;
    expect(codes.filter((code) => !table[code])).toEqual([]);
  }
});

test.each([
  ["sse-auction", "0.50", undefined],
  ["sse-auction", "0.55", "0.55"],
  ["sse-auction", "0.56", undefined],
  ["sse-auction", "0.58", "0.58"],
  ["sse-auction", "1.00", undefined],
  ["sse-bond-step", "STEP1.20_SH_1.80", "1.80"],
  ["sse-bond-step", "STEP1.20_SH_1.89", undefined],
  ["sse-bond-step", "STEP1.20_SH_1.92", "1.94"],
])("in %s, a Logon with %s claims the edition %s", (protocol, version, edition) => {
  expect(claimedEdition(protocol, version)?.name).toBe(edition);
});

test("no edition's Logon claims another, unless the two log on alike", () => {
  // No version tells unpartitioned reports from partitioned ones, so that edition has to be named.
  for (const { name, edition, session } of every.filter(({ edition }) => edition !== "unpartitioned")) {
    const claimed = claimedEdition(name, session.version)?.name ?? editionNamed(name).name;
    const other = every.find((each) => each.name === name && each.edition === claimed);
    expect(other.session.version, `${name} ${edition}`).toBe(session.version);
    expect(editionsOf(name).filter((each) => each.default)).toHaveLength(1);
  }
});

test.each([" v0.58 ", "0.58-draft", "0.58 (Draft)", ".580"])("an edition may be typed as %j", (typed) => {
  expect(editionNamed("sse-auction", typed).name).toBe("0.58");
});

test("a profile cannot put a business of another edition in scope", async () => {
  const at = (edition) => loadProfile(new Settings({ profile: "test/released/0.55.profile.json", edition }, []));
  await expect(at("0.58")).rejects.toThrow('the business fund-switch needs "edition": "0.55"');
  await expect(at("0.59")).rejects.toThrow("Its editions are 0.55, 0.57, 0.58 (draft).");
});
