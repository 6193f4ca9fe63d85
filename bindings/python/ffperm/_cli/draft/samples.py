"""The first rows of a file or a folder, as text for each field."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from ... import _native
from ..._info import Kind, Sides
from ..._kinds import open_column
from ..._spelling import spell
from ..._strings import concatenate
from ..csv.header import Header, read_head, readings
from ..csv.rows import whole_rows
from ..encodings import Decoder
from ..files import check_container, open_source
from ..folders import members, partitions
from ..job import Job
from ..json_records import Json, Records, shown
from ..messages import Failure
from ..names import Path, looks_like_a_name, name_of
from ..settings import Settings
from ..source import Source
from ..text import Block, read_blocks

ROWS = 10_000
_FILES = 20


@dataclass
class Sample:
    values: list[str] = field(default_factory=list)
    # The types that its values have in the file: text, decimal, date, time, uuid or other.
    types: set[str] = field(default_factory=set)
    is_nanoseconds: bool = False
    is_folder: bool = False

    def add(self, kind: str, values: list[str]) -> None:
        self.types.add(kind)
        self.values += values


class Samples(dict[str, Sample]):
    def __missing__(self, name: str) -> Sample:
        return self.setdefault(name, Sample())


def sample_of(path: str, settings: Settings, job: Job) -> Samples:
    samples = Samples()
    if not os.path.isdir(path):
        _sample_file(path, settings, job, samples)
        return samples
    found = list(members(path, []))
    for member in found:
        for name, value in partitions(member.folders).items():
            samples[name].add("text", [value])
            samples[name].is_folder = True
    for member in found[:: len(found) // _FILES + 1]:
        _sample_file(member.path(path), settings, job, samples)
    return samples


def _sample_file(path: str, settings: Settings, job: Job, samples: Samples) -> None:
    with open_source(path) as source:
        container = source.container(path)
        check_container(source, container, settings)
        if container == "Parquet":
            _sample_parquet(source, samples)
            return
        blocks = read_blocks(source, Decoder(source.head, settings.encoding, job))
        if container == "CSV":
            _sample_csv(blocks, settings, samples)
        else:
            _sample_json(blocks, samples)


def _likely_header(head: Block, settings: Settings) -> Header:
    """The first row that is as wide as most of those below it, under the widest such delimiter."""

    def merit(header: Header) -> tuple[Any, ...]:
        below = [len(row.cells) for row in header.rows[header.at + 1 :]] or [header.width]
        fits = below.count(header.width) * 2 > len(below)
        is_full = header.row.filled * 2 > max(row.filled for row in header.rows) and not any(
            row.follows_blank for row in header.rows[header.at + 1 : header.at + 2]
        )
        return fits and is_full, header.row.filled > 1, -header.row.start, header.row.filled

    header = max(readings(head, settings), key=merit)
    names = [name.strip() for name in header.row.cells if name.strip()]
    below = {cell.strip() for row in header.rows[header.at + 1 :] for cell in row.cells}
    odd = [n for n in names if not looks_like_a_name(n) and not re.fullmatch(r"\d{1,4}", n)]
    is_like_data = odd or all(map(str.isdigit, names)) or len(below & set(names)) * 2 > len(names)
    if is_like_data and settings.header_line is None:
        raise Failure(
            f"line {header.row.line} looks like data, and a draft would quote it as names. Add a "
            "header, or say where it is with --header-line"
        )
    return header


def _sample_csv(blocks: Iterator[Block], settings: Settings, samples: Samples) -> None:
    head = read_head(blocks, settings.header_line)
    header = _likely_header(head, settings)
    body = head._replace(data=head.data[header.row.end :], line=head.line_at(header.row.end))
    every = (block for part in ([body], blocks) for block in part)
    rows = (r.cells(at) for r in whole_rows(every, header.dialect) for at in range(len(r)))
    data = [cells for cells in islice(rows, ROWS) if cells != header.row.cells]
    for at, name in enumerate(header.row.cells):
        values = [cells[at] for cells in data if at < len(cells)]
        if name.strip() or "".join(values).strip():
            samples[name.strip()].add("text", values)


def _sample_json(blocks: Iterator[Block], samples: Samples) -> None:
    count, parents = 0, set[Path]()
    empty: list[Path] = []
    for block in blocks:
        records = Records(block)
        for index, path in enumerate(records.paths[1:], 1):
            if shown(path) != name_of(path):
                raise Failure(
                    f'the keys of "{shown(path)}" look like data, which no plan can convert'
                )
            values = records.at(index)
            parents.add(path[:-1])
            empty.append(path)
            for kind, name in (
                (Json.STRING, "text"),
                (Json.NUMBER, "decimal"),
                (Json.BOOLEAN, "other"),
            ):
                if (own := values[records.kind[values] == kind]).size:
                    samples[name_of(path)].add(
                        name, list(map(records.contents(own).text, range(own.size)))
                    )
        count += len(records.record_starts)
        if count >= ROWS:
            break
    for path in empty:
        if path not in parents:
            samples.setdefault(name_of(path), Sample())


def _sample_parquet(source: Source, samples: Samples) -> None:
    from ..parquet import fields, legacy_times, naming_damage
    from ..parquet.footer import Node, read_footer
    from ..parquet.reading import LeafReader, innermost

    with naming_damage():
        footer = read_footer(source.file.fileno())
        leaves = list(Node.of(footer).leaves())
        reader = LeafReader(source.file, footer, range(len(leaves)))
        for at, (path, element) in enumerate(leaves):
            sample, left = samples[name_of(path)], ROWS
            batches = (
                batch
                for group in range(len(reader.groups))
                for batch in reader.batches(group, at, min(ROWS, reader.batch_rows(group, [at])))
            )
            for batch in batches if footer[fields.File.ROWS] else [reader.empty(at)]:
                array = innermost(batch.column(0))
                if element[fields.Element.TYPE] == fields.INT96:
                    array = legacy_times.as_seconds(array)[0]
                _add_array(sample, array)
                if (left := left - len(batch)) <= 0:
                    break


def _add_array(sample: Sample, array: Any) -> None:
    column, kind = open_column(array, "a column", "a column"), str(array.type)
    if re.fullmatch("(large_)?(string|binary)|null", kind):
        texts = concatenate(column.strings(allow_bytes=True))
        sample.add("text", list(map(texts.text, range(texts.rows))))
        return
    sample.is_nanoseconds = kind.startswith("timestamp[ns")
    for name, reads in (
        ("date", Kind.DATE),
        ("time", Kind.TIMESTAMP),
        ("uuid", Kind.UUID),
        ("decimal", Kind.DECIMAL),
    ):
        if name == "date" and kind.startswith("timestamp"):
            continue
        try:
            if name == "time" and kind.startswith("timestamp"):
                whole = column.times()[np.asarray(array.is_valid())].astype("M8[s]")
                sample.add(name, whole.astype(str).tolist())
            else:
                sample.add(
                    name, _native.unpack(concatenate(spell(column, Sides.of_tweaks(reads)).chunks))
                )
            return
        except TypeError:
            continue
    sample.add("other", [])
