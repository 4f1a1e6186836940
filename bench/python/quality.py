"""Scores a contestant from its answer alone: predictions, clusters, components or column totals."""
import numpy as np
from sklearn import manifold
from sklearn.neighbors import NearestNeighbors

import datasets

# Trustworthiness takes memory in the square of the rows.
TRUSTWORTHINESS_ROWS = 3000


def training_rows(data, folder):
    return datasets.read(data, folder, "train")[0].astype(np.float64)


def accuracy(predictions, data, folder):
    return np.mean(predictions == datasets.read(data, folder, "test")[1])


def inertia(clusters, data, folder):
    rows = training_rows(data, folder)
    groups = (rows[clusters == cluster] for cluster in np.unique(clusters))
    return sum(len(group) * group.var(axis=0).sum() for group in groups)


def cluster_count(clusters, _data, _folder):
    return clusters.max() + 1


def explained_variance(components, data, folder):
    kept = components.reshape(-1, data["rows"]).var(axis=1).sum()
    return kept / training_rows(data, folder).var(axis=0).sum()


def trustworthiness(components, data, folder):
    places = components.reshape(-1, data["rows"]).T[:TRUSTWORTHINESS_ROWS]
    return manifold.trustworthiness(training_rows(data, folder)[:TRUSTWORTHINESS_ROWS], places, n_neighbors=10)


def neighbour_accuracy(components, data, folder):
    """How often the ten other points that are nearest on the map vote for a point's own label."""
    labels = datasets.read(data, folder, "train")[1]
    _, nearest = NearestNeighbors(n_neighbors=10).fit(components.reshape(-1, data["rows"]).T).kneighbors()
    return np.mean([np.bincount(votes).argmax() for votes in labels[nearest]] == labels)


def totals_right(totals, _data, folder):
    return np.isclose(totals, np.load(folder / "totals.npy"), rtol=1e-9).mean()


# Each measure, and our lead over a peer in units of the difference that still counts as equal.
MEASURES = {
    "accuracy": (accuracy, lambda ours, theirs: (ours - theirs) / 0.01),
    "trustworthiness": (trustworthiness, lambda ours, theirs: (ours - theirs) / 0.01),
    "10-neighbour accuracy": (neighbour_accuracy, lambda ours, theirs: (ours - theirs) / 0.01),
    "inertia": (inertia, lambda ours, theirs: (1 - ours / theirs) / 0.01),
    "clusters": (cluster_count, lambda ours, theirs: -2 * abs(ours - theirs)),
    "explained variance": (explained_variance, lambda ours, theirs: (ours / theirs - 1) / 0.01),
    "columns right": (totals_right, lambda ours, theirs: (ours - theirs) / 1e-9),
    "documents right": (totals_right, lambda ours, theirs: (ours - theirs) / 1e-9),
}


def verdict(lead):
    if abs(lead) <= 1:
        return "yes"
    return "better" if lead > 0 else "no"


def score(workload, folder, files):
    """The quality of each answer, and whether the first is equal to it. A recorded quality stands in for a file."""
    measure, lead = MEASURES[workload["quality"]]
    qualities = [float(measure(np.fromfile(file), workload["data"], folder)) if isinstance(file, str) else file
                 for file in files]
    return [{"quality": quality, "verdict": verdict(lead(qualities[0], quality))} for quality in qualities]
