"""Recognises the quantity and the unit in a column's header."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ..quantities import QUANTITIES
from ..units.conversion import scale_and_offset
from ..units.spellings import is_gauge, without_gauge
from .numbers import FULL_WIDTH

# Names are compared in lower case, without accents, punctuation, digits or the neutral words.
_COMMON_NAMES = {
    "T": "temp temperature tdb db dbt drybulb drybulbtemp drybulbtemperature tdry tdrybulb ta "
    "tair airtemp airtemperature airt tamb oat temperatur lufttemperatur temperatura",
    "T_dp": "dewpoint dewpt dew dewp dp dpt td tdew tdewpoint dewtemp dewpointtemp "
    "dewpointtemperature frostpoint taupunkt pointderosee",
    "T_wb": "wetbulb wb wbt tw twet twetbulb wetbulbtemp wetbulbtemperature",
    "RH": "relativehumidity relhumidity relhum humidity hum humid phi humidityrelative feuchte "
    "relfeuchte relativefeuchte luftfeuchte luftfeuchtigkeit relativeluftfeuchtigkeit "
    "relativeluftfeuchte rf humidite humiditerelative humedad humedadrelativa",
    "p": "pressure press pres baro barometer bp patm pamb pabs pair pbaro airpressure qfe druck "
    "luftdruck pression presion",
    "W": "humidityratio humratio humrat mixingratio moisturecontent omega",
    "x_w": "molefraction watermolefraction psiw",
    "p_w": "vapourpressure vaporpressure watervapourpressure watervaporpressure pv",
    "q": "specifichumidity",
    "h": "specificenthalpy",
    "s": "specificentropy",
    "v": "specificvolume",
    "rho": "dichte",
    "cp": "specificheat heatcapacity",
    "viscosity": "mu",
    "conductivity": "k",
    "speed_of_sound": "soundspeed",
}
_NEUTRAL = frozenset(
    "air ambient amb outdoor outside indoor inside room mean avg average measured meas station "
    "barometric atmospheric atmospherique atmosferica total gauge gage ch channel sensor probe "
    "in out of".split()
)
# A header with one of these and other words might be the quantity, or might be a battery's.
_HINTS = (
    ("T_dp", r"dew|frost"),
    ("T_wb", r"wet"),
    ("", r"vapou?r|saturat|setpoint"),
    ("T", r"\btemp(erat\w*)?\b|^t\b"),
    ("RH", r"\brh\b|\bhumidity\b"),
    ("p", r"\bpress(ure)?\b|^p\b|\b(slp|mslp|qnh)\b"),
)
_SERIAL_NUMBER = re.compile(r"\([^()]*S/N[^()]*\)|,? c:\d+", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_LONGEST = 200


class Header(NamedTuple):
    quantity: str
    unit: str
    """Empty if there is none that suits the quantity."""
    certain: bool


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+", letters.lower())


def _key(text: str) -> str:
    words = [word for word in _words(text) if word not in _NEUTRAL]
    if "".join(words) in _NAMES:
        return "".join(words)
    return "".join(word for word in words if word not in ("abs", "absolute"))


_NAMES = {name: quantity for quantity, names in _COMMON_NAMES.items() for name in names.split()}
for _quantity in reversed(list(QUANTITIES.values())):
    for _text in (_quantity.name, _quantity.description):
        _NAMES["".join(word for word in _words(_text) if word not in _NEUTRAL)] = _quantity.name


def _readings(header: str) -> list[tuple[str, str]]:
    """Every way to take the header as a name and a unit, the most explicit first."""
    readings = [
        (header[: m.start()] + " " + header[m.end() :], m[1]) for m in _BRACKETS.finditer(header)
    ]
    cuts = re.finditer(r"[\s,;_/:.-]+|(?=[%°℃℉*])|(?<=[a-z]{2})(?=[A-Z])", header)
    readings += [(header[: cut.start()], header[cut.end() :]) for cut in cuts]
    if header.startswith("%"):
        readings.append((header[1:], "%"))
    return readings


def suits(unit: str, quantity: str) -> bool:
    gauge = quantity == "p" and is_gauge(unit)
    return bool(scale_and_offset(without_gauge(unit) if gauge else unit.strip(), quantity))


def unit_of(header: str, quantity: str) -> str:
    """The unit in a header that is known to be of this quantity, or nothing."""
    readings = _readings(_SERIAL_NUMBER.sub("", header[:_LONGEST].translate(FULL_WIDTH)).strip())
    return next((unit.strip() for _, unit in readings if suits(unit, quantity)), "")


def says_gauge(header: str, unit: str) -> bool:
    return is_gauge(unit) or bool({"gauge", "gage"} & set(_words(header)))


@lru_cache(maxsize=4096)
def recognise(header: str) -> Header | None:
    text = _SERIAL_NUMBER.sub("", header.translate(FULL_WIDTH)).strip().strip('"').strip()
    if len(text) > _LONGEST or not _words(text):
        return None

    # A whole name comes first, so that T_dp is not T in some unit.
    whole = _NAMES.get(_key(text)) if not re.search(r"[%(\[{]", text) else None
    for name, unit in () if whole else _readings(text):
        quantity = _NAMES.get(_key(name))
        if quantity and unit and suits(unit, quantity):
            return Header(quantity, unit.strip(), True)
    bare = _key(_BRACKETS.sub(" ", text))
    quantity = whole or _NAMES.get(bare)
    if quantity and not unit_of(text, quantity):
        # A lone letter with no unit of that quantity is likelier hours, volts or watts.
        plausible = len(bare) > 2 or bare == "rh" or (whole is not None and bare in ("t", "p"))
        return Header(quantity, "", True) if plausible else None
    words = " ".join(_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
    quantity = quantity or next((q for q, hint in _HINTS if re.search(hint, words)), "")
    unit = unit_of(text, quantity) if quantity else ""
    return Header(quantity, unit, bool(whole)) if unit else None
