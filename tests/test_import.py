import subprocess
import sys

import pytest


def test_importing_loads_numpy_and_nothing_heavier():
    program = (
        "import sys, numpy; known = {*sys.modules}; import jsspmo; print(*{*sys.modules} - known)"
    )
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    packages = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names
    assert {name for name in packages if "cython" not in name} - {"numpy"} == {"jsspmo"}


def run(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


def test_the_public_modules_load_on_first_use():
    done = run(
        "import jsspmo; assert 'metrics' in dir(jsspmo) and not hasattr(jsspmo, 'nothing');"
        " print(jsspmo.metrics.mid([[3, 4]]), jsspmo.experiments.compare.__name__)"
    )
    assert done.stdout == "5.0 compare\n", done.stderr


@pytest.mark.parametrize(
    ("missing", "use", "needed"),
    [
        ("pymoo pyjobshop", "jsspmo.rivals.run_spea", "pymoo"),
        ("pyjobshop", "jsspmo.rivals.run_pyjobshop('ft06')", "pyjobshop"),
        ("pandas", "jsspmo.solve('ft06', max_evaluations=9).to_frame()", "pandas"),
    ],
)
def test_a_missing_extra_is_named(missing, use, needed):
    done = run(f"import sys; sys.modules |= dict.fromkeys({missing.split()}); import jsspmo; {use}")
    assert f"needs {needed}: " in done.stderr.splitlines()[-1]


def test_the_stand_ins_need_no_extra():
    done = run(
        "import sys; sys.modules |= dict.fromkeys(['pymoo', 'pyjobshop']); import jsspmo;"
        " help(jsspmo.rivals); print(jsspmo.rivals.run_cmoea('ft06', max_evaluations=99).algorithm)"
    )
    assert done.stdout.endswith("cmoea-stand-in\n"), done.stderr
