"""Ready flows for `barrier.solve`. See docs/solving.md."""

from barrier.integrate.flows import (
    diffusion,
    fisher,
    fourier,
    ginzburg_landau,
    laplacian,
    pair,
    potential,
    unpair,
    within,
)

__all__ = [
    "diffusion",
    "fisher",
    "fourier",
    "ginzburg_landau",
    "laplacian",
    "pair",
    "potential",
    "unpair",
    "within",
]
