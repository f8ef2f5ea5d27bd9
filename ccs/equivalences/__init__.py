"""When two processes behave alike, and what tells them apart when they do not.

relations                          the table of equivalences and preorders
comparison, minimisation           what the commands call
decision, arena                    how much of the LTS to look at
bisimilarity, simulation, traces   the searches, on `neighbourhood` and `observers`
strong, branching, classes         partition refinement and quotients
certificates                       the plain checks of what the searches find
distinguishing, evidence           formulas: how they are built, and confirmed
explanation                        the answer in words, with `witness`, `divergence`, `reading`
"""
