// Cuts rows into folds. Unshuffled, they are those of KFold, StratifiedKFold, GroupKFold and TimeSeriesSplit.
import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import type { Pacer } from '../../core/pacer.ts'
import { Random, sequence } from '../../core/random.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { isNumeric, takeRows } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { countLabels, presentLabelsOf } from '../../table/labels.ts'
import type { Labelled } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import type { FoldParams } from './options.ts'

/** Positions in a table. */
export interface Fold {
  readonly train: Int32Array
  readonly test: Int32Array
}

export type FoldMethod = Exclude<FoldParams['method'], 'auto'>

export interface FoldJob {
  readonly table: Table
  /** The rows that take part. */
  readonly rows: Int32Array
  /** The target, if it holds classes. */
  readonly classes?: string
  readonly seed: number
  readonly pacer: Pacer
  readonly warn: Warn
}

/** Gives each row's fold. */
type Dealer = (random: Random | undefined) => Int32Array

const refuse = (message: string) => new CoppiceError('invalid-parameter', message)

export function methodOf({ method, groups, time }: FoldParams, hasClasses: boolean): FoldMethod {
  if (method !== 'auto') return method
  if (groups !== null && time !== null)
    throw refuse('Folds go by groups or by time, not both. Set method to "group" or "time".')
  if (groups !== null) return 'group'
  if (time !== null) return 'time'
  return hasClasses ? 'stratified' : 'kfold'
}

/** `length` places from `first` on are dealt to the folds in turn, and each fold's share is then put in one run. */
function runsOf(first: number, length: number, folds: number, random?: Random): Int32Array {
  const runs = sequence(length).map((place) => (first + place) % folds)
  runs.sort()
  return random ? random.shuffle(runs) : runs
}

function byClass(classes: Labelled, folds: number, warn: Warn): Dealer {
  const counts = countLabels(classes)
  const rare = classes.labels.filter((_, code) => counts[code] < folds)
  if (rare.length > 0) {
    const names = listWords(rare.map(quote), 'and', 4)
    warn({
      code: 'rare-class',
      message: `There are too few rows of ${names} for each of ${folds} folds to test one.`,
    })
  }
  return (random) => {
    const runs: Int32Array[] = []
    const used = new Int32Array(counts.length)
    let dealt = 0
    return classes.codes.map((code) => {
      if (used[code] === 0) {
        runs[code] = runsOf(dealt, counts[code], folds, random)
        dealt += counts[code]
      }
      return runs[code][used[code]++]
    })
  }
}

/** The largest group goes first, each to the fold that has the fewest rows. */
function byGroup(column: Column, folds: number, warn: Warn): Dealer {
  const { labels, codes } = presentLabelsOf(column)
  const sizes = [...countLabels({ labels, codes })]
  const missing = codes.filter((code) => code < 0).length
  if (missing > 0) {
    sizes.push(missing)
    const message = `${quote(column.name)} is missing in ${plural(missing, 'row')}, kept together as one group.`
    warn({ code: 'missing-group', message })
  }
  if (sizes.length < folds)
    throw refuse(`${folds} folds need as many groups, but ${quote(column.name)} has ${sizes.length}.`)
  return (random) => {
    const order = random?.permutation(sizes.length) ?? sequence(sizes.length).toReversed()
    const loads = Array.from({ length: folds }, () => 0)
    const foldOf = new Int32Array(sizes.length)
    // Shuffled groups keep their order, or every repeat would cut them alike.
    for (const group of random ? order : [...order].toSorted((a, b) => sizes[b] - sizes[a])) {
      foldOf[group] = loads.indexOf(Math.min(...loads))
      loads[foldOf[group]] += sizes[group]
    }
    return codes.map((code) => foldOf.at(code)!)
  }
}

function timesOf({ table }: FoldJob, time: string | null): ArrayLike<number> {
  if (time === null) return sequence(table.rowCount)
  const column = table.column(time)
  if (isNumeric(column)) return column.values
  throw refuse(`Time must be a date or number column, but ${quote(time)} is a ${column.type} column.`)
}

function inTimeOrder(job: FoldJob, { folds, time, gap }: FoldParams): Fold[] {
  const times = timesOf(job, time)
  const rows = job.rows
    .filter((row) => !Number.isNaN(times[row]))
    .toSorted((a, b) => times[a] - times[b] || a - b)
  if (rows.length < job.rows.length) {
    const left = plural(job.rows.length - rows.length, 'row')
    job.warn({ code: 'missing-time', message: `Left out ${left} in which ${quote(time)} is missing.` })
  }
  const size = Math.floor(rows.length / (folds + 1))
  return Array.from({ length: folds }, (_, fold) => {
    const start = rows.length - (folds - fold) * size
    let end = start - gap
    // A row of the same moment is not an earlier one.
    while (end > 0 && times[rows[end - 1]] === times[rows[start]]) end--
    if (size === 0 || end <= 0) {
      throw refuse(
        `${folds} folds in time order${gap > 0 ? `, with a gap of ${formatCount(gap)},` : ''} leave no earlier row ` +
          `to learn from among ${plural(rows.length, 'row')}. Use fewer folds${gap > 0 ? ' or a smaller gap' : ''}.`,
      )
    }
    return { train: rows.subarray(0, end), test: rows.subarray(start, start + size) }
  })
}

function dealerFor(
  method: FoldMethod,
  { table, rows, classes, warn }: FoldJob,
  { folds, groups }: FoldParams,
): Dealer {
  if (method === 'group') {
    if (groups === null) throw refuse('Choose the column that says which rows belong together (groups).')
    return byGroup(takeRows(table.column(groups), rows), folds, warn)
  }
  if (method === 'kfold') return (random) => runsOf(0, rows.length, folds, random)
  if (classes === undefined)
    throw refuse(
      'Only a target of classes has shares to keep. Cut the rows into equal parts (method "kfold").',
    )
  return byClass(presentLabelsOf(takeRows(table.column(classes), rows)), folds, warn)
}

export async function makeFolds(job: FoldJob, params: FoldParams): Promise<Fold[]> {
  const { rows, pacer } = job
  const { folds, shuffle } = params
  const method = methodOf(params, job.classes !== undefined)
  if (method === 'time') return inTimeOrder(job, params)
  if (folds > rows.length)
    throw refuse(`${formatCount(folds)} folds need as many rows, but there are ${formatCount(rows.length)}.`)
  const repeats = shuffle ? params.repeats : 1
  if (folds * repeats * rows.length > limits.tableCells) {
    throw new CoppiceError(
      'limit-exceeded',
      `${plural(folds * repeats, 'fold')} of ${plural(rows.length, 'row')} are more than ${formatCount(limits.tableCells)} rows in all. Use fewer folds.`,
    )
  }
  const deal = dealerFor(method, job, params)
  const random = shuffle ? new Random(job.seed) : undefined
  const made: Fold[] = []
  for (let repeat = 0; repeat < repeats; repeat++) {
    const foldOf = deal(random)
    for (let fold = 0; fold < folds; fold++) {
      made.push({
        train: rows.filter((_, place) => foldOf[place] !== fold),
        test: rows.filter((_, place) => foldOf[place] === fold),
      })
      await pacer.checkpoint()
    }
  }
  return made
}

/** A caller's own folds, without the rows that take no part. */
export function checkFolds(given: readonly unknown[], { table, rows }: FoldJob): Fold[] {
  if (given.length === 0) throw refuse('The list of folds is empty.')
  const takesPart = new Uint8Array(table.rowCount)
  for (const row of rows) takesPart[row] = 1
  const isRow = (row: number) => Number.isInteger(row) && row >= 0 && row < table.rowCount
  return given.map((fold, index) => {
    const [train, test] = (['train', 'test'] as const).map((part) => {
      const list = (fold as Partial<Fold> | null)?.[part]
      if (!(Array.isArray(list) || ArrayBuffer.isView(list)) || !list.every(isRow))
        throw refuse(
          `Fold ${index + 1}: ${part} must list rows from 0 to ${table.rowCount - 1}; got ${quote(list)}.`,
        )
      const kept = Int32Array.from(list).filter((row) => takesPart[row] === 1)
      if (kept.length === 0) throw refuse(`Fold ${index + 1} has no row with a target to ${part} on.`)
      return kept
    })
    const taught = new Set(train)
    const shared = test.find((row) => taught.has(row))
    if (shared !== undefined) throw refuse(`Fold ${index + 1} both trains and tests on row ${shared}.`)
    return { train, test }
  })
}
