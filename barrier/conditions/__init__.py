"""Order conditions as coefficients of words."""
