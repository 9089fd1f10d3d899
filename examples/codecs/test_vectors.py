"""Exported vectors in pytest, with no gatecert at test time.

gatecert vectors --protocol sse-auction --export testdata
pytest test_vectors.py
"""
import json
from pathlib import Path

import pytest

import sse_binary
from adapter import split

CODEC = sse_binary.Codec(sse_binary.AUCTION)
VECTORS = json.loads(Path("testdata/sse-auction.json").read_text(encoding="utf-8"))["vectors"]


def each(chosen):
    return pytest.mark.parametrize("vector", [v for v in VECTORS if chosen(v)], ids=lambda vector: vector["id"])


def decode(frame):
    if CODEC.frame_length(frame) != len(frame):
        raise ValueError("not one whole frame")
    return CODEC.decode(frame)


def chunks(vector):
    cuts = [2 * cut for cut in vector["cuts"]]
    return [vector["hex"][start:end] for start, end in zip([0, *cuts], [*cuts, None])]


@each(lambda v: "fields" in v and not v.keys() & {"finding", "extended", "unfit", "refusable"})
def test_valid(vector):
    values = vector["message"], vector["header"], vector["fields"]
    assert CODEC.encode(*values).hex() == vector["hex"]
    assert decode(bytes.fromhex(vector["hex"])) == values


@each(lambda v: v["refuse"] and "cuts" not in v)
def test_broken_frame_is_refused(vector):
    with pytest.raises(ValueError):
        decode(bytes.fromhex(vector["hex"]))


@each(lambda v: "unfit" in v)
def test_unfit_value_is_refused(vector):
    with pytest.raises(ValueError):
        CODEC.encode(vector["message"], vector["header"], vector["fields"])


@each(lambda v: "cuts" in v and not v["refuse"])
def test_stream(vector):
    assert split(CODEC, chunks(vector))["frames"] == vector["frames"]
