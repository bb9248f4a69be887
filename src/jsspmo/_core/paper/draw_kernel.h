/* The loops of draws.h, which includes this for each kernel with its NAME, TARGET and MATCHES. */

/* Which of the `sight` bytes before `end` are `value`. The last is the word's highest bit. */
TARGET INLINED uint64_t NAME(seen)(const uint8_t *end, uint8_t value, int sight) {
    uint64_t near = (uint64_t)MATCHES(end - 32, value) << 32;
    return sight == 32 ? near : near | MATCHES(end - 64, value);
}

/* The last position in [low, high) that is `of` one of two jobs or machines, or -1. */
TARGET static inline int NAME(last_of)(const Draws *d, const uint8_t *bytes, const int *of,
                                       int one, int other, int low, int high) {
    for (; high > low; high -= SIGHT) {
        uint64_t found = NAME(seen)(bytes + high, (uint8_t)one, SIGHT) |
                         NAME(seen)(bytes + high, (uint8_t)other, SIGHT);
        for (; found; found ^= 1ULL << highest_bit(found)) {
            int at = high - SIGHT + highest_bit(found);
            if (at < low) return -1;
            if (of[d->sequence[at]] == one || of[d->sequence[at]] == other) return at;
        }
    }
    return -1;
}

/* Each is a hash of its number and a key, so that the compiler can make several at once. */
TARGET static inline void NAME(refill)(Draws *d) {
    uint64_t key = next_bits(&d->random);
    uint32_t operations = d->operations, other_jobs = d->jobs - 1;
    for (uint32_t k = 0; k < PICKS; k++) {
        d->picked_position[k] = scaled(mixed(k * 0x9E3779B1U + (uint32_t)key), operations);
        d->picked_job[k] = scaled(mixed(k * 0x7FEB352DU + (uint32_t)(key >> 32)), other_jobs);
    }
    d->next_pick = 0;
}

/* A pick is a position and another job, and pairs the position with that job's last one before it.
 * Every feasible pair arises from exactly one pick, so the draw is uniform. Says whether the pair
 * may be feasible, and leaves where that job was `seen`. A `sight` of 0 trusts no bytes. */
TARGET INLINED int NAME(may_swap)(const uint8_t *late, int other, int sight, int least_gap,
                                  uint64_t *seen) {
    int job = other + (other >= *late); /* any but its own */
    if (sight == 32) {
        uint32_t near = MATCHES(late - 32, (uint8_t)job), own = MATCHES(late - 32, *late);
        *seen = near; /* with a sign, it is negative just when the two are neighbours */
        return (least_gap == 1 ? (int64_t)near : (int32_t)near) >= (int64_t)own;
    }
    *seen = sight ? NAME(seen)(late, (uint8_t)job, sight) : 0;
    if (!sight) return 1;
    return (*seen >= NAME(seen)(late, *late, sight)) & (least_gap == 1 || !(*seen >> 63));
}

/* Between the two, or 0 if they cannot swap after all. */
TARGET INLINED int NAME(gap)(const Draws *d, int late, int other, int sight, uint64_t seen) {
    if (!UNLIKELY(!seen)) return sight - highest_bit(seen);
    int own = d->job[d->sequence[late]], job = other + (other >= own);
    int early = NAME(last_of)(d, d->job_at, d->job, job, own, 0, late - sight);
    if (early < 0 || d->job[d->sequence[early]] != job) return 0;
    return late - early >= d->least_gap ? late - early : 0;
}

/* Whether either operation would delay a job by going to the other's position. It runs their
 * machines between the two. */
TARGET static inline int NAME(would_delay)(const Draws *d, int early, int late) {
    int is_late = 0;
    for (int is_backward = 0; is_backward < 2; is_backward++) {
        int at = is_backward ? late : early, low = early + !is_backward, high = late + !is_backward;
        const Slack *mover = &d->slack[d->sequence[at]], *passed = 0;
        float end = mover->machine_ready;
        for (; low < high; low += SIGHT) {
            int count = SMALLER(high - low, SIGHT);
            uint64_t found = NAME(seen)(d->machine_at + low + count, d->machine_at[at], SIGHT);
            for (found >>= SIGHT - count; found; found &= found - 1) {
                const Slack *next = &d->slack[d->sequence[low + lowest_bit(found)]];
                if (is_backward && !passed) end = end_after(mover, next->machine_ready);
                end = end_after(passed = next, end);
                is_late |= end > passed->job_needs;
            }
        }
        if (!passed) continue;
        end = is_backward ? end : end_after(mover, end);
        is_late |= is_backward ? end > mover->machine_needs
                               : (end > mover->job_needs) | (end > passed->machine_needs);
    }
    return is_late;
}

/* Fills in the operations, and says which of their arcs the swap reverses. */
TARGET INLINED int NAME(describe)(const Draws *d, Swap *swap, int guesses, int sight) {
    int early = swap->early, late = swap->late, gap = late - early;
    int forward = swap->forward = d->sequence[early], backward = swap->backward = d->sequence[late];
    const uint8_t *machine_at = d->machine_at;
    const Slack *slack = d->slack;
    if (UNLIKELY(gap > sight)) {
        int one = d->machine[forward], other = d->machine[backward];
        if (guesses) swap->is_tight = NAME(would_delay)(d, early, late);
        int next = NAME(last_of)(d, machine_at, d->machine, one, one, early + 1, late + 1);
        int previous = NAME(last_of)(d, machine_at, d->machine, other, other, early, late);
        return TO_NEXT * (next >= 0) + FROM_PREVIOUS * (previous >= 0);
    }
    /* From after `early` up to `late`, and from `early` to before `late`. */
    uint64_t ahead = NAME(seen)(machine_at + late + 1, machine_at[early], sight) >> (SIGHT - gap);
    uint64_t behind = NAME(seen)(machine_at + late, machine_at[late], sight) >> (SIGHT - gap);
    if (guesses && ((ahead & (ahead - 1)) | (behind & (behind - 1)))) {
        swap->is_tight = NAME(would_delay)(d, early, late);
    } else if (guesses) { /* each passes at most one, which needs no branch */
        int next = d->sequence[early + 1 + highest_bit(ahead | 1)];
        int previous = d->sequence[early + highest_bit(behind | 1)];
        swap->is_tight = ((ahead != 0) & delays(&slack[forward], &slack[next])) |
                         ((behind != 0) & delays(&slack[previous], &slack[backward]));
    }
    return TO_NEXT * (ahead != 0) + FROM_PREVIOUS * (behind != 0);
}

TARGET INLINED void NAME(draw_moving)(Draws *d, int width, int sight) {
    const uint8_t *job_at = d->job_at;
    int drawn = 0, lane = 0, pick = d->next_pick;
    for (uint64_t seen; pick < PICKS; pick++) {
        int late = d->picked_position[pick], other = d->picked_job[pick];
        if (!NAME(may_swap)(job_at + late, other, sight, 1, &seen)) continue;
        int gap = NAME(gap)(d, late, other, sight, seen);
        if (UNLIKELY(!gap)) continue;
        Swap *swap = &d->swaps[drawn];
        swap->early = late - gap, swap->late = late, swap->next_pick = pick + 1;
        int reorders = NAME(describe)(d, swap, 1, sight) != 0;
        int applied = d->is_hot | !swap->is_tight;
        swap->applied = applied, swap->lanes = (1U | -applied) << lane;
        exchange(d, late - (gap & -applied), late);
        d->swap_in_lane[lane] = drawn++;
        if (((lane += reorders) == width) | (drawn == MOVING_SWAPS)) break;
    }
    d->drawn = drawn, d->lane_count = lane;
}

/* Nothing is applied, so each stage can run over many swaps without a branch. */
TARGET INLINED void NAME(draw_in_place)(Draws *d, int width, int sight) {
    const uint8_t *job_at = d->job_at;
    const Screen screen = d->screen;
    int drawn = 0, lane = 0, pick = d->next_pick, picks[BATCH_SWAPS];
    uint64_t seen[BATCH_SWAPS];
    while (lane < width && drawn < BATCH_SWAPS && pick < PICKS) {
        int count = SMALLER(SMALLER(5 * (width - lane) + 4, BATCH_SWAPS - drawn), PICKS - pick);
        size_t found = 0;
        for (int stop = pick + count; pick < stop; pick++) {
            picks[found] = pick;
            const uint8_t *late = job_at + d->picked_position[pick];
            found += NAME(may_swap)(late, d->picked_job[pick], sight, 2, &seen[found]);
        }
        for (size_t k = 0; k < found && lane < width; k++) {
            Swap *swap = &d->swaps[drawn];
            int late = swap->late = d->picked_position[picks[k]];
            int gap = NAME(gap)(d, late, d->picked_job[picks[k]], sight, seen[k]);
            if (UNLIKELY(!gap)) continue;
            int early = swap->early = late - gap, reversed = NAME(describe)(d, swap, 0, sight);
            swap->next_pick = picks[k] + 1, d->swap_in_lane[lane] = drawn;
            int verdict = verdict_on(&screen, early, late, reversed);
            lane += verdict + is_lucky_at(&screen, drawn++) >= OPEN;
        }
    }
    d->drawn = drawn, d->lane_count = lane;
}

/* Fills in a pick's swap, and says what the screen makes of it. */
TARGET INLINED int NAME(verdict)(const Draws *d, Swap *swap, int late, int other, int sight) {
    uint64_t seen;
    if (!NAME(may_swap)(d->job_at + late, other, sight, 2, &seen)) return INFEASIBLE;
    int gap = NAME(gap)(d, late, other, sight, seen);
    if (UNLIKELY(!gap)) return INFEASIBLE;
    swap->early = late - gap, swap->late = late;
    int reversed = NAME(describe)(d, swap, 0, sight);
    return verdict_on(&d->screen, late - gap, late, reversed);
}

TARGET INLINED void NAME(tabulate)(Draws *d, int sight) {
    uint8_t *verdict = d->screen.verdicts;
    for (int late = 0; late < d->operations; late++)
        for (int other = 0; other < d->jobs - 1; other++)
            *verdict++ = (uint8_t)NAME(verdict)(d, &d->swaps[0], late, other, sight);
    d->screen.is_tabulated = 1;
}

/* The same swaps as `draw_in_place` draws, but of those without a lane it notes only the picks. */
TARGET INLINED void NAME(draw_from_table)(Draws *d, int width, int sight) {
    const Screen screen = d->screen;
    int other_jobs = d->jobs - 1, drawn = 0, lane = 0, pick = d->next_pick;
    int picks[BATCH_SWAPS], cells[BATCH_SWAPS];
    while (lane < width && drawn < BATCH_SWAPS && pick < PICKS) {
        size_t found = 0;
        for (int stop = SMALLER(pick + BATCH_SWAPS - drawn, PICKS); pick < stop; pick++) {
            int cell = d->picked_position[pick] * other_jobs + d->picked_job[pick];
            picks[found] = pick, cells[found] = cell;
            found += screen.verdicts[cell] != INFEASIBLE;
        }
        for (size_t k = 0; k < found; k++) {
            Swap *swap = &d->swaps[drawn];
            uint8_t *verdict = &screen.verdicts[cells[k]];
            int is_lucky = is_lucky_at(&screen, drawn++);
            swap->next_pick = picks[k] + 1;
            if (!UNLIKELY(*verdict + is_lucky >= OPEN)) continue;
            /* It may have been refused for good since. */
            int late = d->picked_position[picks[k]];
            *verdict = (uint8_t)NAME(verdict)(d, swap, late, d->picked_job[picks[k]], sight);
            d->swap_in_lane[lane] = drawn - 1;
            if ((lane += *verdict + is_lucky >= OPEN) == width) break;
        }
    }
    d->drawn = drawn, d->lane_count = lane;
}

TARGET INLINED void NAME(draw_with)(Draws *d, int width, int sight) {
    if (d->least_gap == 1) {
        NAME(draw_moving)(d, width, sight);
    } else if (!table_pays(d)) {
        NAME(draw_in_place)(d, width, sight);
        d->screen.swaps_in_place += d->drawn;
    } else {
        if (!d->screen.is_tabulated) NAME(tabulate)(d, sight);
        NAME(draw_from_table)(d, width, sight);
    }
}

TARGET static inline void NAME(draw)(Draws *d, int width) {
    for (;; NAME(refill)(d)) {
        if (d->sight == 32) NAME(draw_with)(d, width, 32);
        else if (d->sight) NAME(draw_with)(d, width, SIGHT);
        else NAME(draw_with)(d, width, 0);
        if (d->drawn) break;
    }
    d->next_pick = d->swaps[d->drawn - 1].next_pick;
}

#undef NAME
#undef TARGET
#undef MATCHES
