"""Texts that stand for no value."""

import re

_WORDS = r"""
    null|\(null\)|nil|none|nan|nat|<na>|\#?n[/.]?a\.?|\\N|n[/.]d\.?|k\.\ ?a\.|unk|unknown|undefined
    |missing|blank|\(blank\)|empty|refused|tbd|not\ (?:available|applicable|known|stated|provided)
    |unbekannt|keine\ angabe|inconnue?|desconocido|desconhecido|sconosciuto|onbekend|неизвестно|不明
    |[-+]?inf(?:inity)?|\#(?:value!|div/0!|ref!|num!|null!|name\?)|[\W_]{1,4}
"""
# The dates that databases write for "never" and "not known".
_DATES = r"""
    (?:0000-00-00|0001-01-01|1753-01-01|(?:9999|2999|4712)-(?:12-31|01-01|09-09)
      |(?:31[./]12|12/31)[./]9999|00[./]00[./]0000|0?1[./]0?1[./]0001)
    (?:[ T](?:00:00|23:59)[\d:.]*(?:Z|[-+]00:?(?:00)?)?)?
"""
_PLACEHOLDER = re.compile(f"{_WORDS}|{_DATES}", re.IGNORECASE | re.VERBOSE)
# The others may be a surname or an answer, where text is expected.
_EVEN_IN_TEXT = re.compile(r"NULL|null|\\N|#?N/A|n/a|NA|NaN|nan|<NA>|[\W_]+")


def is_placeholder(text: str) -> bool:
    return _PLACEHOLDER.fullmatch(text) is not None


def is_placeholder_in_text(text: str) -> bool:
    """Requires that it is a placeholder."""
    return _EVEN_IN_TEXT.fullmatch(text) is not None
