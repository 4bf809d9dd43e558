"""Products in words fit to be heard."""

from formatter.wording.composer import compose
from formatter.wording.localize import speakable
from formatter.wording.refused_words import refused_word_problem, without_refused_words
from formatter.wording.request import Audience, EventInForce, Script, WordingRequest, ZoneStatement
from formatter.wording.short_form import short_form
from formatter.wording.storm_position import storm_centre
from formatter.wording.summary import compose_summary, narrowing_notice
from formatter.wording.word_list import word_problem

Brief = WordingRequest  # its earlier name, which other programs may use

__all__ = [
    "Audience",
    "Brief",
    "EventInForce",
    "Script",
    "WordingRequest",
    "ZoneStatement",
    "compose",
    "compose_summary",
    "narrowing_notice",
    "refused_word_problem",
    "short_form",
    "speakable",
    "storm_centre",
    "without_refused_words",
    "word_problem",
]
