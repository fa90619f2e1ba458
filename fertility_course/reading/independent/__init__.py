"""Sources that are independent of the register. Start at `rates`, which gives the chapter the rates of any of them.

`survey` reads a DHS women's file. `census` reads a table of the two census questions, and `census_columns` tells its
columns apart.
"""
