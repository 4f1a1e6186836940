import type { JsonObject } from '../../core/json.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Model } from '../../ml/model.ts'
import type { Table } from '../../table/table.ts'
import type { Inputs, StepResult } from '../step.ts'
import type { ViewChoice } from './shapes.ts'

interface Source {
  readonly view: JsonObject
  readonly pacer: Pacer
  /** Computes something once for all the frames of a run. Only the latest `key` under each `name` is kept. */
  readonly remember: <Value>(name: string, key: string, make: () => Promise<Value> | Value) => Promise<Value>
}

/** What the picture of a finished step is made from. */
export interface ResultSource<Detail = unknown> extends Source {
  readonly result: StepResult<Detail>
  readonly inputs: Inputs
  /** False for a source of data. */
  readonly hasInput: boolean
  /** 1 for each of a table's rows that the reader has selected. Nothing, if none is. */
  readonly selectedIn?: (table: Table) => Uint8Array | undefined
}

/** What the picture of one frame of training is made from. */
export interface ModelSource<State = unknown> extends Source {
  readonly model: Model<object, State>
  /** The frames up to and including this one. */
  readonly history: readonly Model<object, State>[]
  /** The newest frame. Axes follow it, so that they hold still during a replay. */
  readonly latest: Model<object, State>
  /** The training rows. */
  readonly table: Table
  /** The one row in "Try a row", while that is open. It has the model's input columns. */
  readonly tried?: Table
  /** Fits the cell's model again with some parameters changed. Nothing can stop it, so it is for small problems. */
  readonly refit?: (changes: JsonObject) => Promise<Model>
}

/** The view's value for `key` if it is among the options, and otherwise `usual`. */
export function viewChoice(
  view: JsonObject,
  key: string,
  label: string,
  options: readonly string[],
  usual = options[0],
): ViewChoice {
  const wanted = view[key]
  return {
    key,
    label,
    options,
    value: typeof wanted === 'string' && options.includes(wanted) ? wanted : usual,
  }
}
