import type { Table } from '../table/table.ts'
import type { FitOptions, Progress } from './fit-options.ts'
import type { Model } from './model.ts'
import type { AlgorithmName, AttributesOf, ParamsOf } from './registry.ts'
import { SnapshotBudget } from './snapshot-budget.ts'
import { runTraining } from './training.ts'

export interface Snapshot<Attributes = object> extends Progress {
  /** The model so far. It predicts like any other. */
  readonly model: Model<Attributes>
  /** True for the last snapshot, whose model is the one that `fit` gives. */
  readonly done: boolean
}

/** Trains a model on a table. */
export async function fit<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  options: FitOptions<ParamsOf<Name>> = {},
): Promise<Model<AttributesOf<Name>>> {
  const steps = runTraining(name, table, options as FitOptions)
  for (;;) {
    const next = await steps.next()
    if (next.done) return next.value as Model<AttributesOf<Name>>
  }
}

/** Trains a model and yields it as it forms. Training waits while the caller does, and `break` ends it. */
export async function* train<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  options: FitOptions<ParamsOf<Name>> = {},
): AsyncGenerator<Snapshot<AttributesOf<Name>>, void, void> {
  type Trained = Model<AttributesOf<Name>>
  const budget = new SnapshotBudget()
  let finished: Model | undefined
  // `for await` closes the generator when the caller leaves early, but drops its return value.
  async function* steps() {
    finished = yield* runTraining(name, table, options as FitOptions)
  }
  for await (const { progress, label, capture } of steps()) {
    if (capture && budget.allows)
      yield { progress, label, model: (await budget.spend(capture)) as Trained, done: false }
  }
  yield { progress: 1, label: 'done', model: finished as Trained, done: true }
}
