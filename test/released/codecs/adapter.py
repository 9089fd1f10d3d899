#!/usr/bin/env python3
"""Puts a codec under test: gatecert fuzz --protocol sse-auction --codec "python3 adapter.py"

To test your own, keep this loop and give it your encode, decode and frame_length. See docs/codecs.md.
"""
import json
import sys

import sse_binary
import sse_step

CODECS = {
    "sse-auction": sse_binary.Codec(sse_binary.AUCTION),
    "sse-bond": sse_binary.Codec(sse_binary.COMMON),
    "sse-bond-step": sse_step,
}


def split(codec, chunks):
    frames, held = [], bytearray()
    for chunk in chunks:
        held += bytes.fromhex(chunk)
        while (length := codec.frame_length(held)) and length <= len(held):
            frames.append(held[:length].hex())
            del held[:length]
    return {"frames": frames}


def answer(codec, request):
    if request["op"] == "encode":
        return {"frame": codec.encode(request["message"], request["header"], request["fields"]).hex()}
    if request["op"] == "split":
        return split(codec, request["chunks"])
    frame = bytes.fromhex(request["frame"])
    if codec.frame_length(frame) != len(frame):
        raise ValueError("not one whole frame")
    decoded = codec.decode(frame)
    return dict(zip(("message", "header", "fields"), decoded)) if decoded else {"ignored": True}


def main():
    codec = None
    for line in sys.stdin.buffer:
        request = json.loads(line)
        try:
            if request["op"] != "hello":
                reply = answer(codec, request)
            elif codec := CODECS.get(request["protocol"]):
                reply = {"encode": "all", "decode": "all", "split": True}
            else:
                reply = {"error": f"this example knows only {', '.join(CODECS)}"}
        # Only the codec's own way of refusing is caught. Anything else is a crash, and should be seen as one.
        except ValueError as refusal:
            reply = {"error": str(refusal)}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


if __name__ == "__main__":
    main()
