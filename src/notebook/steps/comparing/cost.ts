// Rough times for the guard. They are asked for before the settings are checked, so they must take anything.
import { isRecord, ownValue } from '../../../core/json.ts'
import type { Json, JsonObject } from '../../../core/json.ts'
import type { Effort, Entry } from '../../../ml/algorithm.ts'
import { total } from '../../../ml/metrics/contingency.ts'
import type { ColumnChoices } from '../../../ml/prepare/width.ts'
import { registry } from '../../../ml/registry.ts'
import { families } from '../../../ml/selection/candidates.ts'
import type { Table } from '../../../table/table.ts'
import { secondsFor } from '../../guard.ts'
import type { Trained } from '../../step.ts'

/** For a method that is quick enough to declare none, until it is fitted thousands of times. */
const SLIGHT_EFFORT: Effort = { perRow: 400, perCell: 100, times: [] }
const SECONDS_TO_START = 0.002

function foldsSeconds(
  algorithm: unknown,
  given: unknown,
  table: Table,
  { folds, repeats }: JsonObject,
  choices?: ColumnChoices,
): number {
  const declaration = ownValue<Entry>(registry, String(algorithm))?.declaration
  const { effort = SLIGHT_EFFORT, params = {} } = declaration ?? {}
  const defaults = Object.fromEntries(Object.entries(params).map(([name, spec]) => [name, spec.default]))
  const settings = { ...defaults, ...(isRecord(given) && (given as JsonObject)) }
  const once = secondsFor({ ...declaration, effort }, settings, table, choices)
  return Number(folds) * Number(repeats) * (once + SECONDS_TO_START)
}

export function refitSeconds(
  { model, table, options }: Trained,
  params: JsonObject,
  changes?: JsonObject,
): number {
  return foldsSeconds(model.algorithm, { ...model.params, ...changes }, table, params, options)
}

export function boardSeconds(table: Table, params: JsonObject, models: Json): number {
  function secondsOf(model: Json): number {
    if (isRecord(model)) return foldsSeconds(model.algorithm, model.params, table, params)
    const algorithms = (typeof model === 'string' && ownValue(families, model)?.algorithms) || [model]
    return Math.max(...algorithms.map((algorithm) => foldsSeconds(algorithm, {}, table, params)))
  }
  return total((models as readonly Json[]).map(secondsOf))
}
