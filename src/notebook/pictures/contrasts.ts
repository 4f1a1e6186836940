// What sets each group of rows apart from the rest: a selection, or each cluster. `ContrastCards` draws it.
import type { Pacer } from '../../core/pacer.ts'
import { formatPercent, listWords } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { CategoryColumn, Column, NumericColumn } from '../../table/column.ts'
import { levelGaps, meanGaps, shareGap } from '../../table/contrast.ts'
import type { Gap, Groups } from '../../table/contrast.ts'
import { countLabels, holdsClasses, labelsOf } from '../../table/labels.ts'
import { pixelColumns } from '../../table/pixels.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { quantile } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import { formatValue } from '../looking/findings.ts'
import { largestClasses, shortened } from '../looking/groups.ts'
import type { Ink } from './row-card.ts'
import type { ClassColouring } from './shapes.ts'

const MOST_GROUPS = 24
const MOST_LEVELS = 10_000
const BINS = 20
const ROWS_FOR_RANGE = 2000
const TAIL = 0.005
// A standardised mean difference of 0.2, which is by convention the least worth a mention.
const LEAST_STRENGTH = 0.1

export interface Difference {
  readonly column: string
  /** "higher", "later", "Gentoo", "missing". */
  readonly trait: string
  /** The mean, or the share with the trait, within the group and among the rest. */
  readonly inside: string
  readonly outside: string
  /** From 0 to 1, where the column alone tells the group from the rest. */
  readonly strength: number
  /** The share of the group's rows, and of the rest, in each bin of an amount. With a share, there is one bin. */
  readonly shares: { readonly inside: readonly number[]; readonly outside: readonly number[] }
}

export interface Contrast {
  readonly label: string
  /** The group's code, which picks its colour. */
  readonly code: number
  readonly rows: number
  /** The strongest first. */
  readonly differences: readonly Difference[]
  /** Where the columns are pixels, the mean image of the group and of the rest. */
  readonly images?: { readonly inside: Ink; readonly outside: Ink }
  readonly finding: string
}

export interface ContrastOptions {
  /** How many differences to give for each group. */
  readonly most?: number
  /** Columns that would only say what the groups are, such as `cluster`. */
  readonly without?: readonly string[]
}

interface Candidate extends Gap {
  readonly column: Column
  /** Absent for a mean. */
  readonly trait?: string
}

/** Components mean little to a reader, and a transformed column repeats its original. */
function tellingColumns(table: Table, without: ReadonlySet<string>): Column[] {
  const isDerived = ({ name, madeBy }: Column) =>
    madeBy !== undefined && (/^component\d/.test(name) || table.has(`${name}_before`))
  const all = table.data.filter(({ name }) => !without.has(name))
  return table.data.every(isDerived) ? all : all.filter((column) => !isDerived(column))
}

/** Numbers are taken for classes only where they are labels: a mean says more of a count or a grade. */
function asCategory(column: Column): CategoryColumn | undefined {
  if (column.type === 'category') return column
  const isLabel = column.type === 'number' && (column.role === 'target' || column.name === 'cluster')
  if (!isLabel || !holdsClasses(column)) return undefined
  const { labels, codes } = labelsOf(column)
  return { ...column, type: 'category', codes, levels: labels.map(String) }
}

/** One for each group, or none at all. */
function candidatesIn(column: Column, groups: Groups, sizes: readonly number[]): Candidate[] {
  const category = asCategory(column)
  if (category && category.levels.length <= MOST_LEVELS) {
    const nameOf = (level: number) => (level < 0 ? 'missing' : shortened(category.levels[level]))
    return levelGaps(category, groups).map((gap) => ({ ...gap, column, trait: nameOf(gap.level) }))
  }
  if (!isNumeric(column)) return []
  const { gaps, present } = meanGaps(column.values, groups)
  const { length } = column.values
  const allAbsent = present.reduce((rest, count) => rest - count, length)
  return gaps.map((gap, group) => {
    const absent = sizes[group] - present[group]
    const missing = shareGap(absent / sizes[group], (allAbsent - absent) / (length - sizes[group]))
    return missing.strength > Math.abs(gap.strength)
      ? { ...missing, column, trait: 'missing' }
      : { ...gap, column }
  })
}

/** The outer bins take in the tails, so that a stray value does not squeeze the rest into one. */
function binShares(
  { values }: NumericColumn,
  { codes }: Groups,
  group: number,
  gap: Gap,
): Difference['shares'] {
  const some = Float64Array.from(spacedRows(values.length, ROWS_FOR_RANGE), (row) => values[row])
    .filter(Number.isFinite)
    .sort()
  const ends = [
    gap.inside,
    gap.outside,
    ...(some.length > 0 ? [quantile(some, TAIL), quantile(some, 1 - TAIL)] : []),
  ]
  const [low, high] = [Math.min(...ends), Math.max(...ends)]
  const [own, other] = [new Int32Array(BINS), new Int32Array(BINS)]
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue
    const bin = Math.min(Math.max(Math.floor((BINS * (values[row] - low)) / (high - low)), 0), BINS - 1)
    if (codes[row] === group) own[bin]++
    else other[bin]++
  }
  const [inside, outside] = [own, other].map((counts) => {
    const total = counts.reduce((sum, count) => sum + count)
    return Array.from(counts, (count) => count / total)
  })
  return { inside, outside }
}

function differenceOf(candidate: Candidate, groups: Groups, group: number): Difference {
  const { column, trait, inside, outside } = candidate
  const common = { column: column.name, strength: Math.abs(candidate.strength) }
  if (trait !== undefined) {
    const shares = { inside: [inside], outside: [outside] }
    return { ...common, trait, inside: formatPercent(inside), outside: formatPercent(outside), shares }
  }
  const show = (mean: number) => formatValue(column, mean, Math.abs(inside - outside))
  return {
    ...common,
    trait: (column.type === 'date' ? ['earlier', 'later'] : ['lower', 'higher'])[Number(inside > outside)],
    inside: show(inside),
    outside: show(outside),
    shares: binShares(column as NumericColumn, groups, group, candidate),
  }
}

async function meanImages(table: Table, groups: Groups, pacer: Pacer): Promise<Contrast['images'][]> {
  const pixels = pixelColumns(table.columns)
  if (!pixels) return []
  const byPixel: Gap[][] = []
  for (const name of pixels.names) {
    byPixel.push(meanGaps(table.values(name) as Float64Array, groups).gaps)
    await pacer.checkpoint()
  }
  return Array.from({ length: groups.count }, (_, group) => {
    const means = (['inside', 'outside'] as const).map((side) =>
      Float32Array.from(byPixel, (gaps) => gaps[group][side] || 0),
    )
    const darkest = Math.max(...means[0], ...means[1]) || 1
    const [inside, outside] = means.map((mean) => ({
      side: pixels.side,
      ink: mean.map((ink) => ink / darkest),
    }))
    return { inside, outside }
  })
}

function findingOf(differences: readonly Difference[], isAll: boolean): string {
  if (isAll) return 'There are no other rows to compare with.'
  if (differences.length === 0) return 'No column sets these rows apart from the rest.'
  const words = ({ column, trait, shares }: Difference) =>
    `${column} is ${shares.inside.length > 1 ? '' : 'more often '}${trait}`
  return `${listWords(differences.slice(0, 2).map(words))}.`
}

/** For the largest 24 classes that have rows, in their own order. Rows with a code of −1, such as noise, are among the rest. */
export async function contrastsOf(
  table: Table,
  classes: Pick<ClassColouring, 'labels' | 'codes'>,
  pacer: Pacer,
  { most = 4, without = [] }: ContrastOptions = {},
): Promise<Contrast[]> {
  const counts = countLabels(classes)
  const kept = largestClasses(counts, MOST_GROUPS).toSorted((a, b) => a - b)
  const places = new Int32Array(counts.length).fill(-1)
  kept.forEach((code, place) => (places[code] = place))
  const groups = { codes: classes.codes.map((code) => (code < 0 ? -1 : places[code])), count: kept.length }
  const sizes = kept.map((code) => counts[code])

  const candidates = kept.map((): Candidate[] => [])
  for (const column of tellingColumns(
    table,
    new Set([...without, ...(pixelColumns(table.columns)?.names ?? [])]),
  )) {
    candidatesIn(column, groups, sizes).forEach((candidate, group) => {
      if (Math.abs(candidate.strength) >= LEAST_STRENGTH) candidates[group].push(candidate)
    })
    await pacer.checkpoint()
  }
  const images = await meanImages(table, groups, pacer)
  const contrasts: Contrast[] = []
  for (const [group, code] of kept.entries()) {
    const differences = []
    for (const candidate of candidates[group]
      .sort((a, b) => Math.abs(b.strength) - Math.abs(a.strength))
      .slice(0, most)) {
      differences.push(differenceOf(candidate, groups, group))
      await pacer.checkpoint()
    }
    const isAll = sizes[group] === table.rowCount
    const finding =
      images[group] && !isAll && differences.length === 0
        ? 'Only the images differ.'
        : findingOf(differences, isAll)
    contrasts.push({
      label: classes.labels[code],
      code,
      rows: sizes[group],
      differences,
      images: images[group],
      finding,
    })
  }
  return contrasts
}
