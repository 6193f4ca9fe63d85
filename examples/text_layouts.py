"""How many values does their `text` token single out, for someone who has the list of values?

A token keeps each character's class, and every separator. That is its layout, and reading it takes
no secret. This needs the package faker.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from faker import Faker

import ffperm

COUNT = 1000
TABLE = Path(__file__).parents[1] / "lib/ranking/text/classes.txt"
COLUMNS = [
    ("English names", "en_US", "name", "text"),
    ("German names", "de_DE", "name", "text"),
    ("Czech names", "cs_CZ", "name", "text"),
    ("Thai names", "th_TH", "name", "text"),
    ("US postal addresses", "en_US", "address", "text"),
    ("company e-mail addresses", "en_US", "company_email", "email"),
    ("company e-mail addresses", "en_US", "company_email", "email:hide_domain"),
]


def read_classes() -> dict[int, int]:
    """Maps the code of each character that is encrypted to the first of its class."""
    first_of = {}
    for line in TABLE.read_text("utf-8").splitlines():
        if line.startswith(("cased;", "letter;", "sign;", "vowel;")):
            ranges = re.findall(r"(\w+)-?(\w*)/?(2?)", line.partition("#")[0].split(";")[2])
            for first, last, step in ranges:
                codes = range(int(first, 16), int(last or first, 16) + 1, int(step or 1))
                first_of |= dict.fromkeys(codes, int(ranges[0][0], 16))
    return first_of


def different_values(locale: str, method: str) -> list[str]:
    fake, values = Faker(locale), set()
    fake.seed_instance(1)
    while len(values) < COUNT:
        values.add(unicodedata.normalize("NFC", getattr(fake, method)()))
    return sorted(values)


def share_singled_out(values: list[str], tokens: list[str], seen: Callable[[str], object]) -> float:
    """The share of tokens for which just one of the values looks the same."""
    candidates = Counter(map(seen, values))
    return sum(candidates[seen(token)] == 1 for token in tokens) / len(tokens)


def layout_of(text: str, spec: str) -> str:
    """What a value and its token have in common. Under `email`, that includes the domain's end."""
    end = len(text) if spec == "text" else text.rindex("@" if spec == "email" else ".")
    return text[:end].translate(CLASSES) + text[end:]


CLASSES = read_classes()
secret = ffperm.generate_secret()
print("| Column | Spec | Singled out by its pattern | By the length alone |\n|---|---|--:|--:|")
for title, locale, method, spec in COLUMNS:
    values = different_values(locale, method)
    tokens = ffperm.Cipher(secret, spec).encrypt(values)
    by_layout = share_singled_out(values, tokens, partial(layout_of, spec=spec))
    by_length = share_singled_out(values, tokens, len)
    print(f"| {title} | `{spec}` | {by_layout:.1%} | {by_length:.1%} |")
