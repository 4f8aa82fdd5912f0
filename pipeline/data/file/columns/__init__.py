"""What a raw table's columns mean, in the order in which `load` finds out.

selection.py   which columns the user's options name
rows.py        which rows are observations, and their targets
features.py    each other column, as levels or as numbers.py reads it, or the reason to
               leave it out that unfit.py finds. Then the matrix of them all
summary.py     what the user is told
"""
