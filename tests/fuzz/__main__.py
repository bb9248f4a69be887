"""Coverage-guided fuzzing: python -m tests.fuzz TARGET FOLDER [libFuzzer's flags].

Needs atheris. The corpus and any failing input are kept in FOLDER. A run takes ten minutes.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["jsspmo"]):
    from tests.fuzz.targets import TARGETS


def main():
    if len(sys.argv) < 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    program, name, folder, *flags = sys.argv
    target, seeds = TARGETS[name]
    corpus = Path(folder, name)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    limits = ["-max_total_time=600", "-timeout=30", "-rss_limit_mb=2048", "-max_len=2048"]
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        arguments = [program, str(corpus), f"-artifact_prefix={corpus}-", *limits, *flags]
        atheris.Setup(arguments, lambda data: target(data, scratch))
        atheris.Fuzz()


main()
