import { CoppiceError } from '../core/errors.ts'
import { Pacer } from '../core/pacer.ts'
import type { ParamSchema, ParamValues } from '../core/params.ts'
import type { Warn, Warning } from '../core/warnings.ts'
import type { Backend, BackendChoice } from '../compute/backend.ts'
import type { SparseMatrix } from '../compute/sparse-matrix.ts'
import { Workspace } from '../compute/workspace.ts'
import type { WorkspaceOptions } from '../compute/workspace.ts'
import { numberColumn } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import type { Label } from '../table/labels.ts'
import { checkIsTable, Table } from '../table/table.ts'
import type { Learned, Learner, Prediction, Task } from './algorithm.ts'
import { applyPreparation } from './prepare/apply-preparation.ts'
import { featuresOf } from './prepare/preparation.ts'
import type { Features, Preparation } from './prepare/preparation.ts'
import { stampsFor } from './prepare/provenance.ts'
import { transformedColumns } from './prepare/transformed-table.ts'
import type { TargetInfo } from './training-set.ts'

/** All there is to a model, as plain data. */
export interface ModelData<State = unknown> extends Learned<State> {
  readonly algorithm: string
  readonly task: Task
  readonly params: ParamValues<ParamSchema>
  readonly preparation: Preparation
  readonly target?: TargetInfo
  readonly warnings: readonly Warning[]
  /** What its predictions may run on. Default: WASM. */
  readonly backendChoice?: BackendChoice
}

/** A fitted model with its preparation. It never changes, and needs no freeing. */
export class Model<Attributes = object, State = unknown> {
  /** Internal: its shape may change from release to release. */
  readonly data: ModelData<State>
  readonly #learner: Learner
  #attributes: Attributes | undefined
  #output: Table | undefined

  constructor(data: ModelData<State>, learner: Learner) {
    this.data = data
    this.#learner = learner
  }

  get algorithm(): string {
    return this.data.algorithm
  }

  /** With the defaults filled in. */
  get params(): ParamValues<ParamSchema> {
    return this.data.params
  }

  get backend(): Backend {
    return this.data.backend ?? 'wasm'
  }

  get warnings(): readonly Warning[] {
    return this.data.warnings
  }

  /** The model in a few words. */
  get description(): string {
    return this.#learner.describe(this.data.state, this.data.preparation)
  }

  /** The learned values under scikit-learn's names. Per-feature values follow `featureNames`. */
  get attributes(): Attributes & { featureNames: string[]; classes?: Label[] } {
    const { state, preparation, target } = this.data
    this.#attributes ??= {
      ...(this.#learner.attributes(state, preparation) as Attributes),
      featureNames: featuresOf(preparation).map(({ name }) => name),
      ...(target?.classes && { classes: [...target.classes] }),
    }
    return this.#attributes as Attributes & { featureNames: string[] }
  }

  /** For an unsupervised model, the training rows' `cluster`, or what `transform` gives for them. */
  get output(): Table | undefined {
    const { output } = this.data
    if (!output) return undefined
    this.#output ??= new Table(outputColumns(this.data, output))
    return this.#output
  }

  /** `prediction`, and `probability:<class>` where the model has them. */
  predict(table: Table, options: WorkspaceOptions = {}): Promise<Table> {
    return this.#predict(table, options, false)
  }

  /** Internal: what `predict` gives, with `score:<class>` from a classifier that has no probabilities. */
  predictOrScore(table: Table, options: WorkspaceOptions = {}): Promise<Table> {
    return this.#predict(table, options, true)
  }

  async #predict(table: Table, options: WorkspaceOptions, wantsScores: boolean): Promise<Table> {
    const predict = this.#learner.predict?.bind(this.#learner)
    if (!predict) throw this.#cannot('predict')
    return this.#apply(table, options, async (features, space) => {
      const prediction = await predict(this.data.state, features, space)
      const extras = Object.entries(prediction.extras ?? {}).map(([name, values]) =>
        numberColumn(name, values, 'meta'),
      )
      const scores = wantsScores && !prediction.probabilities ? prediction.scores : undefined
      const { target } = this.data
      return [...predictionColumns(prediction, target), ...classColumns('score', scores, target), ...extras]
    })
  }

  /** `score:<class>` for a classifier with decision values: higher where the class is likelier. */
  async decisionFunction(table: Table, options: WorkspaceOptions = {}): Promise<Table> {
    const { state, target } = this.data
    return this.#apply(table, options, async (features, space) => {
      const scores = (await this.#learner.predict?.(state, features, space))?.scores
      if (!scores) throw this.#cannot('give decision values for')
      return classColumns('score', scores, target)
    })
  }

  /** Internal: the learner's own answer for at least one prepared row. */
  predictPrepared(features: Features, options: WorkspaceOptions & { warn?: Warn } = {}): Promise<Prediction> {
    const predict = this.#learner.predict?.bind(this.#learner)
    if (!predict) throw this.#cannot('predict')
    return Workspace.within({ ...options, backend: this.data.backendChoice }, (space) =>
      predict(this.data.state, features, space),
    )
  }

  /** `component1`, `component2`, …; or from a transformer, the table with its features transformed. */
  async transform(table: Table, options: WorkspaceOptions = {}): Promise<Table> {
    const transform = this.#learner.transform?.bind(this.#learner)
    if (!transform) throw this.#cannot('transform')
    return this.#apply(table, options, async (features, space) =>
      transformColumns(this.data, await transform(this.data.state, features, space), table),
    )
  }

  /** A new model that has also learned from these rows. This one stays as it is. */
  async update(table: Table, options: WorkspaceOptions = {}): Promise<Model<Attributes, State>> {
    const update = this.#learner.update?.bind(this.#learner)
    if (!update) throw new CoppiceError('unsupported', `${this.algorithm} cannot be updated; NaiveBayes can.`)
    checkIsTable(table)
    const data = await Workspace.within(options, (space) => update(this.data, table, space))
    return new Model(data as ModelData<State>, this.#learner)
  }

  /** The rows as the model's preparation makes them, with a column for each of `featureNames`: all a vectoriser's terms. */
  async transformSparse(table: Table, { signal, threads }: WorkspaceOptions = {}): Promise<SparseMatrix> {
    checkIsTable(table)
    const { sparseRowsOf } = await import('./text/sparse-features.ts')
    const context = { pacer: new Pacer(signal), warn: () => {}, threads }
    const features = await applyPreparation(this.data.preparation, table, context)
    // The caller may write to it.
    return structuredClone(await sparseRowsOf(features, context.pacer))
  }

  /** From `component1`, `component2`, … back to a column for each feature, in the columns' own units. */
  async inverseTransform(table: Table, options: WorkspaceOptions = {}): Promise<Table> {
    const inverse = this.#learner.inverse?.bind(this.#learner)
    if (!inverse)
      throw new CoppiceError('unsupported', `${this.algorithm} cannot turn components back into rows.`)
    checkIsTable(table)
    const { invertComponents } = await import('./decompose/inverse.ts')
    const { state, preparation } = this.data
    return Workspace.within(options, (space) =>
      invertComponents(table, this.output!.columns.length, preparation, (values) =>
        inverse(state, values, space),
      ),
    )
  }

  #apply(
    table: Table,
    options: WorkspaceOptions,
    compute: (features: Features, space: Workspace) => Promise<Column[]>,
  ): Promise<Table> {
    checkIsTable(table)
    const warnings: Warning[] = []
    const warn = (warning: Warning) => void warnings.push(warning)
    return Workspace.within({ ...options, backend: this.data.backendChoice, warn }, async (space) => {
      // No rows still give the right columns: work out one row of missing values, and drop it.
      const rows = table.rowCount > 0 || this.data.task === 'transformation' ? table : table.take([-1])
      const features = await applyPreparation(this.data.preparation, rows, {
        pacer: space.pacer,
        warn,
        threads: options.threads,
      })
      const result = new Table(await compute(features, space), { warnings, lineage: table.lineage })
      return rows === table ? result : result.take([])
    })
  }

  #cannot(method: string): CoppiceError {
    const instead = this.data.output ? ' Its result for the training rows is `output`.' : ''
    return new CoppiceError('unsupported', `${this.algorithm} cannot ${method} new rows.${instead}`)
  }
}

/** Without a table, for the training rows. */
function transformColumns(data: ModelData, values: readonly Float64Array[], table?: Table): Column[] {
  const madeBy = stampsFor(data, table)
  if (table && data.task === 'transformation') return transformedColumns(table, data, values, madeBy)
  return values.map((component, index) => ({ ...numberColumn(`component${index + 1}`, component), madeBy }))
}

function outputColumns(data: ModelData, output: NonNullable<ModelData['output']>): readonly Column[] {
  if ('clusters' in output) return [numberColumn('cluster', new Float64Array(output.clusters), 'meta')]
  return 'columns' in output ? output.columns : transformColumns(data, output.components)
}

/** Puts a transformer's bare features among the training table's other columns. */
export function withTransformedTable(data: ModelData, table: Table): ModelData {
  const { output } = data
  if (!output || !('components' in output)) return data
  return { ...data, output: { columns: transformColumns(data, output.components, table) } }
}

function classColumns(kind: string, perClass: readonly Float64Array[] = [], target?: TargetInfo): Column[] {
  return perClass.map((column, index) => numberColumn(`${kind}:${target?.classes?.[index]}`, column, 'meta'))
}

function predictionColumns({ values, probabilities }: Prediction, target?: TargetInfo): Column[] {
  const base = { name: 'prediction', role: 'meta' } as const
  const type = target?.type === 'date' ? 'date' : 'number'
  const classes = target?.classes
  if (!classes) return [{ ...base, type, values: new Float64Array(values) }]
  const prediction: Column =
    typeof classes[0] === 'string'
      ? { ...base, type: 'category', codes: new Int32Array(values), levels: classes.map(String) }
      : { ...base, type, values: new Float64Array(values).map((index) => Number(classes[index])) }
  return [prediction, ...classColumns('probability', probabilities, target)]
}
