import { expect, test } from "vitest";
import { verbatim } from "../base/wording.ts";
import { guardTarget, parseAddress } from "./address.ts";

test.each([
  ["9000", "127.0.0.1"],
  [":9000", "127.0.0.1"],
  [" LocalHost:9000 ", "localhost"],
  ["[::1]:9000", "::1"],
])("%j is an address", (text, host) => {
  expect(parseAddress(text, verbatim("--connect"))).toEqual({ host, port: 9000 });
});

test.each(["", "localhost", "localhost:0", "localhost:65536", "tcp://localhost:1", "::1:9000"])("%j is not", (text) => {
  expect(() => parseAddress(text, verbatim("--connect"))).toThrow("--connect takes HOST:PORT");
});

test.each(["127.0.0.1", "127.8.0.1", "localhost", "::1"])("%s is on this machine", (host) => {
  expect(() => guardTarget({ host, port: 1 }, false)).not.toThrow();
});

// The guard goes by spelling alone, so nothing here is looked up or dialled.
test.each(["192.0.2.1", "2001:db8::1", "gateway.invalid", "127.0.0.1.invalid", "localhost.invalid", "0.0.0.0"])(
  "%s must be declared a test environment",
  (host) => {
    expect(() => guardTarget({ host, port: 1 }, false)).toThrow("--test-environment");
    expect(() => guardTarget({ host, port: 1 }, true)).not.toThrow();
  },
);
