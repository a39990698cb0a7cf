"""What the words of a column's name mean: a quantity, and the qualifiers around it."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ..quantities import QUANTITIES


class Standing(IntEnum):
    """How surely a column is the air's quantity."""

    OTHER = 0
    """It is something else: the soil's temperature, or a standard deviation."""
    WEAK = 1
    """Worth suggesting if there is nothing better, as a daily maximum is."""
    TERSE = 2
    """It has an unknown word and a mere letter, as in "Hall T". A sure column is preferred."""
    DOUBTFUL = 3
    """It has a word that is not known here."""
    SURE = 4


class Name(NamedTuple):
    quantities: tuple[str, ...]
    """Those that it names, the likeliest first."""
    key: str
    """The words that name them, joined."""
    unknown: tuple[str, ...]
    tags: frozenset[str]
    """What tells one sensor from another: places, heights and numbers."""
    limit: Standing
    says_air: bool
    """Or, of a pressure, that it is the station's."""


# Written in lower case, without accents, punctuation, digits or the neutral words.
_COMMON_NAMES = {
    "T": "temp temperature tdb db dbt drybulb drybulbtemp drybulbtemperature tdry tdrybulb ta "
    "tair airtemp airtemperature airt tamb oat temperatur lufttemperatur temperatura",
    "T_dp": "dewpoint dewpt dew dewp dp dpt td tdew tdewpoint dewtemp dewpointtemp "
    "dewpointtemperature frostpoint taupunkt pointderosee",
    "T_wb": "wetbulb wb wbt tw twet twetbulb wetbulbtemp wetbulbtemperature",
    "RH": "relativehumidity relhumidity relhum humidity hum humid phi humidityrelative feuchte "
    "relfeuchte relativefeuchte luftfeuchte luftfeuchtigkeit relativeluftfeuchtigkeit "
    "relativeluftfeuchte rf humidite humiditerelative humedad humedadrelativa",
    "p": "pressure press pres baro barometer bp patm pamb pabs pair pbaro airpressure qfe "
    "druck luftdruck pression presion",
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
# New names go here: they give way to a familiar one, so a file that read before reads the same.
_RARER_NAMES = {
    "T": "tmp drybul atmp tt tg tttu tre celsius fahrenheit temperatuur bulboseco "
    "lampotila 温度 気温 气温 температура",
    "T_dp": "dwpt dwp dewpoi tde frost taupunkttemperatur puntoderocio pontodeorvalho "
    "dauwpunt 露点 露点温度 точкаросы",
    "T_wb": "wetbul wetb wet",
    "RH": "relh rhum rltvhum humi hr relluftfeuchte relluftfeuchtigkeit rftu ure ug "
    "umidade umidaderelativa umidita umiditarelativa relatievevochtigheid "
    "relativluftfuktighet 湿度 相対湿度 相对湿度 влажность",
    "p": "prs barom bar pa ps sp pp pg psfc psurf pstat prestas surfacepressure "
    "atmpressure atmpress atmpres uberdruck pressao pressione luchtdruk lufttryck "
    "気圧 气压 現地気圧 давление",
    "W": "mixratio mixr watermixingratio watervapormixingratio watervapourmixingratio "
    "humiditymixingratio",
    "p_w": "vappres vappr dampfdruck",
    "q": "spechum qair qv",
    "absolute_humidity": "abshumidity abshum",
}
_COMMON_NEUTRAL = frozenset(
    "air ambient amb mean avg average measured meas station barometric atmospheric atmospherique "
    "atmosferica total gauge gage ch channel sensor probe of".split()
)
_NEUTRAL = _COMMON_NEUTRAL | frozenset(
    "ave averaged smp sample inst instant instantaneous current observed obs value reading hourly "
    "daily monthly timestep horaria stn sta estacao level nivel atmos set at the above agl height "
    "time observation environment merra screen single do da ao ar del aire".split()
)
_COMMON_WORDS = _COMMON_NEUTRAL | frozenset("out outdoor outside in indoor inside room".split())
_SPELT_OUT = re.compile(r"dew|frost|wet|\b(temp(erat\w*)?|rh|humidity|press(ure)?)\b|^[tp]\b")
_PLACES = {
    **dict.fromkeys("out outdoor outside site exterior external ext aussen".split(), "outside"),
    **dict.fromkeys("in indoor inside room interior innen".split(), "inside"),
}
_EXTREMES = frozenset("max maximum maxima min minimum minima hi high highest lo low lowest".split())
_OTHER_THINGS = frozenset(
    # Not the air
    "soil ground grass water sea ocean road snow ice leaf canopy sky surface skin wall globe gas "
    "panel ptemp logger battery batt cpu board pcb chip cell module enclosure cabinet body case "
    # Not the quantity
    "apparent feels chill index radiant operative potential pot virtual equivalent sonic "
    "saturation saturated sat vapour vapor deficit depression msl slp mslp qnh qff altimeter "
    "reduced differential diff delta drop precipitation rain "
    # Not a reading
    "std stdev sd dev deviation variance var flag flags qc quality count samples num uncertainty "
    "uncert err error tendency trend change rate departure alarm limit setpoint target offset "
    "unit units source status".split()
)
# A symbol is a name only on its own, as a last T, or one of these first: P_line, but not Line_s.
_LEADING_SYMBOLS = frozenset(("t", "p", "ta", "td", "pa"))
# These have other common meanings: static, saturation or partial pressure, globe temperature.
_OVERLOADED = frozenset(("sp", "ps", "pp", "pg", "tg", "ug"))
_SPECIFIC_FIRST = (
    "T_dp",
    "T_wb",
    *(name for name in QUANTITIES if name not in ("T", "p")),
    "T",
    "p",
)
_SYMBOLS = str.maketrans({"Δ": " delta ", "∆": " delta ", "σ": " std ", "ρ": "rho", "φ": "phi"})
_HEIGHT = re.compile(r"(\d+(?:\.\d+)?)[ _-]?(cm|ft|m)(?:et(?:er|re)s?)?(?![a-z])", re.IGNORECASE)
_SAYS_NOTHING = re.compile(
    r"(?i)\d+[ _-]?min(ute)?s?(?![a-z])|(near.)?surface(?=.air)|(wrt|over).(liquid.)?water|"
    r"(?<=\d)s0$|(?<=set_\d)d"  # The endings of MeteoSwiss and of Synoptic.
)
_OTHER_GAS = re.compile(r"(?i)(co2|ch4|n2o|o3)(?=[ _]?(dry|mole|mixing))")


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_SYMBOLS).replace("ß", "ss"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _key(text: str) -> str:
    return "".join(word for word in re.findall(r"[a-z]+", text.lower()) if word not in _NEUTRAL)


_NAMES = {name: quantity for quantity, names in _COMMON_NAMES.items() for name in names.split()}
for _quantity in reversed([*QUANTITIES.values()]):
    for _text in (_quantity.name, _quantity.description):
        _NAMES[_key(_text.replace(" in ", " "))] = _quantity.name
_COMMON_KEYS = frozenset(_NAMES)
_NAMES = {name: q for q, names in _RARER_NAMES.items() for name in names.split()} | _NAMES
_LEXICON = frozenset((*_NAMES, *_NEUTRAL, *_PLACES, *_EXTREMES, *_OTHER_THINGS))
_PARTS = frozenset(word for word in _LEXICON if len(word) > 2) | {"rh", "in", "hi", "lo", "t", "p"}


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...]:
    """The known words that make up one such as "tempmax"; none if there are none."""
    if word in _PARTS:
        return (word,)
    for cut in range(min(len(word) - 1, 25), 0, -1):
        if word[:cut] in _PARTS and (rest := _parts(word[cut:])) and rest[0] not in ("t", "p"):
            return (word[:cut], *rest)
    return ()


def _known(word: str) -> tuple[str, ...]:
    return (word,) if word in _LEXICON else _parts(word)


def _words(text: str) -> list[str]:
    words: list[str] = []
    for run in re.findall(r"[A-Za-z]+", text) or re.findall(r"[^\W\d_]+", text):
        humps = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", run).split()
        split = [part for hump in map(str.lower, humps) for part in _known(hump) or [hump]]
        in_one = run.lower() in _LEXICON or not _LEXICON.issuperset(split)
        words += (in_one and _known(run.lower())) or split
    return words


@lru_cache(maxsize=4096)
def read_name(text: str) -> Name | None:
    """None if it names no quantity."""
    text = _SAYS_NOTHING.sub(
        " ", _OTHER_GAS.sub("gas ", re.sub("(?i)h2o", " water ", _plain(text)))
    )
    tags = {f"{float(size):g} {unit.lower()}" for size, unit in _HEIGHT.findall(text)}
    text = _HEIGHT.sub(" ", text)
    every = _words(text)
    tags |= {_PLACES[word] for word in every if word in _PLACES}
    tags |= {"-".join(numbers)} if (numbers := re.findall(r"\d+", text)) else set()
    names, rest = _find_names([w for w in every if w not in _NEUTRAL and w not in _PLACES])
    if not names:
        return None
    quantities = {_NAMES[name] for name in names}
    if quantities & {"T_dp", "T_wb"}:
        quantities.discard("T")  # As in "temperature of the dew point".
    limit = Standing.SURE if len(quantities) == 1 else Standing.DOUBTFUL
    if _OTHER_THINGS.intersection(rest) or (quantities == {"p"} and {"rel", "relative"} & {*rest}):
        limit = Standing.OTHER
    elif _EXTREMES.intersection(rest) or _OVERLOADED.intersection(names):
        limit = Standing.WEAK
    elif names == ["t"] and rest and every[0] == rest[0]:
        limit = Standing.TERSE
    unknown = tuple(word for word in rest if word not in ("abs", "absolute"))
    says_air = bool(re.search(r"air|amb|dry|luft|^ta$|station|stn", "".join(every)))
    ordered = tuple(sorted(quantities, key=_SPECIFIC_FIRST.index))
    return Name(ordered, " ".join(names), unknown, frozenset(tags), limit, says_air)


def is_common(text: str) -> bool:
    """Whether it is a common name with no more than common words."""
    words = re.findall(r"[a-z]+", _plain(text).lower())
    key = "".join(word for word in words if word not in _COMMON_WORDS)
    return not _COMMON_KEYS.isdisjoint((key, re.sub("abs(olute)?", "", key)))


def is_spelt_out(text: str) -> bool:
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _plain(text)).lower())
    return bool(_SPELT_OUT.search(" ".join(words)))


def _find_names(words: list[str]) -> tuple[list[str], list[str]]:
    """The longest runs of words that are names, and the words left over."""
    names: list[str] = []
    rest, start = [], 0
    alone = len([word for word in words if word not in _EXTREMES | {"abs", "absolute"}])
    while start < len(words):
        for end in range(min(len(words), start + 5), start, -1):
            key = "".join(words[start:end])
            leads = start == 0 and key in _LEADING_SYMBOLS
            is_word = len(key) > 2 or key == "rh" or not key.isascii()
            leads |= key == "t" and end == len(words) and not names
            if key in _NAMES and (is_word or leads or end - start >= alone):
                names.append(key)
                start = end
                break
        else:
            rest.append(words[start])
            start += 1
    return names, rest
