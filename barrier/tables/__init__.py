"""Reading tables of coefficients, and writing them."""
