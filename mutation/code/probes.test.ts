import ts from "typescript";
import { expect, test } from "vitest";
import { probeOf } from "./probes.ts";

function probe(code, part) {
  const source = ts.createSourceFile("peer.ts", code, ts.ScriptTarget.Latest, true);
  return probeOf(source, code.indexOf(part), code.indexOf(part) + part.length, "true");
}

test("a condition is compared by its truth, and anything else by its value", () => {
  expect(probe("if (a && rows.get(key)) b();", "rows.get(key)")).toBe(
    "() => Boolean(rows.get(key)), () => Boolean(true)",
  );
  expect(probe("const row = a && rows.get(key);", "rows.get(key)")).toBe("() => (rows.get(key)), () => (true)");
});

test.each(["rows.delete(key)", "depth++ === most", "(a ??= b)", "next()", "rows.some((row) => row.take())", "[...a]"])(
  "%s may change something, and has no probe",
  (part) => expect(probe(`if (${part}) b();`, part)).toBeUndefined(),
);
