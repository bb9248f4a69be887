from typing import Any

from numpy.typing import ArrayLike

from jsspmo._core.base.search import Search

class RollingWindow(Search):
    jobs_left: int
    def begin(self, job_order: ArrayLike, scalarization: Any, settings: Any) -> None: ...
    def set_trials_per_job(self, trials: float) -> None: ...
    def reset_count(self) -> None: ...
