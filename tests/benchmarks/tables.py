"""How reading and proving scale, and how soon a table past the limits is refused.

Run `python tests/benchmarks/tables.py`.
"""

import tempfile
from pathlib import Path

import numpy as np
from commands import measure


def weights(count):
    x = np.random.default_rng(0).uniform(1, 2, count // 2)
    return "".join(f"{z:.17e}\n" for z in np.concatenate([x, x[::-1]]) / (2 * x.sum()))


TABLES = {
    "1,000 stages": lambda: weights(1_000),
    "10,000 stages": lambda: weights(10_000),
    "100,000 stages": lambda: weights(100_000),
    "too many rows": lambda: "0.1 0.2\n" * 1_200_000,
    "too long a list": lambda: "g = [" + "0.1+0.2i, " * 900_000 + "]",
    "too long a row": lambda: "1 " * 4_900_000,
    "too many names": lambda: "".join(f"g{i} = 0.1\n" for i in range(1, 600_000)),
    "too long a JSON list": lambda: '{"gamma": [' + '["1", "0"],' * 900_000 + '"1"]}',
    "too many digits": lambda: "0." + "3" * 9_000_000,
    "too deep": lambda: "(" * 9_000_000,
    "too many large powers": lambda: "1e-9999\n" * 99_000,
    "one row too many": lambda: "0.1+0.2i\n" * 100_001,
    "one entry too many": lambda: "g = [" + "0.1+0.2i, " * 100_001 + "]",
    "one name too many": lambda: "".join(f"g{i + 1} = 0.1\n" for i in range(100_001)),
    "one stage too many": lambda: "A 0.1\nB 0.1\n" * 100_001,
    "one long entry too many": lambda: (
        f"g = [{'0.12345678901234567+0.12345678901234567j, ' * 100_001}]"
    ),
    "late: the last row": lambda: "0.12345678901234567\n" * 99_999 + "1e99999",
    "too many bytes": lambda: "\n" * 11_000_000,
}

if __name__ == "__main__":
    print(f"{'seconds':>8} {'MB':>5} {'exit':>4}  table")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in TABLES.items():
            Path(folder, "table").write_text(text())
            seconds, megabytes, status = measure(["-m", "barrier", "certify", f"{folder}/table"], 1)
            print(f"{seconds:8.2f} {megabytes:5.0f} {status:4}  {name}", flush=True)
