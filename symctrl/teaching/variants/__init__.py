"""A different version of a sheet for each student.

A `plan` turns a seed and an index into one draw of a problem, from `ranges` or from a `structure`. `selection` keeps
the draws that are new and of one `difficulty`, and `publishing` writes them out.
"""
