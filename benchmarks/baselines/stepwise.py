"""Forward selection with one statsmodels fit per candidate, as GemStone does it.

Usage: stepwise.py DATA STEPS

DATA has one row of blank-separated numbers per run: the response, then each candidate.
Prints "seconds S", the time of the selection alone, then "step COLUMN R2" for each step.
"""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
import statsmodels.api as sm


def select(response, candidates, steps):
    chosen, path = [], []
    for _ in range(steps):
        model = np.column_stack([np.ones(len(response)), candidates[:, chosen]])
        scores = {
            column: sm.OLS(response, np.column_stack([model, candidates[:, column]])).fit().rsquared
            for column in range(candidates.shape[1])
            if column not in chosen
        }
        chosen.append(max(scores, key=scores.get))
        path.append((chosen[-1], scores[chosen[-1]]))
    return path


def main():
    data = np.loadtxt(sys.argv[1])
    response, candidates = data[:, 0], data[:, 1:] / np.linalg.norm(data[:, 1:], axis=0)
    select(response, candidates, 1)  # warms up
    start = time.perf_counter()
    path = select(response, candidates, int(sys.argv[2]))
    print("seconds", time.perf_counter() - start)
    for column, r2 in path:
        print("step", column, r2)


main()
