"""Reading a table by age. Start at `pipeline`, which runs these stages in order.

1. Bytes become a grid of cells:    `grid`, with `spaced` for text that is aligned with spaces.
2. The grid becomes tidy `records`: `layout` finds the tables, with `ages_down`, `ages_across` and `headings`.
                                    Whatever the user has pointed at is taken as said.
3. The records get their meaning:   `labels` says what each one counts, of whom, and for which year.
4. The wanted records are kept:     `selection`.
5. They become one column:          `breakdowns` takes a total, adds the parts or asks, with `totals` to tell them
                                    apart. `columns` reads the numbers, with `units`.
6. The column is checked:           `checks`, and its `description` goes into the receipt.
7. Every figure is accounted for:   `marks`, for the drawing of the sheet.
"""
