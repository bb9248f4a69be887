"""The algorithms of Frausto-Solis et al. (2021), and their tuning."""
