from collections.abc import Sequence

from jsspmo._objectives import Terms
from jsspmo.instance import Instance

class Shop:
    operations: int
    jobs: int
    machines: int
    objectives: int
    def __init__(self, instance: Instance, terms: Sequence[Terms]) -> None: ...
