"""Optuna's default TPE, asked for trials and told their values in lines of JSON, so that both sides share one objective."""
import json
import sys

import optuna


def suggest(trial, name, dimension):
    if dimension["type"] == "choice":
        return trial.suggest_categorical(name, dimension["values"])
    pick = trial.suggest_int if dimension["type"] == "integer" else trial.suggest_float
    return pick(name, dimension["low"], dimension["high"], log=dimension.get("log", False))


def ask(message):
    print(json.dumps(message), flush=True)
    line = sys.stdin.readline()
    return json.loads(line) if line else None


optuna.logging.set_verbosity(optuna.logging.ERROR)
answer = optuna.__version__
while task := ask(answer):
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=task["seed"]))
    for _ in range(task["trials"]):
        trial = study.ask()
        study.tell(trial, ask({name: suggest(trial, name, dimension) for name, dimension in task["space"].items()}))
    answer = study.best_value
