"""Lengths of time that are kept in their own unit, such as a shelf life or a week's hours."""

import re
from itertools import pairwise

from fpr_xl.model.fields import WEEKS, Field
from fpr_xl.tables.words.text import Words, words_of
from fpr_xl.tables.words.vocabulary import unit_words as known

# By a field's unit: what it counts, and what that is per.
_OWN = {
    "calendar days": ("day", ""),
    "weeks": ("week", ""),
    "hours / week": ("hour", "week"),
    "hours / day": ("hour", "day"),
    "hours / shift": ("hour", "shift"),
    "days / week": ("day", "week"),
    "per hour": ("", "hour"),
}
_SCALES = ({"day": 1, "week": 7, "month": 365 / 12, "year": 365}, {"hour": 1, "minute": 1 / 60})
_WITH_A_UNIT = re.compile(r"\s*([\d.,]+) ?([^\W\d_]+)\.?\s*")


def is_a_duration(field: Field) -> bool:
    return field.unit in _OWN and field.kind is not WEEKS


def duration_factor(field: Field, words: Words) -> float | None:
    """What brings a figure in this unit to the field's own. None if nothing does."""
    (counted, per), factor = _OWN[field.unit], 1.0
    for before, word in pairwise(("", *words)):
        word = known.SHORT_PERIODS.get(word, word) if word != "a" else word
        if word not in known.PERIODS:
            continue
        period = known.PERIOD_OF.get(word, "")
        if before == "per" or word in known.PERIOD_ADVERBS or not counted:
            if period != per:
                return None
        elif scale := next((s for s in _SCALES if s.keys() >= {period, counted}), None):
            factor = scale[period] / scale[counted]
        else:
            return None
    return factor


def names_a_span(words: Words) -> bool:
    """Whether a unit is days, weeks or months, as against units."""
    periods = (known.PERIOD_OF.get(known.SHORT_PERIODS.get(word, word)) for word in words)
    return "per" not in words and any(period in ("day", "week", "month") for period in periods)


def split_unit(text: str) -> tuple[str, Words] | None:
    """The figure and the unit of a text such as "6 weeks"."""
    if (both := _WITH_A_UNIT.fullmatch(text)) and (words := words_of(both[2])):
        is_of_time = known.SHORT_PERIODS.get(words[0], words[0]) in known.PERIOD_OF
        return (both[1], words) if is_of_time else None
    return None
