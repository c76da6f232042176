"""The figures in the paper's order."""

from noma_lab.paper import hovering, moving

FIGURES = [moving.POSITIONS, *hovering.FIGURES, *moving.FIGURES]
