"""CCS: processes, their transitions, equivalences and logic.

syntax         terms and formulas; how they are read and printed
semantics      the transition rules, and the LTS that they give
equivalences   when two processes behave alike
logic          what a process can and must do
proofs, games  the same questions, answered by the student one step at a time
large          networks of finite components, on arrays
inspection, pictures, formats   looking at a process; other tools' files
answers        judging the answers to exercises
commands       one declaration for each command
"""
