"""What a refused value looks like, and so what happened to it. None of it quotes the value."""

import re

COMMON_PLACEHOLDERS = (
    *("NULL", "null", "Null", "\\N", "N/A", "n/a", "NA", "#N/A", "NaN", "nan", "None", "<NA>"),
    *("-", "--", "0000-00-00", "0000-00-00 00:00:00"),
)

_CAUSES = {
    r"[-+]?\d(?:[.,]\d+)?[Ee]\+\d+": (
        "it was saved in scientific notation, which loses digits. Export it again as text"
    ),
    r"(?i:null|none|nan|#?n/?a|\\N|-+|0000-00-00.*)": (
        "it marks a missing value. Name it with --missing, or in a plan's missing"
    ),
    r"#+|#[A-Z/0]+[!?]": "a spreadsheet saved an error in place of the value",
    r"=.*|'.*[^']": "it has a spreadsheet's = or ' in front. Export it as plain text",
    r"(?s:.*[\0-\x1f\x7f].*)": "it holds a tab, a line break or another control character",
    r"(?s:.*[\u200b-\u200f\u202a-\u202e\u2060\ufeff].*)": "it holds an invisible character",
    r"(?s:.*[\u0300-\u036f].*)": "an accent is a separate character. Normalise the file to NFC",
    r"(?s:.*\S[\u00a0\u2007\u202f]\S.*)": "it holds a no-break space",
    r"-?\d+[.,]0+": "it was saved as a decimal fraction. Export it again as text",
}
_CAUSES_BY_FORMAT = {
    "card": {r"\d{15}0+": "a spreadsheet may have zeroed its digits after the 15th"},
    "date": {r"\d{5}": "it may be a spreadsheet's day number. Export it again as a date"},
    "number": {r"-?\d+[.,]0+": ""},
}


def with_cause(reason: str, format_name: str, value: str) -> str:
    causes = _CAUSES | _CAUSES_BY_FORMAT.get(format_name, {})
    cause = next((cause for look, cause in causes.items() if re.fullmatch(look, value)), "")
    return f"{reason}; {cause}" if cause else reason
