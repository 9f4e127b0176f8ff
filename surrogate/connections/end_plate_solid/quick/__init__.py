"""A quick model of springs, which the surrogate corrects. It is never an answer by itself."""
