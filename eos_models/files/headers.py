"""Recognises the quantity and the unit in one column's header."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..units.conversion import scale_and_offset
from ..units.spellings import is_gauge, without_gauge
from .cells import FULL_WIDTH
from .vocabulary import Name, Standing, is_common, is_spelt_out, read_name

MEASURED = ("T", "RH", "T_dp", "T_wb", "p")
"""What instruments measure, and so what short and vague names usually mean."""
_SERIAL_NUMBER = re.compile(r"\([^()]*S/N[^()]*\)|,? c:\d+", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_CUTS = re.compile(
    r"[\s,;_/:-]+|(?<!\d)\.+|\.+(?!\d)|(?=[%°℃℉*])|(?<=[a-z]{2})(?=[A-Z])|(?<=AirT)(?=[CFK])|"
    r"(?i:(?<=tmp|dwp|emp|wpt)(?=[cf]$))|(?<=[a-z]{3})(?=[hk]Pa)"
)
_SCALE_IN_NAME = re.compile(
    r"(?i)((?<![a-z])x|[×*/]) ?10+(?![\d.]| ?m)|\b10+ ?[x×*](?![a-z])|tenth|hundredth|scaled|"
    r"(?<![\d.])0\.0*1(?!\d| ?m)"
)
_LONGEST, _MOST_CUTS = 200, 30


class Header(NamedTuple):
    quantity: str
    unit: str
    """Empty if there is none that suits the quantity."""
    standing: Standing
    tags: frozenset[str] = frozenset()
    """What tells one sensor from another."""
    says_air: bool = False


def conversion(unit: str, quantity: str) -> tuple[float, float] | None:
    """The scale and offset to SI, leaving aside whether a pressure is gauge."""
    gauge = quantity == "p" and is_gauge(unit)
    return scale_and_offset(without_gauge(unit) if gauge else unit.strip(), quantity)


def suits(unit: str, quantity: str) -> bool:
    return conversion(unit, quantity) is not None


def as_unit(text: str) -> str:
    """What a file writes for a unit, such as "(in tenths of °C)", as `units` takes it."""
    text = text.strip()
    if enclosed := _BRACKETS.fullmatch(text):
        text = enclosed[1].strip()
    text = re.sub(r"(?i)^in (?!hg|h2o|w)", "", text)
    return re.sub(r"(?i)^(tenths?( of( an?)?)?|1/10|0,1)(?!\d) ?", "0.1 ", text)


def _cleaned(header: str) -> str:
    return _SERIAL_NUMBER.sub("", header.translate(FULL_WIDTH)).strip().strip('"#').strip()


def _readings(header: str) -> Iterator[tuple[str, str]]:
    """Every way to take the header as a name and a unit, the most explicit first."""
    brackets = [*_BRACKETS.finditer(header)]
    for match in brackets:
        rest = f"{header[: match.start()]} {header[match.end() :]}"
        yield rest, as_unit(match[1])
        if both := re.fullmatch(r"(?i)(.+[,;]|abs\w*\.? |avg |mean )(.+)", match[1]):
            yield f"{rest} {both[1]}", as_unit(both[2])
            yield f"{rest} {both[2]}", as_unit(both[1].rstrip(",;"))
    # Part of a bracket is no unit: "(100 Pa)" is not Pa.
    cuts = [
        cut
        for cut in _CUTS.finditer(header)
        if not any(match.start() < cut.start() < match.end() for match in brackets)
    ][-_MOST_CUTS:]
    for cut in cuts:
        unit = header[cut.end() :].strip().rstrip(".")
        if not re.fullmatch(r"\d+(\.\d+)?", unit):  # That is a sensor's number or height.
            yield re.sub(r" in$", "", header[: cut.start()]), unit
    if header.startswith("%"):
        yield header[1:], "%"
    # A unit before a qualifier, as in BP_mbar_Avg.
    for number, cut in enumerate(cuts):
        for end in cuts[number + 1 : number + 4]:
            unit = header[cut.end() : end.start()]
            if re.match(r"[^\W\d]|[%°℃℉]", unit) and unit.lower() not in ("of", "r"):
                yield f"{header[: cut.start()]} {header[end.start() :]}", unit


def unit_of(header: str, quantity: str) -> str:
    """The unit in a header that is known to be of this quantity, or nothing."""
    text = _cleaned(header[:_LONGEST])
    for name, unit in _readings(text):
        if suits(unit, quantity):
            return "" if _SCALE_IN_NAME.search(name) else unit
    return ""


def has_familiar_name(header: str, quantity: str) -> bool:
    """Whether it is a common name, or spells its quantity out and has its unit in plain sight."""
    text = _cleaned(header[:_LONGEST])
    names = [
        name
        for name, unit in _readings(text)
        if suits(unit, quantity) and (text.endswith(unit) or _BRACKETS.search(text) or unit == "%")
    ]
    spelt_out = bool(names) and is_spelt_out(text)
    return spelt_out or any(map(is_common, [*names, _BRACKETS.sub(" ", text)]))


def says_gauge(header: str, unit: str) -> bool:
    words = r"(?i:ga[u]?ge|[üu]e?berdruck)(?![a-z])"
    return is_gauge(unit) or bool(re.search(rf"(?<![A-Za-z]){words}|[a-z]Gau?ge", header))


def _header(name: Name, quantity: str, unit: str) -> Header:
    # The unit may be there twice, as in "Temp C [degC]".
    same = conversion(unit, quantity)
    unknown = {
        w for w in name.unknown if w != "deg" and not (same and conversion(w, quantity) == same)
    }
    standing = min(name.limit, Standing.DOUBTFUL if unknown else Standing.SURE)
    return Header(quantity, unit, standing, name.tags | unknown, name.says_air)


@lru_cache(maxsize=4096)
def recognise(header: str) -> Header | None:
    text = _cleaned(header)
    if len(text) > _LONGEST:
        return None
    bare = read_name(_BRACKETS.sub(" ", text))
    bracketed = bool(re.search(r"[%(\[{°℃℉]", text))
    # A whole name comes first, so that T_dp is not T in some unit.
    whole = bare and not (bare.unknown or " " in bare.key or bracketed)
    found = [] if whole else [*_with_units(text)]
    if found:
        best = max(found, key=lambda one: one.standing)
        # Nothing is made surer by leaving out what a bracket or an earlier cut holds.
        return best if found[0].standing >= Standing.DOUBTFUL else found[0]
    if bare and (len(bare.key) > 2 or bare.key == "rh" or not bare.key.isascii()):
        unitless = _header(bare, bare.quantities[0], "")
        if unitless.quantity in ("RH", "absolute_humidity") and (unit := unit_of(text, "W")):
            return Header("W", unit, Standing.WEAK)
        return unitless
    # A letter or two with no unit of that quantity is likelier hours, volts or watts.
    if bare and not bracketed and bare.quantities[0] in MEASURED and bare.key != "hr":
        unitless = _header(bare, bare.quantities[0], "")
        common = bare.key in ("t", "p", "ta", "pa", "td", "tt", "rf")
        return unitless._replace(
            standing=min(unitless.standing, Standing.SURE if common else Standing.WEAK)
        )
    return _by_unit_alone(text)


def _with_units(text: str) -> Iterator[Header]:
    for words, unit in _readings(text):
        name = read_name(words) if unit else None
        for quantity in name.quantities if name else ():
            if name and suits(unit, quantity):
                header = _header(name, quantity, unit)
                yield header._replace(unit="") if _SCALE_IN_NAME.search(words) else header


def _by_unit_alone(text: str) -> Header | None:
    for unit in map(as_unit, (*_BRACKETS.findall(text), text)):
        if len(unit) > 1 or unit != text:
            for quantity in ("T", "p"):
                if len(unit) < 20 and suits(unit, quantity):
                    return Header(quantity, unit, Standing.WEAK)
    return None
