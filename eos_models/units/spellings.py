"""Turns a unit as people type it into one that Pint reads, knowing what it measures.

Knowing that settles what Pint alone would misread: C is no coulomb, and mb no millibarn.
"""

import re
import unicodedata

from ..quantities import QUANTITIES


class UnitError(ValueError):
    """A value or unit cannot be read, or does not suit its quantity."""


def _table(**spellings: str) -> dict[str, str]:
    return {word: unit for unit, words in spellings.items() for word in words.split()}


_TEMPERATURES = _table(
    kelvin="k kelvin kelvins",
    degC="c celsius centigrade oc",
    degF="f fahrenheit of",
    degR="r rankine",
)
_FRACTIONS = _table(
    dimensionless="1 - fraction frac 0-1 0..1 dimensionless",
    percent="% percent pct perc pc %rh rh% %rf %hr %r.h. %r.f.",
)
_MOLE_RATIOS = _table(dimensionless="mol/mol", ppm="ppm ppmv umol/mol", permille="mmol/mol")
_MASS_RATIOS = _table(dimensionless="kg/kg g/g lb/lb", permille="g/kg", ppm="ppmw mg/kg") | {
    "gr/lb": "grain/pound"
}
_RATIOS = {
    "x_w": _FRACTIONS | _MOLE_RATIOS,
    "q": _FRACTIONS | _MASS_RATIOS,
    **dict.fromkeys(("W", "W_sat", "condensate"), _MASS_RATIOS),
}
_WORDS = _table(
    Pa="pa pascal pascals",
    hPa="hpa hectopascal hectopascals",
    kPa="kpa kpaa kilopascal kilopascals",
    MPa="mpa mpaa megapascal",
    bar="bar bars bara",
    mbar="mbar mb mbara millibar millibars",
    atm="atm atmosphere atmospheres",
    psi="psi psia",
    inHg="inhg",
    mmHg="mmhg",
    torr="torr",
    J="j",
    kJ="kj",
    kcal_it="kcal",
    Btu_it="btu",
    kg="kg",
    g="g",
    lb="lb lbs lbm",
    m="m meter meters metre metres",
    km="km",
    ft="ft feet foot",
    s="s sec",
    hour="h hr",
    W="w",
    kW="kw",
    K="k c degc degk",
    degR="f r degf degr",
)
_GAUGE = re.compile(r"(psi|m?bar|[khm]?pa) ?\(?g\)?|.*\b(gauge|gage)\b.*", re.IGNORECASE)
_BASIS = re.compile(r"(?<=g|b)[ _]?\(?(da|d\.a\.|dry[ _]?air|dry|air|water|h2o|w)\b\)?", re.I)
_LONGEST = 40


def si_unit(name: str) -> str:
    if name == "altitude":
        return "m"
    if name not in QUANTITIES:
        raise UnitError(f"There is no quantity {name!r} to give a unit to.")
    return QUANTITIES[name].unit


def is_gauge(text: str) -> bool:
    return bool(_GAUGE.fullmatch(text.strip()))


def without_gauge(text: str) -> str:
    return re.sub(r"(?i)\(?\b(gauge|gage)\b\)?|\(?g\)?$", "", text.strip()).strip()


def pint_spelling(text: str, name: str) -> str | None:
    """None if the text cannot be a unit of that quantity."""
    si = si_unit(name)
    text = unicodedata.normalize("NFKC", text.replace("˚", "°").replace("º", "°")).strip()
    if not text or len(text) > _LONGEST:
        return None
    text = re.sub(r"(?i)[ _]per[ _]", "/", text.replace("μ", "u").replace("−", "-"))
    text = _BASIS.sub("", re.sub(r"(?i)\bgrains?\b", "gr", text))
    if "/" in si and not re.search(r"/|-\d", text):
        text = text.replace("_", "/", 1)  # As in the header rho_kg_m3.
    compact = re.sub(r"[\s_]", "", text).lower()
    if si == "K":
        return _TEMPERATURES.get(re.sub(r"^(°|\*|degrees?|deg\.?|grad)", "", compact))
    if si == "1" or name in _RATIOS:
        compact = re.sub(r"lb[sm]", "lb", re.sub(r"(kg|lb)-1$", r"/\1", compact))
        return _RATIOS.get(name, _FRACTIONS).get(compact)
    if si == "Pa":
        text = re.sub(r'(?i)^(inches|inch|in\.?|"|mm)[ _]*(of )?(hg|mercury)$', _mercury, text)
        text = re.sub(r"(?i)[ _]?\(?(absolute|abs)\)?$|\(a\)$", "", text)
    return _compound(text)


def _mercury(match: re.Match[str]) -> str:
    return "mmHg" if match[1].lower() == "mm" else "inHg"


def _compound(text: str) -> str | None:
    """Rebuilt from plain factors, so that Pint is never handed arithmetic to evaluate."""
    text = re.sub(r"(?i)\b(kg|lb|m)(k|f|r)\b", r"\1 \2", re.sub(r"(?i)pas\b", "Pa s", text))
    text = re.sub(r"(?i)°|\bdeg ", "deg", text.replace("**", "^"))
    factors = []
    # Everything after a slash divides, as in kJ/kg K.
    for position, part in enumerate(text.split("/")):
        words = re.sub(r"[()*·⋅._]|-(?=[A-Za-z])", " ", part).split()
        for word in words or [""]:
            if not (match := re.fullmatch(r"([A-Za-z]+)\^?(-?[1-3])?", word)):
                return None
            unit = match[1] if match[1] in ("mPa", "mW") else _WORDS.get(match[1].lower(), match[1])
            factors.append(f"{unit}**{int(match[2] or 1) * (-1 if position else 1)}")
    return " * ".join(factors)
