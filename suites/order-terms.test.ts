import { expect, test } from "vitest";
import { loadEveryEdition } from "../harness/protocols/protocols.ts";
import { orderTermsPage } from "./testing/order-terms-page.ts";

test("docs/order-terms.md is current (`npx vitest run suites/order-terms -u` makes it again)", async () => {
  await expect(orderTermsPage(await loadEveryEdition())).toMatchFileSnapshot("../docs/order-terms.md");
});
