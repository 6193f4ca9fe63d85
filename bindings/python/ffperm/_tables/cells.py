"""Cells of text as people save them: blank, padded, or damaged by a spreadsheet."""

import re
import unicodedata
from functools import cache

from .._errors import Error
from .conversion import Conversion
from .messages import tell

_SCIENTIFIC = r"[-+]?\d(?:[.,]\d+)?[Ee]\+\d+"
_ROUNDED = "it was saved in scientific notation, which loses digits. Export it again as text"

# What a refused value looks like, and so what happened to it. None of it quotes the value.
_CAUSES = {
    _SCIENTIFIC: _ROUNDED,
    r"-?\d+[.,]0+": "it was saved as a decimal fraction. Export it again as text",
    r"#+|#(?:N/A|[A-Z/0]+[!?])": "a spreadsheet saved an error in place of the value",
    r"(?i:null|none|nan|n/?a|\\N|-+)": "it marks a missing value. Leave such cells empty",
    r"=.*|'.*[^']": "it has a spreadsheet's = or ' in front. Export it as plain text",
    r"(?s:.*[\0-\x1f\x7f].*)": "it holds a tab, a line break or another control character",
    r"(?s:.*[\u200b-\u200f\u202a-\u202e\u2060\ufeff].*)": "it holds an invisible character",
    r"(?s:.*[\u0300-\u036f].*)": "an accent is a separate character. Normalise the file to NFC",
    r"(?s:.*\S[\u00a0\u2007\u202f]\S.*)": "it holds a no-break space",
}
_CAUSES_BY_FORMAT = {
    "card": {r"\d{15}0+": "a spreadsheet may have zeroed its digits after the 15th"},
    "date": {
        r"\d{5}": "it may be a spreadsheet's day number. Export it again as a date",
        r"\d\d?[-./]\d\d?[-./]\d{4}": "the spec must state its layout, as in ,layout=%d/%m/%Y",
    },
}


def _explained(error: Error, conversion: Conversion, cell: str, value: str) -> Error:
    causes = _CAUSES | _CAUSES_BY_FORMAT.get(conversion.spec.partition(":")[0], {})
    cause = next((cause for look, cause in causes.items() if re.fullmatch(look, value)), None)
    position = None if error.position is None else cell.index(value) + error.position
    return Error(f"{error.reason}; {cause}" if cause else error.reason, error.index, position)


def _value_in(cell: str, conversion: Conversion) -> str:
    """Spaces around a value are not part of it, unless the user's own format takes them."""
    bare = cell.strip()
    return cell if bare != cell and conversion.accepts(cell) else bare


@cache
def _warn_of_lookalikes() -> None:
    tell(
        "a tweak holds a no-break space or a separate accent. It is used as it is, so its tokens "
        "differ from those of the usual spelling"
    )


def _checked_tweaks(cells: list[str], values: list[str]) -> list[str]:
    tweaks = list(map(str.strip, cells))
    joined = " ".join(tweaks)
    if "\xa0" in joined or not unicodedata.is_normalized("NFC", joined):
        _warn_of_lookalikes()
    if "" in tweaks or "+" in joined:
        for row, (tweak, value) in enumerate(zip(tweaks, values, strict=True)):
            if value and not tweak:
                raise Error("its tweak is empty", row)
            if value and re.fullmatch(_SCIENTIFIC, tweak):
                raise Error(f"its tweak is damaged: {_ROUNDED}", row)
    return tweaks


def convert_cells(
    conversion: Conversion, cells: list[str], tweak_cells: list[str] | None = None
) -> list[str]:
    """Blank cells, and the spaces around a value, stay. An Error's position is within its cell."""
    values = list(map(str.strip, cells))
    if conversion.has_own_characters and values != cells:
        values = [_value_in(cell, conversion) for cell in cells]
    tweaks = None if tweak_cells is None else _checked_tweaks(tweak_cells, values)
    has_blanks = "" in values
    try:
        results: list[str] = conversion(
            [v or None for v in values] if has_blanks else values, tweaks
        )
    except Error as error:
        if error.index is None:
            raise
        raise _explained(error, conversion, cells[error.index], values[error.index]) from None
    if values == cells and not has_blanks:
        return results
    converted = [
        cell.replace(value, result, 1) if value else cell
        for cell, value, result in zip(cells, values, results, strict=True)
    ]
    if conversion.has_own_characters:
        for row, (cell, result) in enumerate(zip(converted, results, strict=True)):
            if result and cell != result and _value_in(cell, conversion) != result:
                raise Error("the spaces around it could not be told from its result's own", row)
    return converted
