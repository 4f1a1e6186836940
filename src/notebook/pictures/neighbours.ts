// A nearest-neighbour model's surface, and the neighbours that decide one row.
import { formatCount, formatNumber, formatPercent, plural } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import { visitVoters, weightOf } from '../../ml/neighbours/k-neighbours.ts'
import { sourceOf } from '../../ml/neighbours/stored-rows.ts'
import type { NeighboursState } from '../../ml/neighbours/k-neighbours.ts'
import { indexOfLargest } from '../../ml/prepare/preparation.ts'
import { formatDate } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { triedPoint } from './plane.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { SurfaceParts } from './surface.ts'

const INVITATION = 'Point at a row to see its neighbours.'
const MOST_SHOWN = 100
const ROWS_FOR_A_START = 60
// Each cell of the surface is a search, so a big table gets a coarser one.
const VALUES_PER_SURFACE = 4e9

type Source = ModelSource<NeighboursState>

export interface Neighbour {
  readonly row: number
  /** From 1, in the source table. */
  readonly number: number
  readonly distance: number
  /** Its class or amount, in words. */
  readonly answer: string
}

export interface NeighboursPicture extends SurfaceParts {
  readonly kind: 'neighbours'
  readonly focus: {
    /** Absent for the tried row. */
    readonly row?: number
    readonly place: readonly [x: number, y: number]
    readonly title: string
    readonly verdict: string
    /** The nearest, if there are very many. */
    readonly neighbours: readonly Neighbour[]
    readonly moreNeighbours: number
  }
}

interface Voter {
  readonly row: number
  readonly distance: number
  /** They add up to 1. */
  readonly share: number
}

/** The voters for a prepared point, or for training rows, which are left out of their own vote. */
async function votersFor(
  { model, pacer }: Source,
  asked: { readonly rows: readonly number[] } | { readonly point: readonly number[] },
): Promise<Voter[][]> {
  const { state } = model.data
  const own = 'rows' in asked && state.answers.length > 1 ? asked.rows : undefined
  const queries = state.columns.map((column, index) =>
    'rows' in asked
      ? Float64Array.from(asked.rows, (row) => column[row])
      : Float64Array.of(asked.point[index]),
  )
  const count = Math.min(state.params.nNeighbors, state.answers.length - (own ? 1 : 0))
  const asking = { ...state, params: { ...state.params, nNeighbors: count + (own ? 1 : 0) } }
  const found: Voter[][] = []
  await Workspace.within({ signal: pacer.signal }, (space) =>
    visitVoters(asking, sourceOf(queries), space, (query, { rows, distances }) => {
      const others = Array.from(rows, (row, rank) => ({ row, distance: distances[rank] }))
        .filter(({ row }) => row !== own?.[query])
        .slice(0, count)
      const weights = others.map(({ distance }) => weightOf(state, distance, others[0].distance))
      const total = weights.reduce((sum, weight) => sum + weight)
      found.push(others.map((other, rank) => ({ ...other, share: weights[rank] / total })))
    }),
  )
  return found
}

function classShares({ answers, classCount }: NeighboursState, voters: readonly Voter[]): number[] {
  const shares = Array.from({ length: classCount }, () => 0)
  for (const { row, share } of voters) shares[answers[row]] += share
  return shares
}

/** A row whose neighbours disagree shows the vote best. */
async function startingRow(source: Source): Promise<number> {
  const { state } = source.model.data
  const rows = [...spacedRows(state.answers.length, ROWS_FOR_A_START)]
  if (state.classCount === 0) return rows[rows.length >> 1]
  const found = await votersFor(source, { rows })
  return rows[indexOfLargest(found.map((voters) => -Math.max(...classShares(state, voters))))]
}

function answerInWords({ model }: Source, answer: number): string {
  const { classes, type } = model.data.target!
  const value = classes?.[answer] ?? answer
  if (typeof value === 'string') return value
  return type === 'date' ? formatDate(value) : formatNumber(value)
}

function verdictOf(source: Source, voters: readonly Voter[]): string {
  const { state } = source.model.data
  const isUniform = state.params.weights === 'uniform'
  if (state.classCount === 0) {
    const mean = voters.reduce((sum, { row, share }) => sum + share * state.answers[row], 0)
    return `Their ${isUniform ? '' : 'weighted '}mean is ${answerInWords(source, mean)}.`
  }
  const shares = classShares(state, voters)
  const winner = indexOfLargest(shares)
  const support = isUniform
    ? `${formatCount(shares[winner] * voters.length)} of ${plural(voters.length, 'vote')}`
    : `${formatPercent(shares[winner])} of the vote`
  const isTie = shares.lastIndexOf(shares[winner]) !== winner
  return `${answerInWords(source, winner)} has ${support}${isTie ? ', and wins the tie as the first class' : ''}.`
}

/** The row under the pointer comes first, then the tried row, then the one last chosen. */
async function focusedRow(source: Source): Promise<number | undefined> {
  const { view, table, tried, remember } = source
  const isRow = (row: unknown): row is number =>
    typeof row === 'number' && Number.isInteger(row) && row >= 0 && row < table.rowCount
  if (isRow(view.hovered)) return view.hovered
  if (tried) return undefined
  return isRow(view.row) ? view.row : remember('starting row', '', () => startingRow(source))
}

export async function neighboursPicture(source: Source): Promise<NeighboursPicture> {
  const { model, table, view, remember } = source
  const { answers, columns } = model.data.state
  const side = Math.max(
    Math.min(Math.floor(Math.sqrt(VALUES_PER_SURFACE / answers.length / columns.length)), 80),
    16,
  )
  const { parts } = await remember('surface', JSON.stringify([view.x, view.y, view.tried]), () =>
    surfaceParts(source, { side }),
  )
  const { cloud } = parts
  const row = await focusedRow(source)
  const [voters] = await votersFor(
    source,
    row === undefined ? { point: (await triedPoint(source))! } : { rows: [row] },
  )
  const numberOf = (index: number) => (table.lineage.rows?.[index] ?? index) + 1
  const subject =
    row === undefined
      ? 'the tried row'
      : `row ${formatCount(numberOf(row))} (${answerInWords(source, answers[row])})`
  const title = `Nearest to ${subject}`
  const verdict = verdictOf(source, voters)
  const hasHiddenColumns = parts.caption !== undefined
  return {
    ...parts,
    kind: 'neighbours',
    finding: `${parts.finding} ${title}: ${plural(voters.length, 'row')}. ${verdict}`,
    caption: hasHiddenColumns
      ? `${INVITATION} Distance counts every column, so one can look far away. ${parts.caption}`
      : INVITATION,
    focus: {
      row,
      place: row === undefined ? cloud.mark! : [cloud.x[row], cloud.y[row]],
      title,
      verdict,
      neighbours: voters.slice(0, MOST_SHOWN).map((voter) => ({
        row: voter.row,
        number: numberOf(voter.row),
        distance: voter.distance,
        answer: answerInWords(source, answers[voter.row]),
      })),
      moreNeighbours: Math.max(voters.length - MOST_SHOWN, 0),
    },
  }
}
