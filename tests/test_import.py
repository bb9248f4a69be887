import subprocess
import sys


def test_importing_loads_numpy_and_nothing_heavier():
    program = (
        "import sys, numpy; known = {*sys.modules}; import jsspmo; print(*{*sys.modules} - known)"
    )
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    packages = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names
    assert {name for name in packages if "cython" not in name} - {"numpy"} == {"jsspmo"}
