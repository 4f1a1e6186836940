// The contract between a step and the notebook that runs it.
import type { JsonObject } from '../core/json.ts'
import type { ParamSchema, ParamValues } from '../core/params.ts'
import type { Warning } from '../core/warnings.ts'
import type { Backend, BackendChoice } from '../compute/backend.ts'
import type { Effort, Task, Transforms } from '../ml/algorithm.ts'
import type { Model } from '../ml/model.ts'
import type { ModelStep } from '../ml/training.ts'
import type { Table } from '../table/table.ts'
import type { Cell } from './document.ts'
import type { Host } from './host.ts'

export interface Port {
  readonly name: string
  readonly kind: 'table' | 'model'
  /** For an input that may be left unwired: what the step then works on, such as "a function". */
  readonly otherwise?: string
}

export type StepGroup = 'Data' | 'Look' | 'Shape' | 'Predict' | 'Explore' | 'Judge' | 'Write'

/** Plain data, so that it can be sent to the page. */
export interface StepDeclaration<Schema extends ParamSchema = ParamSchema> {
  readonly op: string
  readonly title: string
  /** One sentence. */
  readonly summary: string
  readonly group: StepGroup
  readonly inputs: readonly Port[]
  readonly outputs: readonly Port[]
  readonly params: Schema
  /** Its table is a finding and not more data, so the app starts no new cell from it. */
  readonly reports?: boolean
  /** What the app gives a new cell, in place of the defaults. */
  readonly starter?: JsonObject
  /** A key of src/notebook/pictures/registry.ts. */
  readonly picture?: string
  /** Present for an algorithm, whose cell also takes `target`, `features` and `prepare`. */
  readonly model?: {
    readonly task: Task
    readonly wantsScaling: boolean
    readonly takesWeights?: boolean
    readonly starterPrepare?: JsonObject
    readonly prefersText?: boolean
    readonly transforms?: Transforms
    readonly effort?: Effort
  }
}

/** A model with the rows that it learned from. One from a file has their columns, and no rows. */
export interface Trained {
  readonly model: Model
  readonly table: Table
  /** Its cell's input, before any rows were left out. */
  readonly input?: Table
  /** With the model's algorithm and parameters, what it takes to fit it again. */
  readonly options?: Pick<Cell, 'target' | 'features' | 'weight' | 'prepare'>
}

export type Output = Table | Trained

export interface Inputs {
  table(port?: string): Table
  model(port?: string): Trained
}

export interface Environment {
  readonly host: Host
  readonly threads?: number
}

export interface StepContext<Schema extends ParamSchema = ParamSchema> extends Environment {
  readonly cell: Cell
  readonly params: ParamValues<Schema>
  readonly inputs: Inputs
  readonly seed: number
  readonly backend: BackendChoice
  readonly signal: AbortSignal
  /** Says how far the step is. With a `capture` it adds to the replay, and waits for as long as the cell is paused. */
  readonly report: (step: StepProgress) => Promise<void>
}

export interface StepProgress extends ModelStep {
  /** For a step that is no model: the result so far, which is pictured live and stays after Stop. */
  readonly interim?: StepResult
}

export interface StepResult<Detail = unknown> {
  readonly outputs: Readonly<Record<string, Output>>
  /** The figures that `runNotebook` and `coppice run` give. */
  readonly summary: JsonObject
  /** The result in one line, for a folded cell. */
  readonly headline: string
  readonly warnings: readonly Warning[]
  readonly backend?: Backend
  /** Of a model from a file: what it reads and makes, by which the app finds a table for it. */
  readonly savedModel?: {
    readonly columns: readonly string[]
    readonly target?: string
    readonly transforms: boolean
  }
  /** Whatever else the step's picture needs. */
  readonly detail?: Detail
}

export type RunStep<Schema extends ParamSchema = ParamSchema> = (
  context: StepContext<Schema>,
) => Promise<StepResult> | StepResult

export interface Step {
  readonly declaration: StepDeclaration
  readonly run: RunStep
  /** For a step that fits many models: roughly how long it will take, so that a stranger's notebook can be held. */
  readonly seconds?: (inputs: Inputs, params: JsonObject, cell: Cell) => number
}

export function defineStep<Schema extends ParamSchema>(
  declaration: StepDeclaration<Schema>,
  run: RunStep<Schema>,
): Step {
  return { declaration, run: run as RunStep }
}

export const tablePort: Port = { name: 'table', kind: 'table' }
export const modelPort: Port = { name: 'model', kind: 'model' }
