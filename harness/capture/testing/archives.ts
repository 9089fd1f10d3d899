/** Archives spelt out from the formats' descriptions. Each takes contents by name. */
import { deflateRawSync } from "node:zlib";

export function tar(files) {
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const body = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(body.length.toString(8).padStart(11, "0"), 124);
    header.write("        0", 148);
    header.write("ustar\x0000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, Buffer.concat([body], 512 * Math.ceil(body.length / 512))];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

function record(size, words) {
  const bytes = Buffer.alloc(size);
  for (const [at, [value, width]] of Object.entries(words)) bytes.writeUIntLE(value, Number(at), width);
  return bytes;
}

export function zip(files, flags = 0) {
  const locals = [];
  const listed = [];
  for (const [name, content] of Object.entries(files)) {
    const packed = deflateRawSync(content);
    const sizes = { 20: [packed.length, 4], 24: [content.length, 4], 28: [name.length, 2] };
    const offset = Buffer.concat(locals).length;
    listed.push(
      record(46, { 0: [0x02014b50, 4], 8: [flags, 2], 10: [8, 2], ...sizes, 42: [offset, 4] }),
      Buffer.from(name),
    );
    locals.push(record(30, { 0: [0x04034b50, 4], 26: [name.length, 2] }), Buffer.from(name), packed);
  }
  const end = record(22, {
    0: [0x06054b50, 4],
    12: [Buffer.concat(listed).length, 4],
    16: [Buffer.concat(locals).length, 4],
  });
  return Buffer.concat([...locals, ...listed, end]);
}
