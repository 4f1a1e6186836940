// The commonest words as a cloud, and as bars divided by class.
import { largest } from '../../../core/largest.ts'
import { formatCount, listWords, quote } from '../../../core/words.ts'
import type { Table } from '../../../table/table.ts'
import type { CountsDetail } from '../../steps/documents/run.ts'
import { classColouring } from '../colouring.ts'
import type { ClassColouring, PictureBase } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ResultSource } from '../source.ts'
import type { CloudWord, WordList } from './shapes.ts'

const CLOUD_WORDS = 120
const BARS = 17
const ALL = 'All classes'
/** A word takes a class's colour if that class uses it this many times as often as the others do. */
const TELLING_RATIO = 1.3

export interface WordCountsPicture extends PictureBase {
  readonly kind: 'wordCounts'
  readonly words: readonly CloudWord[]
  readonly list: WordList
  readonly legend?: Omit<ClassColouring, 'codes'>
  readonly description: string
  readonly caption: string
}

interface Group {
  readonly label: string
  readonly paint: number
  readonly counts: Float64Array
  readonly total: number
}

function groupOf(label: string, paint: number, table: Table, column: string): Group {
  const counts = table.values(column) as Float64Array
  return { label, paint, counts, total: counts.reduce((sum, count) => sum + count, 0) }
}

function paintOf(term: number, groups: readonly Group[], all: Group): number {
  // Adding one keeps a word that a small class has used once from being its own.
  const ratios = groups.map(
    ({ counts, total }) =>
      counts[term] / total / ((all.counts[term] - counts[term] + 1) / (all.total - total)),
  )
  const [most] = largest(ratios, 1)
  return ratios[most] >= TELLING_RATIO ? groups[most].paint : -1
}

export function wordCountsPicture({ result, inputs, view }: ResultSource<CountsDetail>): WordCountsPicture {
  const { column, by } = result.detail!
  const table = result.outputs.table as Table
  const terms = table.values('term') as string[]
  const labels = by === null ? [] : classColouring(inputs.table().column(by)).labels
  const groups = labels.flatMap((label, paint) =>
    table.has(`count:${label}`) ? [groupOf(label, paint, table, `count:${label}`)] : [],
  )
  const all = groupOf(ALL, 0, table, 'count')
  const choice = viewChoice(view, 'class', 'Words of', [ALL, ...groups.map(({ label }) => label)])
  const shown = [all, ...groups][choice.options.indexOf(choice.value)]
  const isDivided = shown === all && groups.length > 1
  const top = largest(
    shown.counts.map((count) => count || NaN),
    CLOUD_WORDS,
  )
  const bars = top.slice(0, BARS).map((term) => ({
    term: terms[term],
    parts: (isDivided ? groups : [shown]).map(({ counts, paint }) => ({ value: counts[term], paint })),
    text: formatCount(shown.counts[term]),
  }))
  const where = shown === all ? column : `${column} where ${by} is ${shown.label}`
  const firsts = bars.slice(0, 3).map(({ term, text }) => `${quote(term)} (${text})`)
  return {
    kind: 'wordCounts',
    finding:
      firsts.length > 0
        ? `The commonest words in ${where} are ${listWords(firsts)}.`
        : `There are no words in ${where}.`,
    choices: groups.length > 1 ? [choice] : [],
    words: top.map((term) => ({
      term: terms[term],
      count: shown.counts[term],
      paint: isDivided ? paintOf(term, groups, all) : shown.paint,
    })),
    list: { title: 'Commonest words', bars },
    legend: by === null ? undefined : { kind: 'classes', name: by, labels },
    description: result.headline,
    caption: isDivided
      ? 'In the cloud, a word has the colour of the class that favours it, and is grey if none does.'
      : '',
  }
}
