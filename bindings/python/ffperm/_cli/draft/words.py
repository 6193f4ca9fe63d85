"""Reading the name of a column or a table as words."""

import re
import unicodedata
from functools import cached_property, lru_cache

_WORD = re.compile(r"[A-Z]+s\b|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[^\W\dA-Za-z_]+|#")
_PLAIN_LETTERS = str.maketrans({"ß": "ss", "ø": "o", "ł": "l", "ı": "i", "º": "o", "°": "o"})


def _without_accents(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text.translate(_PLAIN_LETTERS))
    return unicodedata.normalize("NFKC", re.sub("[\u0300-\u036f]", "", decomposed))


@lru_cache(2**12)
def words_of(name: str) -> tuple[str, ...]:
    """In lower case and without accents: "PrénomClient_2" is prenom, client and 2."""
    return tuple(word.lower() for word in _WORD.findall(_without_accents(name)))


def singular(word: str) -> str:
    """A stem that an English noun shares with its plural. It need not be a word."""
    return re.sub(r"(?<=..)(?:ie|y|e)$", "", re.sub(r"(?<=..[^s])s$", "", word))


class Vocabulary:
    """Made from entries with spaces between. In one, * is any letters, and _ a gap or none."""

    def __init__(self, entries: str) -> None:
        self._entries = entries.split()

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        patterns = (
            _without_accents(entry).replace("*", r"\w*").replace("_", " ?")
            for entry in sorted(self._entries, key=len, reverse=True)
        )
        return re.compile(rf"(?<!\S)(?:{'|'.join(patterns)})(?!\S)")

    def last_end(self, name: str) -> int:
        """Where in the name's words the last entry ends, or 0 if there is none."""
        found = self._pattern.finditer(" ".join(words_of(name)))
        return max((each.end() for each in found), default=0)

    def is_in(self, name: str) -> bool:
        return self.last_end(name) > 0

    def is_all_of(self, name: str) -> bool:
        return self._pattern.fullmatch(" ".join(words_of(name))) is not None
