from jsspmo._core.archive import Archive

class Search:
    archive: Archive
    evaluations: int
    def run(self, allowance: int) -> None: ...
    def stop(self) -> None: ...
