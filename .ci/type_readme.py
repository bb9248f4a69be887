"""Types the README's blocks, top to bottom, into one shell that has nothing installed.

Run it in a fresh clone. It stops before `make test`, which .ci/run calls itself.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

root = Path(__file__).parent.parent
blocks = re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", (root / "README.md").read_text("utf-8"))
script = "".join(
    f"python <<'END'\n{text}END\n" if language == "python" else text for language, text in blocks
)
typed, test_command, rest = script.partition("make test")
if not test_command or "\n" in rest.strip():
    sys.exit("The README's last command should be `make test`.")
environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
sys.exit(subprocess.run(["bash", "-euc", typed], cwd=root, env=environment).returncode)
