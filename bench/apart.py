"""Prints a table whose rows are each measured in a process of their own."""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor


def peak_memory():
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


def print_table(headings, labels, measure, *options):
    """`measure(label, *options)` returns the cells that follow the label."""
    print("|", " | ".join(headings), "|")
    print("|---|" + "--:|" * (len(headings) - 1), flush=True)
    for label in labels:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            cells = pool.submit(measure, label, *options).result()
        print("|", " | ".join([label, *cells]), "|", flush=True)
