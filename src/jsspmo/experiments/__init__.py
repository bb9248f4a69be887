"""Many runs and their tables: see docs/experiments.md."""

from jsspmo.experiments._comparison import Comparison, compare
from jsspmo.experiments._paper import reproduce
from jsspmo.experiments._progress import Status
from jsspmo.experiments._report import Report
from jsspmo.experiments._runner import run_experiment

__all__ = ["Comparison", "Report", "Status", "compare", "reproduce", "run_experiment"]
