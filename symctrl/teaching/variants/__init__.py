"""A different version of a sheet for each student.

The `source` has a `plan` for each problem, which turns a seed and an index into one draw. Each `rule` in it fills
`blanks` from `ranges`, or builds what is missing to a `structure`. `selection` keeps the draws that are new and of one
`difficulty`, and `publishing` writes them out.
"""
