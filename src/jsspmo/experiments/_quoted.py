"""Figures as printed by Frausto-Solis, Hernández-Ramírez, Castilla-Valdez, González-Barbosa and
Sánchez-Hernández, Math. Comput. Appl. 2021, 26, 8, doi:10.3390/mca26010008 (CC BY 4.0).

They are shown beside ours, and nothing of ours is computed from them.
"""

# Tables 4, 6 and 7.
MEANS = {
    "mid": {"cmosa": 30680.19, "cmota": 31233.15, "amosa": 32138.19},
    "spacing": {"cmosa": 28445.62, "cmota": 28183.17, "amosa": 30129.36},
    "spread": {"cmosa": 24969.31, "cmota": 23401.88, "amosa": 26625.04},
    "hypervolume": {"cmosa": 0.42, "cmota": 0.42, "amosa": 0.37},
    "igd": {"cmosa": 1666.25, "cmota": 1870.94, "amosa": 2209.96},
}
SIGNIFICANT = {  # always in favour of the first of the pair
    ("cmosa", "cmota"): {"mid", "igd"},
    ("cmosa", "amosa"): {"mid", "spacing", "igd"},
    ("cmota", "amosa"): {"spacing", "igd"},
}

# Table 5.
COVERAGE = {("cmosa", "cmota"): 0.854, ("cmota", "cmosa"): 0.063}

# Table 8.
MID_ON_58 = {"cmosa": 15729.65, "cmota": 16567.07, "imoead": 18727.04}

# Table 9.
HYPERVOLUME_COLUMNS = ("SPEA", "CMOEA", "MOPSO", "MOMARLA", "CMOSA", "CMOTA")
HYPERVOLUMES = {
    "ft06": "0.07 0.07 0.50 0.65 0.64 0.75",
    "ft10": "0.17 0.26 0.87 0.96 0.71 0.69",
    "ft20": "0.20 0.20 0.21 0.25 0.57 0.77",
    "abz5": "0.34 0.33 0.36 0.40 0.85 0.56",
    "abz6": "0.22 0.36 0.31 0.42 0.60 0.81",
    "abz7": "0.51 0.45 1.00 1.00 0.79 0.51",
    "abz8": "0.88 0.36 0.99 0.99 0.69 0.66",
    "la26": "0.33 0.39 0.47 0.47 0.91 0.70",
    "la27": "0.58 0.56 0.41 0.60 0.71 0.93",
    "la28": "0.48 0.42 0.48 0.54 0.92 0.44",
    "orb01": "0.62 0.74 0.59 0.80 0.87 0.63",
    "orb02": "0.20 0.04 0.30 0.53 0.88 0.77",
    "orb03": "0.69 0.31 0.85 0.86 0.76 0.80",
    "orb04": "0.63 0.28 0.52 0.79 0.76 0.81",
    "orb05": "0.00 0.023 0.22 0.90 0.74 0.32",
    "Mean": "0.39 0.32 0.54 0.68 0.76 0.68",
}

# Table 11: the seconds of one run, and the percentage of AMOSA's time saved.
TIMES = {
    "paper70": {"cmosa": (495.22, 2.1), "cmota": (229.42, 55), "amosa": (505.84, 0)},
    "paper58": {"cmosa": (111.68, 19.87), "cmota": (41.97, 69.89), "amosa": (139.39, 0)},
    "paper15": {"cmosa": (81.24, 42.48), "cmota": (75.24, 46.73), "amosa": (141.25, 0)},
}
