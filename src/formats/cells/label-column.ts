import { listWords, quote } from '../../core/words.ts'
import { MISSING_CODE } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { readsAsText } from '../../table/strings.ts'
import { LABELS_PER_SLICE, ROWS_PER_SLICE } from '../read-job.ts'
import type { ColumnJob, TypedColumn } from './column-job.ts'
import { markersAmongLabels, markersAmongValues } from './missing.ts'
import type { MarkerTest } from './missing.ts'
import type { RawColumn } from './raw-column.ts'
import { sortLabels } from '../../table/sort-labels.ts'

/** A column with more texts than this, most of them different, is not searched for repeats. */
const MOST_LEVELS = 2 ** 19
const FEW_LEVELS = 1000

/** For each of a raw column's texts, its label, or null where it marks a missing value. */
type Labels = (string | null)[]

function holdsBooleans({ texts }: RawColumn, isMarker: MarkerTest): boolean {
  const isBoolean = (text: string) => /^\s*(true|false)\s*$/i.test(text)
  return texts.every((text) => isBoolean(text) || isMarker(text)) && texts.some(isBoolean)
}

/** Among two-letter codes, NA is Namibia or North America. */
function keepingCodeNa({ texts }: RawColumn, isMarker: MarkerTest, job: ColumnJob): MarkerTest {
  if (job.choices.missing || texts.length > FEW_LEVELS || !texts.includes('NA')) return isMarker
  const others = texts.filter((text) => !isMarker(text))
  const isRegion = (text: string) => /^([A-Z]{2}|EMEA|APAC|LATAM)$/.test(text)
  if (others.length === 0 || !others.every(isRegion)) return isMarker
  job.warn('na-kept', `holds codes such as ${quote(others[0])}, so "NA" was read as one of them.`, {
    label: 'Read "NA" as missing',
    choices: { missing: texts.filter((text) => text !== '' && isMarker(text)) },
  })
  return (text) => text !== 'NA' && isMarker(text)
}

async function countLabels(labels: Labels, raw: RawColumn, job: ColumnJob): Promise<Map<string, number>> {
  const rows = new Map<string, number>()
  await job.each(labels, (label, code) => {
    if (label !== null) rows.set(label, (rows.get(label) ?? 0) + raw.counts[code])
  })
  return rows
}

/** Maps each label that differs only by case or padding from a commoner one to the commonest. */
async function findLookAlikes(rows: Map<string, number>, job: ColumnJob): Promise<Map<string, string>> {
  const fold = (label: string) => label.trim().toLowerCase()
  const labels = [...rows.keys()]
  const commonest = new Map<string, string>()
  await job.each(labels, (label) => {
    const rival = commonest.get(fold(label))
    if (rival === undefined || rows.get(label)! > rows.get(rival)!) commonest.set(fold(label), label)
  })
  const lookAlikes = new Map<string, string>()
  if (commonest.size === labels.length) return lookAlikes
  await job.each(labels, (label) => {
    const usual = commonest.get(fold(label))!
    if (usual !== label) lookAlikes.set(label, usual)
  })
  return lookAlikes
}

function warnOfLookAlikes(lookAlikes: Map<string, string>, job: ColumnJob): void {
  const pairs = Array.from(lookAlikes, ([label, usual], at) =>
    at < 3 ? `${quote(label)} / ${quote(usual)}` : '',
  )
  job.warn(
    'look-alike-labels',
    `has labels that differ only by case or padding: ${listWords(pairs, 'and', 3)}.`,
    {
      label: 'Merge them',
      choices: { mergeLabels: true },
    },
  )
}

async function asCategory(
  labels: Labels,
  distinct: string[],
  raw: RawColumn,
  job: ColumnJob,
): Promise<Column> {
  const levels = await sortLabels(distinct, job.file.pacer)
  const position = new Map<string | null, number>()
  await job.each(levels, (level, index) => position.set(level, index))
  const renumbered = new Int32Array(labels.length)
  await job.each(labels, (label, code) => (renumbered[code] = position.get(label) ?? MISSING_CODE))
  const codes = raw.codes ?? new Int32Array(0)
  await job.file.inSlices(codes.length, ROWS_PER_SLICE, (from, to) => {
    for (let row = from; row < to; row++) codes[row] = renumbered[codes[row]]
  })
  return { name: job.name, type: 'category', role: 'feature', codes, levels }
}

async function asText(labels: Labels, { codes, rowCount }: RawColumn, job: ColumnJob): Promise<Column> {
  const values: Labels = Array(rowCount)
  await job.file.inSlices(rowCount, 8 * LABELS_PER_SLICE, (from, to) => {
    for (let row = from; row < to; row++) values[row] = labels[codes![row]]
  })
  return { name: job.name, type: 'text', role: 'feature', values }
}

/** A category or text column, from a raw column that holds texts alone. */
export async function labelColumn(raw: RawColumn, job: ColumnJob): Promise<TypedColumn> {
  const { type, missing, mergeLabels } = job.choices
  const isBoolean = type !== 'text' && holdsBooleans(raw, markersAmongValues(missing))
  const isMarker = isBoolean
    ? markersAmongValues(missing)
    : keepingCodeNa(raw, markersAmongLabels(missing), job)
  const markers = new Set<string>()
  const labels: Labels = Array(raw.texts.length)
  let present = 0
  await job.each(raw.texts, (text, code) => {
    const isMissing = isMarker(text)
    const label = isBoolean ? text.trim().toLowerCase() : text
    labels[code] = isMissing ? null : label
    if (!isMissing) present += raw.counts[code]
    else if (text.trim()) markers.add(text.trim())
  })
  const choices = { missing: missing ?? [...markers], ...(mergeLabels !== undefined && { mergeLabels }) }

  const isPlainlyText = type ? type === 'text' : labels.length > Math.max(MOST_LEVELS, present / 2)
  if (isPlainlyText && !mergeLabels) return { column: await asText(labels, raw, job), choices, job }
  const rows = await countLabels(labels, raw, job)
  const isText = type ? type === 'text' : readsAsText([...rows.keys()], present)
  if (mergeLabels ?? !isText) {
    const lookAlikes = await findLookAlikes(rows, job)
    if (mergeLabels) {
      await job.each(labels, (label, code) => (labels[code] = lookAlikes.get(label ?? '') ?? label))
      for (const label of lookAlikes.keys()) rows.delete(label)
    } else if (lookAlikes.size > 0) warnOfLookAlikes(lookAlikes, job)
  }
  const column = await (isText ? asText(labels, raw, job) : asCategory(labels, [...rows.keys()], raw, job))
  return { column, choices, job }
}
