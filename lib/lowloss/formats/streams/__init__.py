"""Tables whose rows are updates. docs/cli.md gives the rules.

columns     the parts that a column can play, and what the cells of each column are like
readings    which column plays which part: every reading that fits, the likeliest first
rows        the updates, in order, under one reading
actions     a column that says insert or delete
expiry      edges that go by themselves: at their end, or when they leave a window
"""
