import type { Pacer } from '../../../core/pacer.ts'
import { plural } from '../../../core/words.ts'
import { scoreGroups } from '../../../ml/explain/groups.ts'
import { targetsOf } from '../../../ml/other-targets.ts'
import { scorers } from '../../../ml/selection/options.ts'
import { meritOf, showScore } from '../../../ml/selection/scoring.ts'
import { formatDate, isNumeric } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { cut, findEdges, rangeLabels } from '../../../table/cut.ts'
import { holdsClasses } from '../../../table/labels.ts'
import { summarise } from '../../../table/summary.ts'
import { groupRows } from '../../looking/groups.ts'
import type { ScoreScale } from '../comparing/board.ts'
import { viewChoice } from '../source.ts'
import { rowsUsed } from './explanation.ts'
import type { Explanation, Look, Source } from './explanation.ts'

const MOST_GROUPS = 20
/** With fewer, a score says little. */
const ENOUGH_ROWS = 10

export interface GroupsPanel {
  readonly kind: 'groups'
  readonly by: string
  /** Its baseline is the score of all the rows. */
  readonly scale: ScoreScale
  readonly groups: readonly {
    readonly label: string
    readonly rows: number
    readonly score: number
    /** How far chance alone could move the score, or 0 where that is not known. */
    readonly margin: number
    readonly figure: string
    readonly isSmall: boolean
  }[]
  readonly groupOf: Int32Array
  readonly overall: string
}

/** Amounts and dates are cut into quarters. */
async function asCategories(column: Column, pacer: Pacer): Promise<Column> {
  if (!isNumeric(column) || holdsClasses(column)) return column
  const edges = await findEdges(column, { method: 'quantile', bins: 4, closed: 'right' }, pacer)
  const days = edges.filter(Number.isFinite).map((edge) => formatDate(Math.floor(edge)))
  const levels =
    column.type === 'date' && days.length > 0
      ? [...days.map((day) => `up to ${day}`), `after ${days.at(-1)}`]
      : rangeLabels(edges, 'right', 3)
  return {
    name: column.name,
    role: column.role,
    type: 'category',
    levels,
    codes: await cut(column.values, edges, 'right', pacer),
  }
}

export async function breakDown(explanation: Explanation, column: Column, pacer: Pacer) {
  const { groups, groupOf } = await groupRows(await asCategories(column, pacer), MOST_GROUPS, pacer)
  const grouping = { labels: groups.map(({ label }) => label), codes: groupOf }
  return { ...(await scoreGroups(explanation, grouping, explanation.groupScoring, pacer)), groupOf }
}

/** For a score that is a mean over the rows, their standard deviation. */
function rowDeviation({ model, table, prediction, groupScoring }: Explanation, score: number): number {
  if (groupScoring === 'accuracy') return Math.sqrt(score * (1 - score))
  if (groupScoring !== 'mae' || targetsOf(model).length > 1) return 0
  const actual = table.values(model.data.target!.name) as Float64Array
  return Math.sqrt(summarise(actual.map((value, row) => Math.abs(value - prediction.values[row]))).variance)
}

export async function groupsLook({ result, view, pacer, remember }: Source): Promise<Look<GroupsPanel>> {
  const explanation = result.detail!
  const { model, table, groupScoring: scoring } = explanation
  const target = model.data.target!.name
  const usual = table.data.find(
    (column) => column.type === 'category' && column.name !== target && column.levels.length <= MOST_GROUPS,
  )
  const choice = viewChoice(
    view,
    'by',
    'By',
    table.columns.map(({ name }) => name),
    usual?.name ?? target,
  )
  const by = choice.value
  const { score, groups, groupOf } = await remember('groups', by, () =>
    breakDown(explanation, table.column(by), pacer),
  )
  const { label, higherIsBetter } = scorers[scoring]
  const overall = showScore(scoring, score)
  const [weakest] = groups
    .filter(
      (group) =>
        group.rows >= ENOUGH_ROWS &&
        meritOf(scoring, group.score) < meritOf(scoring, score) &&
        !Number.isNaN(group.score),
    )
    .toSorted((a, b) => meritOf(scoring, a.score) - meritOf(scoring, b.score))
  const deviation = rowDeviation(explanation, score)
  // Two standard errors of the mean of as many rows, drawn from these at random.
  const marginOf = (rows: number) => 2 * deviation * Math.sqrt(1 / rows - 1 / table.rowCount)
  const luck =
    weakest && Math.abs(weakest.score - score) < marginOf(weakest.rows) ? ' That could be chance.' : ''
  const bars = deviation > 0 ? ' A bar shows how far chance alone could move a score.' : ''
  const lines = groups.map((group) => ({
    label: String(group.group),
    rows: group.rows,
    score: group.score,
    margin: marginOf(group.rows),
    figure: showScore(scoring, group.score),
    isSmall: group.rows < ENOUGH_ROWS,
  }))
  const doubt = lines.some(({ isSmall }) => isSmall)
    ? ` Groups in grey have fewer than ${ENOUGH_ROWS} rows, and say little.`
    : ''
  return {
    panel: {
      kind: 'groups',
      by,
      scale: { label, higherIsBetter, isPercent: overall.endsWith('%'), baseline: score },
      groups: lines,
      groupOf,
      overall,
    },
    choices: [choice],
    finding: weakest
      ? `${label} is worst where ${by} is ${weakest.group}: ` +
        `${showScore(scoring, weakest.score)} on ${plural(weakest.rows, 'row')}, against ${overall} overall.${luck}`
      : `No group of ${ENOUGH_ROWS} rows or more by ${by} does worse than the overall ${overall}.`,
    caption: `On ${rowsUsed(explanation)}.${bars}${doubt}`,
  }
}
