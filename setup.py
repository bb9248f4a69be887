"""Compiles the core, and ships instances/ as the package jsspmo._instances."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CORE = Path("src/jsspmo/_core")
CHECKED = os.environ.get("JSSPMO_BOUNDS_CHECKS") == "1"
# Fused multiply-adds round differently, and one seed must give one answer on every processor.
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]

extensions = [
    Extension(
        f"jsspmo._core.{source.stem}",
        [source.as_posix()],
        include_dirs=[CORE.as_posix()],
        depends=[header.as_posix() for header in CORE.glob("*.h")],
        extra_compile_args=FLAGS,
    )
    for source in sorted(CORE.glob("*.pyx"))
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
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
)
