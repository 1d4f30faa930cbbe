"""Typesetting without TeX: a layout tree for the math, and the PDF, HTML and terminal output built on it."""
