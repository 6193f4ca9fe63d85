"""Prints lib/ranking/text/classes.txt from a folder with the Unicode Character Database 15.0.0.

    python scripts/text_classes.py /usr/share/unicode    # Debian 12's package unicode-data

Stored tokens depend on that table, so it is frozen: this script shows how it was derived, and is
never run on another version of Unicode.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path

VERSION = "15.0.0"

# "Common" and "Inherited" are the characters that several scripts share.
LIVING_SCRIPTS = """
Adlam Arabic Armenian Balinese Bamum Batak Bengali Bopomofo Canadian_Aboriginal Chakma Cham Cherokee
Common Cyrillic Devanagari Ethiopic Georgian Greek Gujarati Gurmukhi Han Hangul Hanifi_Rohingya
Hebrew Hiragana Inherited Javanese Kannada Katakana Kayah_Li Khmer Lao Latin Lepcha Limbu Lisu
Malayalam Mandaic Meetei_Mayek Miao Mongolian Myanmar New_Tai_Lue Newa Nko Nyiakeng_Puachue_Hmong
Ol_Chiki Oriya Osage Saurashtra Sinhala Sundanese Syloti_Nagri Syriac Tai_Le Tai_Tham Tai_Viet Tamil
Telugu Thaana Thai Tibetan Tifinagh Vai Wancho Yi
"""

# The classes of ffperm 1.0.
FIRST_CLASSES = """
0030-0039; 0061-007A; 0041-005A; 00DF-00F6 00F8-00FF; 00C0-00D6 00D8-00DE;
0101-0131/2 0135-0137/2 0138-013E/2 0142-0148/2 014B-0177/2 017A-017E/2 0199 01A1 01B0 01CE-01DC/2
0219-021B/2 0253-0254 0257-025B/2;
0100-0130/2 0134-0136/2 0139-013D/2 0141-0147/2 014A-0178/2 0179-017D/2 0181 0186 018A 018F-0190
0198 01A0 01AF 01CD-01DB/2 0218-021A/2;
1E01-1E95/2 1EA1-1EF9/2; 1E00-1E94/2 1E9E-1EF8/2;
0390 03AC-03CE; 0386 0388-038A 038C 038E-038F 0391-03A1 03A3-03AB; 0430-045F; 0400-042F;
048B-04BF/2 04C2-04CE/2 04CF-04F9/2; 048A-04C0/2 04C1-04CD/2 04D0-04F8/2;
3041-3096; 30A1-30FA 30FC; AC00-D7A3; 3005 4E00-9FA5; 3400-4DBF 9FA6-9FFC; 20000-2A6DD
"""

# Everyday alphabets that no property tells from the rare letters of their block: those of Arabic,
# of Persian and Urdu beyond it, of Hebrew, and of Georgian in both cases.
ALPHABETS = """
0621-063A 0641-064A; 0679 067E 0686 0688 0691 0698 06A9 06AF 06BA 06BE 06C1 06CC 06D2; 05D0-05EA;
10D0-10F0; 1C90-1CB0
"""

HEADER = f"""\
# The characters of the formats `text` and `email`; docs/specification-text.md explains the fields.
# Frozen. Derived by scripts/text_classes.py from the Unicode Character Database {VERSION},
# which is (c) Unicode, Inc., and used under its terms: https://www.unicode.org/terms_of_use.html
#
# kind; detail; code points  # the first of them"""

Codes = list[int]


def parse_classes(text: str) -> list[Codes]:
    return [
        [
            code
            for first, last, step in re.findall(r"(\w+)-?(\w*)/?(2?)", ranges)
            for code in range(int(first, 16), int(last or first, 16) + 1, int(step or 1))
        ]
        for ranges in text.split(";")
    ]


def spell(codes: Codes) -> str:
    words, start = [], 0
    while start < len(codes):
        step = 2 if codes[start + 1 : start + 3] == [codes[start] + 2, codes[start] + 4] else 1
        end = start
        while end + 1 < len(codes) and codes[end + 1] == codes[end] + step:
            end += 1
        last = f"-{codes[end]:04X}" + "/2" * (step == 2) if end > start else ""
        words.append(f"{codes[start]:04X}{last}")
        start = end + 1
    return " ".join(words)


def size(code: int) -> int:
    return len(chr(code).encode())


def group(codes: Iterable[int], key: Callable[[int], Hashable]) -> list[Codes]:
    groups = defaultdict(list)
    for code in sorted(codes):
        groups[key(code)].append(code)
    return list(groups.values())


def group_without_loners(codes: Iterable[int], *keys: Callable[[int], Hashable]) -> list[Codes]:
    """Groups by the first key, and regroups what is in groups of under three by the next."""
    groups = group(codes, keys[0])
    if len(keys) == 1:
        return groups
    loners = [code for members in groups if len(members) < 3 for code in members]
    return [g for g in groups if len(g) >= 3] + group_without_loners(loners, *keys[1:])


class Unicode:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        if f"Scripts-{VERSION}.txt" not in (folder / "Scripts.txt").read_text("utf-8"):
            sys.exit(f"{folder} does not hold Unicode {VERSION}")
        self.category = self.read("extracted/DerivedGeneralCategory.txt")
        self.name = self.read("extracted/DerivedName.txt")
        self.script = self.read("Scripts.txt")
        self.block = self.read("Blocks.txt")
        self.age = {code: float(age) for code, age in self.read("DerivedAge.txt").items()}
        self.syllabic = self.read("IndicSyllabicCategory.txt")
        self.jamo = self.read("HangulSyllableType.txt")
        self.leading = self.read("PropList.txt", only="Logical_Order_Exception")
        self.invisible = self.read("DerivedCoreProperties.txt", only="Default_Ignorable_Code_Point")
        self.quick_check = self.read("DerivedNormalizationProps.txt", 2, only="NFC_QC")
        self.nfkc_check = self.read("DerivedNormalizationProps.txt", 2, only="NFKC_QC")
        self.combining = {code: int(n) for code, n in self.read("UnicodeData.txt", 3).items()}
        self.upper, self.lower = (
            {code: int(to, 16) for code, to in self.read("UnicodeData.txt", field).items() if to}
            for field in (12, 13)
        )
        self.parts = {
            code: [int(part, 16) for part in parts.split()]
            for code, parts in self.read("UnicodeData.txt", 5).items()
            if parts and "<" not in parts and self.quick_check.get(code) != "N"
        }

    def read(self, file: str, field: int = 1, only: str | None = None) -> dict[int, str]:
        values = {}
        for line in (self.folder / file).read_text("utf-8").splitlines():
            fields = [text.strip() for text in line.partition("#")[0].split(";")]
            if fields[0] and only in (None, fields[1]):
                first, _, last = fields[0].partition("..")
                codes = range(int(first, 16), int(last or first, 16) + 1)
                values.update(dict.fromkeys(codes, fields[field]))
        return values

    def case(self, code: int) -> str:
        return {"Ll": "lower", "Lu": "upper", "Lt": "upper"}.get(self.category[code], "letter")

    def bases(self) -> dict[int, Codes]:
        """For each mark that composes, the characters c for which c and the mark are not NFC."""
        bases = defaultdict(set)
        for base, mark in self.parts.values():
            bases[mark].add(base)
        for mark, codes in bases.items():
            direct = set(codes)
            for code in self.parts:
                # NFC moves the mark in front of those of c's own marks that have a higher class.
                base = code
                while base in self.parts and (
                    self.combining[self.parts[base][1]] > self.combining[mark] > 0
                ):
                    base = self.parts[base][0]
                if base in direct:
                    codes.add(code)
        return {mark: sorted(codes) for mark, codes in sorted(bases.items())}


def kind_of(ucd: Unicode, code: int) -> str | None:
    category = ucd.category[code]
    if ucd.quick_check.get(code) == "N" or (code in ucd.jamo and 0x1100 <= code <= 0x11C2):
        return "decomposed"
    if category[0] == "Z" or chr(code) in "\t\n\v\f\r\x85" or (category == "Cf" and code < 0x10000):
        return "space"
    if category[0] in "PS" or (category == "Lm" and ucd.script[code] == "Common"):
        return "symbol"
    if ucd.script.get(code, "?") not in LIVING_SCRIPTS.split() or code in ucd.jamo:
        return None
    if category[0] == "L" and code in ucd.invisible:
        return "space"
    return {"L": "letter", "N": "number", "M": "mark"}.get(category[0])


def stand_in(ucd: Unicode, code: int) -> int:
    """The ASCII character that a separator is another spelling of, or 0."""
    if 0x20 <= code < 0x7F:
        return code
    quotes = dict.fromkeys("‘’ʻʼ", "'") | dict.fromkeys("“”„", '"')
    return ord(quotes.get(chr(code)) or {"Zs": " ", "Pd": "-"}.get(ucd.category[code], "\0"))


def adopt_loners(ucd: Unicode, classes: list[Codes]) -> list[Codes]:
    """A character alone in its class would pass in clear, so it joins the most alike class."""
    kept = [codes for codes in classes if len(codes) > 1]
    for (code,) in (codes for codes in classes if len(codes) == 1):
        peers = [c for c in kept if (ucd.case(c[0]), size(c[0])) == (ucd.case(code), size(code))]
        alike = min(
            peers, key=lambda c: [of[c[0]] != of[code] for of in (ucd.script, ucd.category)]
        )
        alike[:] = sorted([*alike, code])
    return kept


def letter_classes(ucd: Unicode, letters: Codes) -> list[Codes]:
    alphabet = {code: i for i, codes in enumerate(parse_classes(ALPHABETS)) for code in codes}

    def script(code: int) -> Hashable:
        return ucd.script[code], ucd.case(code), size(code)

    def role(code: int) -> Hashable:
        if code in alphabet:
            return alphabet[code]
        part = ucd.syllabic.get(code), code in ucd.leading, ucd.category[code] == "Lm"
        # What a script gained after Unicode 3.0 is mostly rare, as are compatibility characters.
        return script(code), ucd.block[code], part, ucd.age[code] > 3, code in ucd.nfkc_check

    return adopt_loners(ucd, group_without_loners(letters, role, script))


def number_classes(ucd: Unicode, numbers: Codes) -> list[Codes]:
    digits = [code for code in numbers if ucd.category[code] == "Nd"]
    others = [code for code in numbers if ucd.category[code] != "Nd"]
    by_block = group(others, lambda code: (ucd.block[code], ucd.category[code], size(code)))
    return [digits[i : i + 10] for i in range(0, len(digits), 10)] + adopt_loners(ucd, by_block)


def mark_lines(ucd: Unicode, marks: Codes, bases: dict[int, Codes]) -> list[tuple[str, int, Codes]]:
    def may_change(code: int) -> bool:
        after_marks = all(ucd.category[base][0] == "M" for base in bases.get(code, ()))
        return (
            ucd.script[code] not in ("Common", "Inherited")
            and code not in ucd.invisible
            and "LENGTH MARK" not in ucd.name[code]
            and (code not in bases or (after_marks and ucd.combining[code] == 0))
        )

    def role(code: int) -> Hashable:
        part = ucd.syllabic.get(code), ucd.combining[code], ucd.age[code] > 3
        return ucd.script[code], ucd.block[code], size(code), part

    signs = [codes for codes in group(filter(may_change, marks), role) if len(codes) > 1]
    fixed = group(set(marks).difference(*signs), ucd.combining.get)
    kinds = ["vowel" if bases.keys() & codes else "sign" for codes in signs] + ["mark"] * len(fixed)
    return [(k, ucd.combining[c[0]], c) for k, c in zip(kinds, signs + fixed, strict=True)]


def caseless_lines(ucd: Unicode, classes: list[Codes], first: set[int]) -> list[tuple[str, Codes]]:
    class_of = {c: codes[0] for codes in classes for c in codes if ucd.case(c) != "letter"}
    capital = {
        code: upper
        for code in class_of
        if (upper := ucd.upper.get(code)) in class_of
        and ucd.lower.get(upper) == code
        and (ucd.category[code], ucd.category[upper], size(code)) == ("Ll", "Lu", size(upper))
    }
    lines = []
    for codes in group_without_loners(capital, class_of.get, size):
        lines += [("pairs", codes), ("capitals", [capital[code] for code in codes])]
    unpaired = group_without_loners(
        class_of.keys() - capital.keys() - set(capital.values()),
        lambda c: (ucd.script[c], ucd.case(c), size(c), c in first or class_of[c]),
        lambda c: (ucd.script[c], ucd.case(c), size(c)),
        size,
    )
    return lines + [("unpaired", codes) for codes in unpaired]


def main(folder: Path) -> None:
    ucd = Unicode(folder)

    def line(kind: str, detail: object, codes: Codes) -> None:
        name = ucd.name.get(codes[0], "control").replace("-*", "").lower()
        print(f"{kind}; {detail}; {spell(codes)}  # {name}")

    first_classes = parse_classes(FIRST_CLASSES)
    first = {code for codes in first_classes for code in codes}
    of_kind = defaultdict(list)
    for code in sorted(ucd.age.keys() - first):
        of_kind[kind_of(ucd, code)].append(code)
    added = letter_classes(ucd, of_kind["letter"]) + number_classes(ucd, of_kind["number"])
    classes = first_classes + sorted(added)
    bases = ucd.bases()

    print(HEADER)
    for codes in classes:
        line("letter" if ucd.case(codes[0]) == "letter" else "cased", "", codes)
    for kind, combining, codes in mark_lines(ucd, of_kind["mark"], bases):
        line(kind, combining, codes)
    for kind in ("space", "symbol"):
        for codes in group(of_kind[kind], lambda code: stand_in(ucd, code)):
            ascii_code = stand_in(ucd, codes[0])
            line(kind, f"{ascii_code:04X}" if ascii_code else "", codes)
    line("decomposed", "", of_kind["decomposed"])
    for kind, codes in caseless_lines(ucd, classes, first):
        line(kind, "", codes)
    for mark, codes in bases.items():
        if mark in of_kind["mark"]:
            line("bases", f"{mark:04X}", codes)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
