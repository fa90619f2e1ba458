"""Users' files, turned into `Counts`. Start at `inputs`, which picks the reader for whatever was given.

    tables        figures that are already counted. Its docstring lists its stages
    registers     one row for each birth. So does this one's
    frames        a Series or a DataFrame, and the last step of the other two
    without_ages  completeness, an independent count, or a total population
    independent   the rates of a census or a survey
    pointing      where the user says that things are on a sheet

The two readers do not import each other. They share `files`, `workbooks`, `web_pages` and `text` for opening a file,
one parser each for `ages`, `numbers` and `years`, and `roles` for what a column means and which country a label names.
"""
