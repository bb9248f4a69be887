"""Compiles the core, and ships instances/ as the package jsspmo._instances."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CORE = Path("src/jsspmo/_core")
SANITIZE = os.environ.get("JSSPMO_SANITIZE") == "1"
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow"] if SANITIZE else []

if sys.platform == "win32":
    FLAGS = ["/O2"]
elif SANITIZE:
    # Python's own flags include -fwrapv, which would hide a signed overflow.
    FLAGS = ["-O1", "-g1", "-ffp-contract=off", "-fno-wrapv", "-fno-sanitize-recover=all"]
else:
    # Fused multiply-adds round differently, and one seed must give one answer on every processor.
    FLAGS = ["-O3", "-g0", "-ffp-contract=off"]

extensions = [
    Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[CORE.as_posix()],
        depends=[header.as_posix() for header in CORE.rglob("*.h")],
        extra_compile_args=FLAGS + SANITIZERS,
        extra_link_args=SANITIZERS,
    )
    for source in sorted(CORE.rglob("*.pyx"))
]

setup(
    packages=[*find_packages("src"), "jsspmo._instances"],
    package_dir={"": "src", "jsspmo._instances": "instances"},
    include_package_data=False,
    package_data={
        "": ["py.typed", "*.pyi", "*.html", "*.css", "*.js", "*.csv"],
        "jsspmo._instances": ["*.txt", "*.md"],
    },
    options={"build_ext": {"parallel": os.cpu_count()}},
    ext_modules=cythonize(
        extensions,
        include_path=["src"],
        # Without fork, each worker would run this file again.
        nthreads=os.cpu_count() if sys.platform == "linux" and sys.version_info < (3, 14) else 0,
        build_dir="build/sanitize" if SANITIZE else "build/cython",
        cache=os.environ.get("JSSPMO_CYTHON_CACHE", False),  # a folder, for builds in a row
        compiler_directives={
            "language_level": 3,
            "boundscheck": SANITIZE,
            "initializedcheck": SANITIZE,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
)
