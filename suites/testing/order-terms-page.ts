/** docs/order-terms.md: what a driver's `place` holds, for each business and order type of each edition. */
import type { Terms } from "../../harness/protocols/message.ts";
import { defaultProfile } from "../../harness/protocols/profile.ts";
import { takesOrders, type Protocol } from "../../harness/protocols/protocol.ts";
import { termsFor } from "../../harness/protocols/requests.ts";
import { termsToJson } from "../../harness/protocols/terms-json.ts";

const INTRODUCTION = `# Order terms / 委托要素

What \`order\` holds when a driver is asked to \`place\` one, with the default test data. [Write a driver](drivers.md#order-terms) explains the keys. A row that begins with → shows only what that form of the business changes.

驱动收到 \`place\` 请求时 \`order\` 的内容（使用默认测试数据）。各字段的含义见[编写驱动](zh/drivers.md#委托要素)。以 → 开头的行只列出该申报形式与上方业务不同的字段。

This page is generated: \`npx vitest run suites/order-terms -u\` writes it again.
`;

type Row = readonly [name: string, terms: Terms];

function rowsOf(protocol: Protocol): Row[] {
  const profile = defaultProfile(protocol);
  return protocol.trading.businesses.flatMap((business, index) => {
    const security = profile.securities.find((each) => each.business === business);
    if (!security) return [];
    const orderTypes = index === 0 ? protocol.trading.orderTypes.slice(1) : (business.orderTypes ?? []);
    const forms = [...orderTypes.map(({ name, terms }): Row => [name, terms]), ...Object.entries(business.forms ?? {})];
    const usual: Row = [business.name, termsFor(protocol, profile, security)];
    return [usual, ...forms.map(([name, terms]): Row => [`→ ${name}`, terms])];
  });
}

function tableOf(protocol: Protocol): string {
  const rows = rowsOf(protocol).map(([name, terms]) => {
    const json = JSON.stringify(termsToJson(protocol, terms)).replaceAll(',"', ', "');
    return `| ${name} | \`${json}\` |`;
  });
  return ["| Business / 业务 | `order` |", "| --- | --- |", ...rows].join("\n");
}

export function orderTermsPage(editions: readonly Protocol[]): string {
  const editionsByTable = new Map<string, string[]>();
  for (const protocol of editions.filter(takesOrders)) {
    const table = tableOf(protocol);
    editionsByTable.set(table, [...(editionsByTable.get(table) ?? []), `${protocol.name} ${protocol.edition}`]);
  }
  const sections = [...editionsByTable].map(([table, names]) => `## ${names.join(", ")}\n\n${table}\n`);
  return [INTRODUCTION, ...sections].join("\n");
}
