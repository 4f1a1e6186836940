"""umap_peer.py TASK: times umap-learn, as main.py does the other peers. It often lives in another Python than they do."""
import json
import sys
from pathlib import Path
from time import perf_counter

import numpy as np
import umap

task = json.loads(sys.argv[1])
folder, workload = Path(task["folder"]), task["workload"]
columns = np.fromfile(folder / "train.f32", np.float32).reshape(workload["data"]["columns"] + 1, -1)
features = np.ascontiguousarray(columns[:-1].T)
# A seed would hold it to one thread.
model = umap.UMAP(n_epochs=workload["params"]["nEpochs"], n_jobs=task.get("threads") or -1)

# The first run compiles it.
model.fit(features)
times = []
while len(times) < task["runs"] and sum(times) < task["patience"]:
    start = perf_counter()
    places = model.fit_transform(features)
    times.append(perf_counter() - start)
file = folder / "umap-learn.f64"
np.ascontiguousarray(places.T, dtype=np.float64).tofile(file)
print(json.dumps([{"name": "umap-learn", "version": umap.__version__, "native": True, "seconds": min(times),
                   "file": str(file)}]))
