"""Makes a workload's data, the same every time, as files that every contestant reads."""
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.datasets import make_classification
from sklearn.feature_extraction.text import TfidfVectorizer


def tabular(rows, columns, classes):
    """Three blobs a class in half of the columns, with 3% of the labels drawn at random."""
    return make_classification(
        n_samples=rows, n_features=columns, n_informative=max(columns // 2, 5 if classes < 11 else 7), n_classes=classes,
        n_clusters_per_class=3, flip_y=0.03, random_state=0)


def clusters(rows, columns, classes):
    """Blobs that overlap in at most 12 dimensions, turned into all the columns, with a little noise."""
    random = np.random.default_rng(0)
    dimensions = min(columns, 12)
    labels = random.integers(classes, size=rows)
    centres = 1.5 * random.standard_normal((classes, dimensions))
    points = centres[labels] + random.standard_normal((rows, dimensions))
    axes, _ = np.linalg.qr(random.standard_normal((columns, dimensions)))
    return points @ axes.T + 0.2 * random.standard_normal((rows, columns)), labels


def orders(rows):
    """Whole numbers, decimals and labels, some of which need quotes: about 64 bytes a row."""
    random = np.random.default_rng(0)
    return pd.DataFrame({
        "id": np.arange(rows),
        "city": random.choice(["Oslo", "Lima", "Nairobi", "Osaka", "Perth", "Paris, Texas"], rows),
        "product": random.choice([f"p{number}" for number in range(1000)], rows),
        "status": random.choice(["paid", "open", "void"], rows),
        "quantity": random.integers(1, 1000, rows),
        "price": random.lognormal(4, 1, rows).round(2),
        "weight": random.uniform(0, 50, rows).round(3),
        "latitude": random.uniform(-90, 90, rows).round(4),
        "longitude": random.uniform(-180, 180, rows).round(4),
        "score": random.standard_normal(rows).round(4),
    })


GENERATORS = {"tabular": tabular, "clusters": clusters}

# Which of the training rows to take, in what order.
ARRANGEMENTS = {
    "as drawn": lambda features, labels: np.arange(len(labels)),
    "duplicates": lambda features, labels: np.random.default_rng(0).integers(len(labels) // 50, size=len(labels)),
    "sorted": lambda features, labels: np.lexsort([features[:, 0], labels]),
}


def column_totals(table):
    """What a reader is judged by: the sum of each column's numbers, or of its labels' lengths."""
    columns = (table[name].to_list() for name in table.columns)
    return [sum(map(len, values)) if isinstance(values[0], str) else sum(values) for values in columns]


def document_totals(matrix):
    """What a vectoriser is judged by: each document's values, each times its term's place, summed."""
    return matrix @ np.arange(matrix.shape[1])


def write(data, folder):
    if data["kind"] == "text":
        documents = pd.read_csv(Path(os.environ["COPPICE_DATA"]) / data["file"], keep_default_na=False)["text"].to_list()
        documents = (documents * (data["rows"] // len(documents) + 1))[:data["rows"]]
        (folder / "documents.json").write_text(json.dumps(documents))
        np.save(folder / "totals.npy", document_totals(TfidfVectorizer().fit_transform(documents)))
        return
    if data["kind"] == "csv":
        table = orders(data["rows"])
        table.to_csv(folder / "table.csv", index=False, lineterminator="\n")
        np.save(folder / "totals.npy", column_totals(table))
        return
    generate = GENERATORS[data["kind"]]
    features, labels = generate(data["rows"] + data.get("testRows", 0), data["columns"], data["classes"])
    order = ARRANGEMENTS[data.get("arrangement", "as drawn")](features[:data["rows"]], labels[:data["rows"]])
    features[:data["rows"]], labels[:data["rows"]] = features[order], labels[order]
    columns = np.vstack([features.T, labels]).astype(np.float32)
    for part, values in zip(["train", "test"], np.hsplit(columns, [data["rows"]])):
        np.ascontiguousarray(values).tofile(folder / f"{part}.f32")


def read(data, folder, part):
    """Row-major float32 features, and whole-number labels."""
    columns = np.fromfile(folder / f"{part}.f32", np.float32).reshape(data["columns"] + 1, -1)
    return np.ascontiguousarray(columns[:-1].T), columns[-1].astype(int)
