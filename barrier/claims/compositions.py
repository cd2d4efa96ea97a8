"""Section 3.3 of the paper: the methods of orders 6, 8 and 16."""

from __future__ import annotations

from barrier import catalog
from barrier.claims.claim import Claim, about, angle, next_error, width
from barrier.methods.method import Method
from barrier.verify.statements import Statement

TWO_JUMPS, THREE_JUMPS = "96", "852/7"  # pi/3 + pi/5 and pi/3 + pi/5 + pi/7, in degrees


def _over_p8s15() -> Method:
    levels = (*catalog.load("P8S15").levels, catalog.load("P16S315").levels[-1])
    return Method(levels, "P16-over-P8S15")


CLAIMS = (
    Claim(
        "P6S7-order",
        "P6S7 has order exactly 6",
        "(3.6)",
        "ball",
        about("P6S7", next_error, Statement(6, True, 7)),
    ),
    Claim(
        "P6S7-positive",
        "P6S7 has Re > 0 for every a and b",
        "(3.6)",
        "ball",
        about("P6S7", angle(), Statement(positive="AB")),
    ),
    Claim(
        "P6S7-width",
        "P6S7 has width 1.621, below π/3 + π/5",
        "Remark 3.1",
        "ball",
        about("P6S7", width, Statement(width=("1.6205", "1.6215"), width_degrees=("0", TWO_JUMPS))),
    ),
    Claim(
        "P8S15-order",
        "P8S15 has order exactly 8",
        "(3.7)",
        "ball",
        about("P8S15", next_error, Statement(8, True, 15)),
    ),
    Claim(
        "P8S15-positive",
        "P8S15 has Re > 0 for every a and b",
        "(3.7)",
        "ball",
        about("P8S15", angle(), Statement(positive="AB")),
    ),
    Claim(
        "P8S15-width-printed",
        "P8S15 has width 2.5997",
        "Remark 3.1",
        "ball",
        about("P8S15", width, Statement(width=("2.5996", "2.5998"))),
        correction="P8S15-width",
    ),
    Claim(
        "P8S15-wider-printed",
        "P8S15 is wider than π/3 + π/5 + π/7",
        "Remark 3.1",
        "ball",
        about("P8S15", width, Statement(width_degrees=(THREE_JUMPS, "360"))),
        correction="P8S15-width",
    ),
    Claim(
        "P8S15-width",
        "P8S15 has width 2.0958, below π/3 + π/5 + π/7",
        "Remark 3.1",
        "ball",
        about(
            "P8S15",
            width,
            Statement(width=("2.09575", "2.09585"), width_degrees=("0", THREE_JUMPS)),
        ),
    ),
    Claim(
        "P8S15-base-printed",
        "P8S15 is too wide a base: the 21-stage level over it leaves Re > 0",
        "Remark 3.1",
        "ball",
        about(_over_p8s15, angle(), Statement(max_arg_degrees=("90", "180"))),
        correction="P8S15-base",
    ),
    Claim(
        "P8S15-base",
        "P8S15 is the base of a method of order 16 with Re > 0",
        "Remark 3.1",
        "ball",
        about(_over_p8s15, angle(), Statement(16, stages=315, positive="AB")),
    ),
    Claim(
        "P16S315-order",
        "P16S315 has order exactly 16, with 21 x 15 stages",
        "Remark 2.5",
        "ball",
        about("P16S315", next_error, Statement(16, True, 315)),
    ),
    Claim(
        "P16S315-positive",
        "P16S315 has order 16 and Re > 0 for every a and b",
        "Remark 2.5",
        "ball",
        about("P16S315", angle(), Statement(16, positive="AB")),
        headline=True,
    ),
    Claim(
        "P16S315-width",
        "P16S315 has width below π",
        "Section 3.3",
        "ball",
        about("P16S315", width, Statement(width_degrees=("0", "180"))),
    ),
)
