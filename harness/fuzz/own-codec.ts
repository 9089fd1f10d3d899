/** Our own codec behind the adapter's interface: what `vectors` and `fuzz` test without `--codec`. */
import { messageOf } from "../base/errors.ts";
import { say, WordedError } from "../base/wording.ts";
import { Broken, type Answer, type CodecAdapter, type Request } from "../sut/codec-adapter.ts";
import { describeFinding, EncodeError, type Codec } from "../wire/codec.ts";
import { Framer } from "../wire/framer.ts";
import { fromJson } from "./vectors/json.ts";
import { probeOf } from "./generate/probe.ts";
import { fatalFindings, readFrame } from "./check/reading.ts";

export const EVERYTHING: Answer = { encode: "all", decode: "all", split: true };

export function ownAnswer(codec: Codec, request: Request): Answer {
  switch (request.op) {
    case "decode": {
      const frame = Buffer.from(request.frame, "hex");
      const read = readFrame(codec, frame);
      const [fatal] = fatalFindings(codec, frame, read);
      if (fatal) return { error: describeFinding(fatal) };
      if (!read.schema || !read.fields) return { ignored: true };
      const { header, fields } = probeOf(
        codec,
        { schema: read.schema, header: read.header, fields: read.fields },
        frame,
      );
      return { message: read.schema.name, header, fields };
    }
    case "encode":
      try {
        const schema = codec.schemas.find(({ name }) => name === request.message);
        if (!schema) return { error: `no message ${request.message}` };
        const [header, fields] = [fromJson(codec.header, request.header), fromJson(schema.layout, request.fields)];
        return { frame: codec.encode({ schema, header, fields }).toString("hex") };
      } catch (error) {
        if (error instanceof EncodeError || error instanceof WordedError) return { error: error.message };
        throw error;
      }
    case "split": {
      const framer = new Framer(codec);
      const frames = request.chunks.flatMap((chunk) => framer.push(Buffer.from(chunk, "hex")));
      return {
        frames: frames.map((frame) => frame.toString("hex")),
        error: framer.failure && describeFinding(framer.failure),
      };
    }
  }
}

/** A codec in this process. To throw is to crash. */
export function inProcess(answer: (request: Request) => Answer, greeting = EVERYTHING): CodecAdapter {
  return {
    greeting,
    call(request) {
      try {
        return Promise.resolve(answer(request));
      } catch (error) {
        const lastWords = messageOf(error);
        const what = say(`threw: ${lastWords}`, `抛出异常：${lastWords}`);
        return Promise.reject(new Broken({ kind: "crash", what, lastWords }, request.op));
      }
    },
    stop: () => Promise.resolve(),
  };
}
