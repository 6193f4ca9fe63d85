"""What `text` leaves visible, as examples/text_layouts.py measures it."""

import runpy
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_layout_singles_out_far_more_than_the_length(capsys):
    names = runpy.run_path(str(ROOT / "examples/text_layouts.py"))
    rows = [line.strip("| ").split(" | ") for line in capsys.readouterr().out.splitlines()[2:]]
    shares = {row[0]: [float(share.rstrip("%")) for share in row[2:]] for row in rows}
    assert shares["English names"][0] < 20 < shares["Czech names"][0] < shares["Thai names"][0]
    assert all(by_length < 2 for _, by_length in shares.values())

    # The script's idea of a layout is the library's.
    values = names["different_values"]("cs_CZ", "name")
    tokens = names["ffperm"].Cipher(bytes(32), "text").encrypt(values)
    layout_of = names["layout_of"]
    assert [layout_of(t, "text") for t in tokens] == [layout_of(v, "text") for v in values]
    assert layout_of("René", "text") != layout_of("Rene", "text") == layout_of("Mark", "text")
