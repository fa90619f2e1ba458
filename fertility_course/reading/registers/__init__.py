"""Counting the births in a register. Start at `pipeline`, which runs these stages in order.

1. The file becomes a stream of `rows`:  `opening`, with `header`, `csv_file`, `programs` and `joining`.
2. The named columns are found:          `columns`.
3. Each row is counted or left out:      `tally`, which asks `dates`, `ages`, `outcomes`, `ids` and `weights`.
4. The tally becomes a Tabulation:       `summary`, which also writes the receipt.
"""
