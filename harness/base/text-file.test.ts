import { expect, test } from "vitest";
import { decodeText } from "./text-file.ts";

const hex = (digits) => Buffer.from(digits, "hex");

test.each([
  ["UTF-8 with a mark and CRLF", hex("efbbbfe6b58be8af950d0a"), "测试\n"],
  ["UTF-16 without a mark", Buffer.from("a=1\r\n", "utf16le"), "a=1\n"],
  ["GBK", hex("b2e2cad4"), "测试"],
  ["GBK whose start is valid UTF-8", hex("e4afc0c0c6f7"), "浏览器"],
  ["UTF-8 with a stray byte", hex("e6b58be8af950aa0"), "测试\n\ufffd"],
])("%s reads as it was meant", (_, bytes, text) => {
  expect(decodeText(bytes)).toBe(text);
});
