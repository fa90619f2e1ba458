"""From `Results` to the births chapter of a vital statistics report.

`sections` turn the results into one `content.Chapter`. `document` and `workbook` only print it.
"""
