"""The ledger: each statement of the paper, and each of ours, with the code that decides it."""
