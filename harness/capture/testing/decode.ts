import { vi } from "vitest";
import { decode, type DecodeOptions } from "../../cli/decode.ts";
import { withFile } from "./read.ts";

/** Runs `decode` on this content. Every write to standard output fails with `failure`, if one is given. */
export async function decoded(content: Buffer | string, options: DecodeOptions = {}, failure?: string) {
  const [out, err]: [string[], string[]] = [[], []];
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((text, done) => {
      out.push(String(text));
      setImmediate(done as unknown as (error?: object) => void, failure ? { code: failure } : undefined);
      return true;
    }),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => err.push(String(text)) > 0),
  ];
  try {
    const code = await withFile(content, (path) => decode(path, options));
    const lines = options.json ? out.join("").split("\n").filter(Boolean) : [];
    return {
      code,
      out: out.join(""),
      writes: out.length,
      err: err.join(""),
      json: lines.map((line) => JSON.parse(line)),
    };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
