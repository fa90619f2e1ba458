"""The form that makes the chapter without any Python. Start at `page`.

All that the user has typed or chosen is in plain dicts, which `memory` keeps on disk. After any change, each part
draws itself again from them, with the widgets of `controls`. An input is a `panel`, for a `table` or a `register`,
with a `chooser` for its file. `extras` are the other arguments of the chapter.
"""
