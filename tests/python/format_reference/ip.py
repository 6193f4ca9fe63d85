"""`ip`, `ipv4` and `ipv6`."""

import ipaddress
import re
from itertools import pairwise
from pathlib import Path

from .ranking import Ranked, options_of, parameters_of

_PAGE = (Path(__file__).parents[3] / "docs/specification-formats.md").read_text("utf-8")
_TABLE = list(
    map(ipaddress.ip_network, re.search(r"(?s)text\n(0\.0\.0\.0/0.*?)```", _PAGE)[1].split())
)
BLOCKS = {version: [block for block in _TABLE if block.version == version] for version in (4, 6)}


def read_ipv4(value, _):
    return Ranked(2**32, int(ipaddress.IPv4Address(value)), lambda x: str(ipaddress.IPv4Address(x)))


def write_ipv6(number):
    address = ipaddress.IPv6Address(number)
    return str(address) if address.ipv4_mapped is None else f"::ffff:{address.ipv4_mapped}"


def read_ipv6(value, _):
    return Ranked(2**128, int(ipaddress.IPv6Address(value)), write_ipv6)


def read(value, text):
    found = re.fullmatch(r"(\[)(.*)(\](?::\d+)?)", value) or re.fullmatch(
        r"()([\d.]+)(:\d+)", value
    )
    before, address, after = found.groups() if found else ("", value, "")
    ranked = _read_address(address, text)
    return ranked._replace(unrank=lambda rank: before + ranked.unrank(rank) + after)


def _read_address(value, text):
    options = options_of(text, keep_prefix=0, keep_prefix6=0)
    written = ipaddress.ip_address(value)
    address = getattr(written, "ipv4_mapped", None) or written
    blocks, bits = BLOCKS[address.version], options["keep_prefix" + "6" * (address.version == 6)]
    prefix = ipaddress.ip_network((address, bits), strict=False)

    def block_of(number):
        return max(at for at, block in enumerate(blocks) if type(address)(number) in block)

    edges = sorted({int(b[0]) + size for b in (*blocks, prefix) for size in (0, b.num_addresses)})
    own = block_of(int(address))
    peers = [
        (a, b) for a, b in pairwise(edges) if block_of(a) == own and type(address)(a) in prefix
    ]

    def unrank(rank):
        for first, end in peers:
            if rank < end - first:
                break
            rank -= end - first
        if written.version == 4:
            return str(ipaddress.IPv4Address(first + rank))
        return write_ipv6(first + rank + (0xFFFF << 32) * (address.version == 4))

    rank = sum(max(0, min(end, int(address)) - first) for first, end in peers)
    visible = bytes([address.version, own]) + prefix[0].packed * bool(bits)
    return Ranked(sum(b - a for a, b in peers), rank, unrank, visible, parameters_of(options))
