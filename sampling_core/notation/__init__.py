"""Typed formulas: text → tree → log density and LaTeX. The text is never run as code.

A text passes through these stages, which `parser.parse` strings together:

1. `tokens.py` cuts it into tokens, and `blocks.py` groups those into statements.
2. `main_statement.py` finds the statement that is the formula, and `program.py` follows the
   statements and puts each name's value in its place.
3. `expressions.py` reads each expression. Several passes rewrite its tokens until `grammar.lark`
   can parse them, and `builder.py` turns the result into a tree (`tree.py`).

From the tree, `latex.py` writes the LaTeX, and `log_space.py` makes the terms of the log density,
which `derivatives.py` differentiates and `compiler.py` turns into a function.

Throughout, a law is a named distribution, a test is a comparison, and a doubt is a place in the
text that could be read in two ways.
"""
