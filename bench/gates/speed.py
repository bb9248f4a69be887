"""Fails if the working tree takes more instructions than its base for the same work.

The base is the last commit that changed baseline.json, or `--base` if that is later. Instruction
counts, unlike times, do not depend on what else the machine is doing.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MARGIN = 0.05
HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def git(*arguments):
    """Its output, or None if it fails."""
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, text=True)
    return done.stdout.strip() if done.returncode == 0 else None


def find_base(given):
    recorded = git("log", "-1", "--format=%H", "--", str(HERE / "baseline.json"))
    if not given:
        return recorded
    commit = git("rev-parse", "--verify", f"{given}^{{commit}}")
    if commit is None:
        sys.exit(f"--base {given} is not a commit")
    is_later = recorded and git("merge-base", "--is-ancestor", recorded, commit) is not None
    return commit if is_later else recorded


def build(commit):
    """The folder that holds the package as it was at `commit`. It is built once."""
    target = ROOT / "build" / "gates" / commit
    if target.exists():
        return target
    with tempfile.TemporaryDirectory() as source:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        install = ["install", "--quiet", "--no-deps", "--no-build-isolation", "--target", target]
        subprocess.run([sys.executable, "-m", "pip", *install, source], check=True)
    return target


def count_instructions(package_folder, form):
    """For each workload, with the package that is in `package_folder`."""
    environment = os.environ | {
        "PYTHONPATH": f"{package_folder}{os.pathsep}{ROOT}",
        "PYTHONHASHSEED": "0",
        "OPENBLAS_NUM_THREADS": "1",  # its idle threads spin
    }
    with tempfile.TemporaryDirectory() as folder:
        counter = f"{folder}/counter.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", counter, HERE / "counter.c"], check=True)
        callgrind = ["valgrind", "--quiet", "--tool=callgrind", "--instr-atstart=no"]
        workloads = [sys.executable, HERE / "workloads.py", counter, package_folder, form]
        subprocess.run([*callgrind, *workloads], cwd=folder, env=environment, check=True)
        dumps = Path(folder).glob("callgrind.out.*.*")
        texts = [dump.read_text() for dump in sorted(dumps, key=lambda dump: int(dump.suffix[1:]))]
    return {
        re.search("Client Request: (.+)", text)[1]: int(re.search(r"\ntotals: (\d+)", text)[1])
        for text in texts
    }


def compare(before, after):
    """Prints a table, and returns the workloads that are slower by more than the margin."""
    if not (before and after) or min(after.values()) == 0:
        sys.exit("callgrind counted nothing")
    if lost := [name for name in before if name not in after]:
        sys.exit(f"The working tree did not run: {'; '.join(lost)}.")
    print(f"{'millions of instructions':<42}{'base':>9}{'now':>9}{'change':>9}")
    changes = {name: after[name] / count - 1 for name, count in before.items()}
    for name, count in after.items():
        if name in changes:
            print(f"{name:<42}{before[name] / 1e6:>9.1f}{count / 1e6:>9.1f}{changes[name]:>+9.1%}")
        else:
            print(f"{name:<42}{'':>9}{count / 1e6:>9.1f}  skipped: the base cannot run it")
    return [name for name, change in changes.items() if change > MARGIN]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--base", help="the commit that the change starts from")
    parser.add_argument("--short", action="store_true", help="search one instance only")
    arguments = parser.parse_args()
    base = find_base(arguments.base)
    if not base:
        print("Speed gate: no commit has a baseline, so there is nothing to compare with.")
        return
    print(f"Speed gate: against {git('log', '-1', '--format=%h (%s)', base)}", flush=True)
    form = "short" if arguments.short else "full"
    with ThreadPoolExecutor() as pool:
        before = pool.submit(lambda: count_instructions(build(base), form))
        after = pool.submit(count_instructions, ROOT / "src", form)
    if slower := compare(before.result(), after.result()):
        sys.exit(
            f"Over {MARGIN:.0%} slower: {'; '.join(slower)}.\n"
            "If that is the price of something better, run `make baseline` and commit its file."
        )
    print(f"No workload is over {MARGIN:.0%} slower.")


if __name__ == "__main__":
    main()
