"""`text`."""

import re

from .ranking import SEPARATORS, numeral

_TEXT_TABLE = """
0030-0039
0061-007A
0041-005A
00DF-00F6 00F8-00FF
00C0-00D6 00D8-00DE
0101-0131/2 0135-0137/2 0138-013E/2 0142-0148/2 014B-0177/2 017A-017E/2 0199 01A1 01B0 \
    01CE-01DC/2 0219-021B/2 0253-0254 0257-025B/2
0100-0130/2 0134-0136/2 0139-013D/2 0141-0147/2 014A-0178/2 0179-017D/2 0181 0186 018A \
    018F-0190 0198 01A0 01AF 01CD-01DB/2 0218-021A/2
1E01-1E95/2 1EA1-1EF9/2
1E00-1E94/2 1E9E-1EF8/2
0390 03AC-03CE
0386 0388-038A 038C 038E-038F 0391-03A1 03A3-03AB
0430-045F
0400-042F
048B-04BF/2 04C2-04CE/2 04CF-04F9/2
048A-04C0/2 04C1-04CD/2 04D0-04F8/2
3041-3096
30A1-30FA 30FC
AC00-D7A3
3005 4E00-9FA5
3400-4DBF 9FA6-9FFC
20000-2A6DD
"""
TEXT_CLASSES = [
    "".join(
        chr(code)
        for first, last, step in re.findall(r"(\w+)-?(\w*)/?(2?)", line)
        for code in range(int(first, 16), int(last or first, 16) + 1, int(step or 1))
    )
    for line in _TEXT_TABLE.strip().splitlines()
]
CLASS_OF = {c: members for members in [*TEXT_CLASSES, *SEPARATORS] for c in members}


def read(value, _):
    ranked = numeral(value, [CLASS_OF[c] for c in value])
    return ranked._replace(visible=ranked.unrank(0).encode())
