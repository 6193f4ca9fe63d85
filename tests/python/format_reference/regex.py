"""`regex`, and positions in a finite language."""

import functools
import itertools

from .ranking import Ranked, digest


# A language is a frozenset of products, and a product a tuple of the characters for each place.
@functools.cache
def _residuals(language):
    """The pairs (c, L/c) in order, without the empty ones."""
    starts = sorted({c for product in language if product for c in product[0]})
    return [(c, frozenset(p[1:] for p in language if c in p[0])) for c in starts]


@functools.cache
def _size(language):
    return 1 if () in language else sum(_size(rest) for _, rest in _residuals(language))


@functools.cache
def language_digest(language):
    pairs = [(ord(c), language_digest(rest)) for c, rest in _residuals(language)]
    message = b""
    for (_, rest), run in itertools.groupby(enumerate(pairs), lambda p: (p[1][0] - p[0], p[1][1])):
        codes = [code for _, (code, _) in run]
        message += codes[0].to_bytes(4, "big") + codes[-1].to_bytes(4, "big") + rest
    return digest(message)


def position(value, whole):
    rank, language = 0, whole
    for character in value:
        rank += sum(_size(rest) for c, rest in _residuals(language) if c < character)
        language = dict(_residuals(language))[character]

    def unrank(left):
        text, language = "", whole
        while () not in language:
            for character, rest in _residuals(language):
                if left < _size(rest):
                    text, language = text + character, rest
                    break
                left -= _size(rest)
        return text

    return Ranked(_size(whole), rank, unrank)


def read(value, matches):
    language = frozenset(tuple(product) for product in matches if len(product) == len(value))
    return position(value, language)._replace(visible=language_digest(language))
