"""main.py data|time|score TASK: the benchmark's Python side. The task and the result are JSON."""
import json
import sys
import warnings
from importlib.metadata import version
from pathlib import Path
from time import perf_counter

import numpy as np
from sklearn.exceptions import ConvergenceWarning

import datasets
import quality
from peers import peers_of


def time_peers(task, folder):
    for name, run, describe in peers_of(task["workload"], folder, task.get("threads")):
        times = []
        while len(times) < task["runs"] and sum(times) < task["patience"]:
            result = None  # so that freeing the last one is not timed
            start = perf_counter()
            result = run()
            times.append(perf_counter() - start)
        file = folder / f"{name}.f64"
        np.ascontiguousarray(describe(result), dtype=np.float64).tofile(file)
        yield {"name": name, "version": version(name), "native": True, "seconds": min(times), "file": str(file)}


COMMANDS = {
    "data": lambda task, folder: datasets.write(task["workload"]["data"], folder),
    "time": lambda task, folder: list(time_peers(task, folder)),
    "score": lambda task, folder: quality.score(task["workload"], folder, task["files"]),
}

if __name__ == "__main__":
    # Workloads stop after a fixed number of rounds on purpose.
    warnings.simplefilter("ignore", ConvergenceWarning)
    given = json.loads(sys.argv[2])
    print(json.dumps(COMMANDS[sys.argv[1]](given, Path(given["folder"]))))
