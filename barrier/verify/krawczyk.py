"""Krawczyk's existence test. See proofs/krawczyk.md."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from flint import acb, acb_mat, arb, fmpq

from barrier.errors import Undecided
from barrier.methods.numbers import Number


class System(Protocol):
    """As many polynomials with real coefficients as unknowns, evaluated on balls."""

    @property
    def real(self) -> bool:
        """Whether all its parameters are real."""

    def residual(self, x: Sequence[acb]) -> acb_mat: ...
    def jacobian(self, x: Sequence[acb]) -> acb_mat: ...


def identity(n: int) -> acb_mat:
    return acb_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])


def preconditioner(jacobian: acb_mat) -> acb_mat:
    """An approximate inverse. It carries no guarantee, and the test needs none."""
    try:
        inverse = jacobian.mid().solve(identity(jacobian.nrows()), algorithm="approx").mid()
    except ZeroDivisionError:
        raise Undecided("the Jacobian is singular") from None
    if not all(z.is_finite() for z in inverse.entries()):
        raise Undecided("the Jacobian is singular or not finite")
    return inverse


def krawczyk(system: System, centre: Sequence[Number], radii: Sequence[fmpq]) -> None:
    """Prove that the system has exactly one zero in the box, or raise Undecided.

    The box holds the x with |Re(x_i - centre_i)| and |Im(x_i - centre_i)| at most radii_i. If the
    system and the centre are real, the box is only its real part, and so is the zero.
    """
    real = system.real and all(c.im == 0 for c in centre)
    box = [c.ball(r, real=real) for c, r in zip(centre, radii, strict=True)]
    offsets = acb_mat([[Number.of(0).ball(r, real=real)] for r in radii])
    jacobian = system.jacobian(box)
    inverse = preconditioner(jacobian)
    residual = system.residual([c.ball() for c in centre])
    image = (identity(len(box)) - inverse * jacobian) * offsets - inverse * residual
    for z, radius in zip(image.entries(), radii, strict=True):
        bound = arb(radius)
        inside = abs(z.real) < bound and (z.imag.is_zero() if real else abs(z.imag) < bound)
        if not (z.is_finite() and inside):
            raise Undecided("Krawczyk's operator does not map the box into its interior")
