"""Crossover and mutations of job sequences, a row for each."""

import numpy as np
from numpy.random import Generator

from jsspmo._support.numbers import Integers


def crossed(parents: Integers, owners: Integers, jobs: int, random: Generator) -> Integers:
    """Two children for each pair: half of the jobs stay, and the rest take the other's order.

    `parents` is the first of each pair and then the second, and `owners` has each entry's job.
    """
    matings = parents.shape[1]
    is_moved = random.random((matings, jobs)) < 0.5
    places = is_moved[np.arange(matings)[:, None], owners]
    children = parents.copy()
    children[places] = parents[::-1][places[::-1]]
    return children


def two_places(rows: Integers, random: Generator) -> tuple[Integers, Integers]:
    """A column of places, and a column of others."""
    count, size = rows.shape
    one = random.integers(size, size=(count, 1))
    return one, (one + 1 + random.integers(max(1, size - 1), size=(count, 1))) % size


def inserted(rows: Integers, old: Integers, new: Integers) -> Integers:
    place = np.arange(rows.shape[1])
    source = place + ((old <= place) & (place < new)) - ((new < place) & (place <= old))
    return np.take_along_axis(rows, np.where(place == new, old, source), axis=1)


def swapped(rows: Integers, one: Integers, other: Integers) -> Integers:
    place = np.arange(rows.shape[1])
    is_end = (place == one) | (place == other)
    return np.take_along_axis(rows, np.where(is_end, one + other - place, place), axis=1)


def reversed_between(rows: Integers, one: Integers, other: Integers) -> Integers:
    place = np.arange(rows.shape[1])
    is_within = (np.minimum(one, other) <= place) & (place <= np.maximum(one, other))
    return np.take_along_axis(rows, np.where(is_within, one + other - place, place), axis=1)
