"""Telling which reader a file needs."""

from jsspmo.formats.benchmarks import read_benchmark
from jsspmo.formats.draft import Draft
from jsspmo.formats.encoding import decode
from jsspmo.formats.options import Options


def read_any(data: bytes, suffix: str, options: Options) -> Draft:
    text, _ = decode(data, options.encoding)
    return read_benchmark(text, options.name, options.format)
