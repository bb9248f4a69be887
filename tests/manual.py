"""Turns a page of the manual into a program, and runs it.

A page's Python blocks share their variables. Of its shell blocks, the `jsspmo` commands are run.
`<!-- not run: reason -->` on the line before a block leaves it out, and `# exits 2` after a
command says that it is meant to fail.
"""

import os
import re
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]
BLOCK = re.compile(
    r"^(?P<excuse> *<!-- not run: \S.*-->\n+)?(?P<indent> *)```(?P<language>\w*)\n"
    r"(?P<text>(?s:.*?))^(?P=indent)```$",
    re.MULTILINE,
)
RUN_COMMAND = """
def _run_command(command, expected):
    import re, shlex, subprocess, jsspmo.cli
    print("$", command, flush=True)
    if re.fullmatch(r"jsspmo [^|<>&;*$]*", command):  # a new process would import all again
        code = jsspmo.cli.run(shlex.split(command)[1:])
    else:
        code = subprocess.run(command, shell=True).returncode
    assert code == expected, f"exit code {code} from: {command}"
"""


def commands_in(text, language):
    lines = text.replace("\\\n", "").splitlines()
    if language == "console" and any(line.startswith("$ ") for line in lines):
        lines = [line for line in lines if line.startswith("$ ")]  # the rest is output
    for line in (line.removeprefix("$ ") for line in lines):
        if re.match(r"(\w+=\S+ )*(python -m )?jsspmo ", line):
            command, _, comment = line.partition(" # ")
            exits = re.search(r"exits (\d+)", comment)
            yield command.strip(), int(exits[1]) if exits else 0


def program_of(markdown, page):
    """One Python program that does all that a page shows, in order."""
    steps = []
    for block in BLOCK.finditer(markdown):
        text = textwrap.dedent(block["text"])
        if block["excuse"]:
            continue
        if block["language"] == "python":
            # The blank lines make a traceback give the page's own line numbers.
            source = "\n" * markdown.count("\n", 0, block.start("text")) + text
            steps.append(f"exec(compile({source!r}, {str(page)!r}, 'exec'))")
        elif block["language"] in ("console", "sh", "bash", "shell"):
            steps += [f"_run_command{call!r}" for call in commands_in(text, block["language"])]
    return "\n".join([RUN_COMMAND, *steps]) if steps else None


def with_less_search(program):
    """It is quicker, and a page's commands must suit any plan."""
    program = program.replace("evaluations 200000 ", "evaluations 20000 ")
    return re.sub(r"(--time-limit |time_limit=)[1-9]\d*(?![\d.])", r"\g<1>0.3", program)


def run(program, folder):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return subprocess.run(
        [sys.executable, "-c", with_less_search(program)],
        cwd=folder,
        env=os.environ | {"PATH": path, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def program_of_page(page):
    return program_of(read(page), ROOT / page)
