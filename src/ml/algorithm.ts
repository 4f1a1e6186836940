// The contract between an algorithm and everything that uses it.
import type { JsonObject } from '../core/json.ts'
import type { ParamSchema, ParamValues } from '../core/params.ts'
import type { Random } from '../core/random.ts'
import type { Warn } from '../core/warnings.ts'
import type { Backend } from '../compute/backend.ts'
import type { Workspace } from '../compute/workspace.ts'
import type { Column, ColumnType } from '../table/column.ts'
import type { Table } from '../table/table.ts'
import type { ModelData } from './model.ts'
import type { Plan } from './prepare/plan.ts'
import type { Features, Preparation, TrainingFeatures } from './prepare/preparation.ts'

export type Task =
  'classification' | 'regression' | 'clustering' | 'outliers' | 'embedding' | 'transformation'

/** The columns that a transformer works on. It passes the others through. */
export interface Transforms {
  readonly usual: readonly ColumnType[]
  /** Types that it takes only when `features` names them. */
  readonly also?: readonly ColumnType[]
  /** Whether a model that follows needs no scaling of its own. */
  readonly scales?: boolean
}

/** A rough cost: nanoseconds for each row and each cell of the table, times the values of the named parameters. */
export interface Effort {
  readonly perRow: number
  readonly perCell: number
  readonly times: readonly string[]
  /** 2 for a method that compares every pair of rows. */
  readonly rowPower?: number
}

/** What is known of an algorithm before its code loads. Plain data, so that it can be sent to the page. */
export interface Declaration<Schema extends ParamSchema = ParamSchema, Kind extends Task = Task> {
  readonly name: string
  /** In plain words. A classifier and its regressor share one, and the app picks between them. */
  readonly title: string
  /** One sentence. */
  readonly summary: string
  readonly task: Kind
  readonly params: Schema
  /** Whether columns in large units outweigh the rest. The app then starts with scaling on. */
  readonly wantsScaling: boolean
  /** What the app gives a new cell, where a default would make a poor first picture. */
  readonly starter?: JsonObject
  /** The same for its `prepare`. */
  readonly starterPrepare?: JsonObject
  /** Which picture shows it; see src/notebook/pictures. */
  readonly picture: string
  /** For a method that can be made to take minutes. */
  readonly effort?: Effort
  /** Whether it has a WebGPU path. */
  readonly usesGpu?: boolean
  /** Unless `prepare` says how to fill them, missing values reach the learner as NaN, and so do unseen codes. */
  readonly takesMissing?: boolean
  /**
   * Unless `prepare` says how to encode it, a category column reaches the learner as one feature of codes, counted in
   * `features.categoryCounts`. This is the most codes that it takes: beyond that, the rarest categories share the last.
   * Without `takesMissing`, an unseen category is −1.
   */
  readonly takesCategories?: number
  /** Whether it reads `features.texts` or `sparseRowsOf`, and so gets every term. Any other gets the most frequent. */
  readonly takesSparse?: boolean
  /** Whether prose is read beside other columns without being asked for. */
  readonly prefersText?: boolean
  /** What a term's feature holds unless `prepare` says. Default: TF-IDF. */
  readonly termWeights?: 'counts' | 'binary'
  /** Whether it heeds `weights` in its job. Any other algorithm refuses the `weight` option. */
  readonly takesWeights?: boolean
  readonly transforms?: Transforms
  /** A negative target is refused. */
  readonly takesCounts?: boolean
  /** A negative feature is refused in training. */
  readonly refusesNegatives?: boolean
}

export function declare<Schema extends ParamSchema, const Kind extends Task>(
  declaration: Declaration<Schema, Kind>,
): Declaration<Schema, Kind> {
  return declaration
}

export interface ClassTarget {
  /** Each row's class, from 0 to `classCount` − 1. Every class occurs. */
  readonly codes: Int32Array
  readonly classCount: number
}

export interface Targets {
  classification: ClassTarget
  regression: Float64Array
  clustering: undefined
  outliers: undefined
  embedding: undefined
  transformation: undefined
}

/** What `train` is given: checked parameters and at least one prepared row. */
export interface Job<Declared extends Declaration = Declaration> {
  readonly params: ParamValues<Declared['params']>
  readonly features: TrainingFeatures
  /** How the features came from the table, for a parameter that is in the table's own units. */
  readonly preparation: Preparation
  readonly target: Targets[Declared['task']]
  /** The columns named by the parameter `otherTargets`, for a regressor that has one. */
  readonly otherTargets?: ReadonlyMap<string, Float64Array>
  /** The `weight` column, all above zero. `rowWeights` adds `classWeight` to it. */
  readonly weights?: Float64Array
  readonly space: Workspace
  readonly random: Random
  readonly warn: Warn
}

/** A model, finished or so far. It must be plain data, with no view of WASM memory and nothing written to later. */
export interface Learned<State> {
  readonly state: State
  /** For the training rows: each one's cluster, an array for each component, or columns ready made. */
  readonly output?:
    | { readonly clusters: Int32Array }
    | { readonly components: readonly Float64Array[] }
    | { readonly columns: readonly Column[] }
  /** The features that a transformer makes columns of, if not all. */
  readonly shown?: Int32Array
  /** Of a method that starts several times and keeps the best, which start this comes from. */
  readonly attempt?: number
  /** Default: the engine that the workspace ran on. */
  readonly backend?: Backend
}

export interface TrainingStep<State> {
  /** From 0 to 1, never falling. */
  readonly progress: number
  /** Where training is, in a few words: "epoch 12". */
  readonly label: string
  /** Builds the model so far. Called only if someone is watching, and before training goes on. */
  readonly snapshot?: () => Learned<State> | Promise<Learned<State>>
}

export type Training<State> = AsyncGenerator<TrainingStep<State>, Learned<State>, void>

export interface Prediction {
  /** A class's index, a number or a cluster. */
  readonly values: ArrayLike<number>
  /** An array for each class. */
  readonly probabilities?: readonly Float64Array[]
  /** An array for each class, higher where it is likelier. Two classes with the decision value d have −d and d. */
  readonly scores?: readonly Float64Array[]
  /** More columns by name, such as `std`. They come last. */
  readonly extras?: Readonly<Record<string, Float64Array>>
}

/** An algorithm's code. `predict` and `transform` are given at least one row. */
export interface Learner<Declared extends Declaration = Declaration, State = unknown, Attributes = object> {
  /** A transformer's preparation, which takes the place of the one that `prepare` describes. */
  plan?(params: ParamValues<Declared['params']>, columns: readonly string[]): Plan
  train(job: Job<Declared>): Training<State>
  /** The learned values under scikit-learn's names, as copies. */
  attributes(state: State, preparation: Preparation): Attributes
  /** The model in a few words: "9 leaves, depth 5". */
  describe(state: State, preparation: Preparation): string
  predict?(state: State, features: Features, space: Workspace): Promise<Prediction>
  transform?(state: State, features: Features, space: Workspace): Promise<readonly Float64Array[]>
  /** The model as it is after learning from more rows. */
  update?(data: ModelData<State>, table: Table, space: Workspace): Promise<ModelData<State>>
  /** From components back to prepared features, as new arrays. */
  inverse?(
    state: State,
    components: readonly Float64Array[],
    space: Workspace,
  ): Promise<readonly Float64Array[]>
}

/** A line of the registry. */
export interface Entry<Declared extends Declaration = Declaration, Loaded = Learner> {
  readonly declaration: Declared
  readonly load: () => Promise<Loaded>
}

export function entry<Declared extends Declaration, State, Attributes>(
  declaration: Declared,
  load: () => Promise<Learner<Declared, State, Attributes>>,
): Entry<Declared, Learner<Declared, State, Attributes>> {
  return { declaration, load }
}
