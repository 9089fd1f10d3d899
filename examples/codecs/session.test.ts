// In a project that has gatecert installed: npx vitest run session.test.ts
import { loadCodec, testCodec } from "gatecert/codec";
import { test } from "vitest";
import { decode, encode, framer } from "./session.ts";

const codec = await loadCodec("sse-auction");
const messages = ["Heartbeat", "Logout"] as const;

test("the session codec conforms", { timeout: 60_000 }, () =>
  testCodec(codec, { encodes: messages, decodes: messages, encode, decode, framer }, { runs: 200 }),
);
