INFEASIBLE: float
MOST_REACH: int

class Board: ...
