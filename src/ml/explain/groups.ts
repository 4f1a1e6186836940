// A model's score within each group of rows, which an overall score can hide.
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { itemsAt } from '../../core/places.ts'
import { formatCount, quote } from '../../core/words.ts'
import { MISSING_CODE } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import type { Label, Labelled } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { takeTable } from '../../table/take.ts'
import type { Prediction } from '../algorithm.ts'
import type { Model } from '../model.ts'
import { targetsOf } from '../other-targets.ts'
import type { ScorerName } from '../selection/options.ts'
import { scorePrediction, scorerFor } from '../selection/scoring.ts'
import { importanceSchema } from './options.ts'
import { checkRequest, predictRows, rowsWithTruth } from './request.ts'
import type { ExplainOptions } from './request.ts'

export const MOST_GROUPS = 1000

const schema = {
  by: param.text({ label: 'By', help: 'The column whose values make the groups.', default: '' }),
  scoring: importanceSchema.scoring,
}

export interface GroupOptions extends ExplainOptions {
  readonly by: string
  readonly scoring?: ScorerName | 'auto'
}

export interface GroupScore {
  /** Null for the rows that have no value. */
  readonly group: Label | null
  readonly rows: number
  /** NaN where the group's rows cannot give one. */
  readonly score: number
}

export interface Breakdown {
  readonly scoring: ScorerName
  /** Of all the rows together. */
  readonly score: number
  readonly groups: readonly GroupScore[]
}

function partOf({ values, probabilities, scores, extras = {} }: Prediction, rows: Int32Array): Prediction {
  const part = (all: Float64Array) => itemsAt(all, rows)
  return {
    values: Float64Array.from(rows, (row) => values[row]),
    probabilities: probabilities?.map(part),
    scores: scores?.map(part),
    extras: Object.fromEntries(Object.entries(extras).map(([name, all]) => [name, part(all)])),
  }
}

/** Rows that all have a target, and what the model says of them. */
export interface Judged {
  readonly model: Model
  readonly table: Table
  readonly prediction: Prediction
}

/** Groups without rows are left out, and the missing come last. */
export async function scoreGroups(
  { model, table, prediction }: Judged,
  { labels, codes }: Labelled,
  scoring: ScorerName,
  pacer: Pacer,
): Promise<Breakdown> {
  const truth = table.withData(targetsOf(model).map((name) => table.column(name)))
  const members = Array.from({ length: labels.length + 1 }, (): number[] => [])
  codes.forEach((code, row) => members[code === MISSING_CODE ? labels.length : code].push(row))
  const groups = []
  for (const [code, list] of members.entries()) {
    if (list.length === 0) continue
    const rows = Int32Array.from(list)
    const score = scorePrediction(
      model,
      await takeTable(truth, rows, pacer),
      partOf(prediction, rows),
      scoring,
    )
    groups.push({ group: labels[code] ?? null, rows: rows.length, score })
  }
  return { scoring, score: scorePrediction(model, truth, prediction, scoring), groups }
}

/** R² within a group is measured against that group's own mean, so it cannot be compared between groups. */
export function groupScorerFor({ data: { task } }: Model, wanted: ScorerName | 'auto'): ScorerName {
  return wanted === 'auto' && task === 'regression' ? 'mae' : scorerFor(task, wanted)
}

/** The score for each value of a column, which the model need not read. */
export async function scoresByGroup(model: Model, table: Table, options: GroupOptions): Promise<Breakdown> {
  const { by, scoring } = checkRequest('scoresByGroup', [model, table, options], schema)
  const rows = rowsWithTruth(model, table)
  const grouping = presentLabelsOf(rows.column(by))
  if (grouping.labels.length > MOST_GROUPS) {
    throw new CoppiceError(
      'limit-exceeded',
      `${quote(by)} has ${formatCount(grouping.labels.length)} different values; the limit is ${formatCount(MOST_GROUPS)} groups. Bin it first.`,
    )
  }
  const judged = { model, table: rows, prediction: await predictRows(model, rows, options) }
  return scoreGroups(judged, grouping, groupScorerFor(model, scoring), new Pacer(options.signal))
}
