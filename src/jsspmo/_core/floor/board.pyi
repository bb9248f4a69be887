from jsspmo._support.numbers import Floats

INFEASIBLE: float
MOST_REACH: int

class Board: ...

def unranked(points: Floats) -> Floats: ...
