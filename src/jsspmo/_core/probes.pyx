"""Shows Python what the lanes, swaps and moves do, so that tests can check them one at a time."""

cimport cython
from libc.string cimport memcpy

from jsspmo._core.base.builder cimport read_sequence, sequence_of
from jsspmo._core.base.lanes cimport LANES, Lanes, Step
from jsspmo._core.base.shop cimport Shop
from jsspmo._core.classic.moves cimport Moves
from jsspmo._core.classic.timeline cimport Timeline
from jsspmo._core.paper.swaps cimport Swap, Swaps
from jsspmo._core.plant.moves cimport PlantMoves
from jsspmo._core.plant.tally cimport Tally
from jsspmo._core.plant.timeline cimport PlantTimeline
from jsspmo._core.support.memory cimport Owner


def evaluate_in_lanes(Shop shop not None, sequences):
    """A row of objectives for each of up to 32 sequences, from one walk."""
    cdef Owner scratch = Owner()
    cdef Lanes lanes = Lanes(shop)
    cdef int count = len(sequences), operations = shop.operations, lane, at
    if not 1 <= count <= LANES:
        raise ValueError(f"a walk takes 1 to {LANES} sequences")
    cdef int* sequence = scratch.integers(operations)
    cdef Step* steps = <Step*>scratch.reserve(count * operations, sizeof(Step))
    cdef Step* step
    for lane in range(count):
        read_sequence(shop, sequences[lane], sequence)
        for at in range(operations):
            step = &steps[at * count + lane]
            step[0] = lanes.step_of[sequence[at]]
            step.lanes, step.next = 1U << lane, step + 1
    steps[count * operations - 1].next = NULL
    lanes.evaluate(steps, count)
    return [row_of(lanes, lane) for lane in range(count)]


@cython.final
cdef class SwapProbe(Owner):
    cdef Swaps swaps
    cdef int* sequence

    def __cinit__(self, Shop shop not None, seed, bint takes_idle):
        self.swaps = Swaps(shop, seed, takes_idle)
        self.sequence = self.integers(shop.operations)
        if not self.swaps.exist():
            raise ValueError("the shop has no such swap")

    def batch(self, sequence, double accepted_share):
        """Draws one batch from a sequence, as if that share of neighbours had been accepted.

        Returns each (early, late, applied, objectives), with None for a swap without a lane.
        """
        cdef Swaps swaps = self.swaps
        cdef int lane, k
        if not 0 <= accepted_share <= 1:
            raise ValueError("a share lies between 0 and 1")
        read_sequence(swaps.shop, sequence, self.sequence)
        swaps.reset(self.sequence)
        swaps.recent_lanes = 1
        swaps.recent_surprises = min(accepted_share, 1 - accepted_share) + 0.01
        swaps.heat, swaps.batches_to_measure = accepted_share > 0.5, 0
        swaps.next_batch()
        cdef const Swap* drawn = swaps.batch.swaps
        rows = {
            swaps.batch.swap_in_lane[lane]: row_of(swaps.lanes, lane)
            for lane in range(swaps.batch.lane_count)
        }
        return [
            (drawn[k].early, drawn[k].late, drawn[k].applied, rows.get(k))
            for k in range(swaps.batch.drawn)
        ]


def guided_walk(Shop shop not None, sequence, seed, parameters, int batches):
    """(sequence, objectives) for each move of a walk.

    Of every other batch, it makes all the moves that can go together.
    """
    cdef Timeline timeline = Timeline(shop)
    cdef Moves moves = Moves(timeline, seed, parameters)
    cdef int* order = timeline.integers(shop.operations + 1)
    cdef int batch, lane, at
    read_sequence(shop, sequence, order)
    timeline.reset(order)
    timeline.trace()
    seen = []
    for batch in range(batches):
        if not timeline.waiting_count:
            break
        moves.evaluate_batch(LANES)
        for lane in range(moves.count):
            memcpy(order, timeline.order, (shop.operations + 1) * sizeof(int))
            moves.write(1U << lane, order)
            operations = [order[at + 1] for at in range(shop.operations)]
            seen.append((operations, row_of(timeline.lanes, lane)))
        if batch % 2 and moves.count:
            lanes = sum([1U << k for k in range(moves.count) if moves.claim(k)])
            moves.write(lanes, timeline.order)
            timeline.time()
            timeline.trace()
        else:
            moves.withdraw()
    return seen


def plant_walk(Shop shop not None, sequence, seed, scalarization, settings, int trials):
    """(sequence, objectives) for each trial move of a walk that keeps every third.

    Each is estimated first. One that needs more changes than the settings allow is not listed.
    """
    cdef PlantTimeline timeline = PlantTimeline(shop)
    cdef Tally tally = Tally(timeline, scalarization, 3, 1)
    cdef PlantMoves moves = PlantMoves(timeline, tally.order, seed, settings)
    cdef int* order = timeline.integers(shop.operations)
    cdef int trial, k
    read_sequence(shop, sequence, order)
    timeline.reset(order)
    tally.recount()
    seen = []
    for trial in range(trials):
        if trial % 50 == 25:
            timeline.sort()
        if not moves.draw(trial % shop.operations):
            continue
        timeline.try_relocations(settings.screening.estimate_hops, True, shop.operations)
        timeline.undo()
        is_timed = timeline.try_relocations(
            settings.screening.hops, False, settings.screening.most_changes
        )
        if not is_timed or (shop.has_kept_order and not tally.order.count_trial()):
            timeline.undo()
            continue
        tally.rise()
        timeline.write_trial(order)
        values = [tally.trial.point.value[k] for k in range(shop.objectives)]
        seen.append((sequence_of(shop, order), values))
        if len(seen) % 3:
            timeline.undo()
        else:
            timeline.keep()
            if shop.has_kept_order:
                tally.order.keep()
            tally.now = tally.trial
    return seen


cdef list row_of(Lanes lanes, int lane):
    cdef int k
    return [lanes.points[lane].value[k] for k in range(lanes.shop.objectives)]
