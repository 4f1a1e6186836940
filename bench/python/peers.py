"""The native peers. Each is its package's name, what to time, and what turns the result into numbers."""
import io
import json
import re
import warnings
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
from lightgbm import LGBMClassifier
from sklearn.base import is_clusterer
from sklearn.pipeline import make_pipeline
from sklearn.utils import all_estimators

import datasets

# LogisticRegression takes its threads from BLAS.
warnings.filterwarnings("ignore", "'n_jobs' has no effect")


def readers(folder):
    contents = (folder / "table.csv").read_bytes()
    yield "pandas", lambda: pd.read_csv(io.BytesIO(contents)), datasets.column_totals
    yield "polars", lambda: pl.read_csv(contents), datasets.column_totals


def snake_case(name):
    return re.sub(r"(?<=.)[A-Z]", lambda capital: "_" + capital[0].lower(), name)


def estimator_of(workload, threads):
    params = {snake_case(name): value for name, value in workload["params"].items()}
    model = dict(all_estimators())[workload["estimator"]](**params)
    for name, value in [("n_jobs", threads or -1), ("random_state", 0)]:
        if name in model.get_params():
            model.set_params(**{name: value})
    return model


def estimators(workload, folder, threads):
    model = estimator_of(workload, threads)
    if "before" in workload:
        model = make_pipeline(estimator_of(workload["before"], threads), model)
    features, labels = datasets.read(workload["data"], folder, "train")
    if workload["data"].get("testRows"):
        unseen, _ = datasets.read(workload["data"], folder, "test")
        yield "scikit-learn", lambda: model.fit(features, labels).predict(unseen), np.transpose
        if workload["estimator"] == "HistGradientBoostingClassifier":
            rival = LGBMClassifier(n_estimators=model.max_iter, n_jobs=threads or -1, verbose=-1)
            yield "lightgbm", lambda: rival.fit(features, labels).predict(unseen), np.transpose
    else:
        fit = model.fit_predict if is_clusterer(model) else model.fit_transform
        yield "scikit-learn", partial(fit, features), np.transpose


def vectorisers(workload, folder):
    documents = json.loads((folder / "documents.json").read_text())
    yield "scikit-learn", partial(estimator_of(workload, None).fit_transform, documents), datasets.document_totals


def peers_of(workload, folder, threads):
    if workload["data"]["kind"] == "text":
        return vectorisers(workload, folder)
    return readers(folder) if workload["data"]["kind"] == "csv" else estimators(workload, folder, threads)
