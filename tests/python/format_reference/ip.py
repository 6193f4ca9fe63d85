"""`ipv4` and `ipv6`."""

import ipaddress

from .ranking import Ranked


def read_ipv4(value, _):
    return Ranked(2**32, int(ipaddress.IPv4Address(value)), lambda x: str(ipaddress.IPv4Address(x)))


def write_ipv6(number):
    address = ipaddress.IPv6Address(number)
    return str(address) if address.ipv4_mapped is None else f"::ffff:{address.ipv4_mapped}"


def read_ipv6(value, _):
    return Ranked(2**128, int(ipaddress.IPv6Address(value)), write_ipv6)
