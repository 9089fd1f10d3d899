"""Decimals as a count of their last place. No value passes through a float."""
import re


def to_units(text, places):
    match = re.fullmatch(r"(-?\d+)(?:\.(\d*))?", text)
    if not match or (match[2] or "")[places:].strip("0"):
        raise ValueError(f"{text} is not a number with at most {places} places")
    return int(match[1] + (match[2] or "")[:places].ljust(places, "0"))


def to_text(units, places):
    whole, fraction = divmod(abs(units), 10**places)
    return f"{'-' if units < 0 else ''}{whole}" + (f".{fraction:0{places}}" if places else "")
