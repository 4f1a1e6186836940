// Evaluate for a clusterer: how well its clusters stand apart, and how they agree with the table's classes, if it has any.
import { CoppiceError } from '../../core/errors.ts'
import type { Warn, Warning } from '../../core/warnings.ts'
import { formatCount, formatNumber, formatScore, plural, quote } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import { agreementOf } from '../../ml/metrics/agreement.ts'
import { contingency, total } from '../../ml/metrics/contingency.ts'
import { bestPairing } from '../../ml/metrics/pairing.ts'
import { measureSeparation, partitionOf } from '../../ml/metrics/separation.ts'
import type { Partition } from '../../ml/metrics/separation.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { holdsClasses } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { silhouettePlot } from '../pictures/silhouette.ts'
import type { RunStep } from '../step.ts'
import { codesAmong } from './scores.ts'
import type { Evaluation, Measure } from './scores.ts'
import { targetOf } from './table-result.ts'

const MEASURES = [
  [
    'adjustedRand',
    'Adjusted Rand',
    'Agreement with the classes on which rows go together. 1 is perfect.',
    '0',
  ],
  [
    'normalizedMutualInfo',
    'NMI',
    'The share of information that clusters and classes have in common.',
    'near 0',
  ],
  [
    'silhouette',
    'Silhouette',
    'How much nearer rows are to their own cluster than to the next. 1 is best.',
    'near 0',
  ],
  [
    'daviesBouldin',
    'Davies–Bouldin',
    'How wide clusters are for the gaps between them. Lower is better.',
    'high',
  ],
  [
    'calinskiHarabasz',
    'Calinski–Harabasz',
    'Variance between clusters over that within. Higher is better.',
    'near 1',
  ],
] as const

const VERDICTS = [
  [0.5, 'stand well apart'],
  [0.25, 'are distinct, but touch'],
] as const

function measuresOf(scores: Partial<Record<(typeof MEASURES)[number][0], number>>): Measure[] {
  return MEASURES.flatMap(([key, name, meaning, baseline]) => {
    const show = key === 'calinskiHarabasz' ? formatNumber : formatScore
    return scores[key] === undefined ? [] : [{ name, meaning, baseline, value: show(scores[key]) }]
  })
}

/** Noise is one more group in the scores, but is paired with no class. */
function compareWithClasses(table: Table, { codes, filled, sizes }: Partition, warn: Warn) {
  const target = targetOf(table)
  if (target === undefined || !holdsClasses(table.column(target))) return undefined
  const classes: string[] = []
  const actual = codesAmong(classes, table.column(target))
  const isKnown = (_: number, row: number) => actual[row] >= 0
  const groups = codes.map((code) => (code < 0 ? sizes.length : code))
  const known = groups.filter(isKnown)
  if (known.length < codes.length) {
    const rows = plural(codes.length - known.length, 'row')
    warn({ code: 'missing-target', message: `Left out ${rows} in which ${quote(target)} is missing.` })
  }
  if (known.length === 0) return undefined
  const counts = contingency(actual, classes.length, groups, sizes.length + 1)
  const partners = bestPairing(counts.map((line) => Array.from(filled, (code) => line[code]))).map(
    (at) => filled[at] ?? -1,
  )
  // Paired classes and clusters come first, in step, which puts the matches on the diagonal.
  const rows = [...classes.keys()].toSorted((a, b) => Number(partners[a] < 0) - Number(partners[b] < 0))
  const noise = codes.includes(-1) ? [sizes.length] : []
  const columns = [...new Set([...partners.filter((partner) => partner >= 0), ...filled, ...noise])]
  const matched = total(partners.map((partner, row) => counts[row][partner] ?? 0))
  const agreement = agreementOf(actual.filter(isKnown), known)
  return {
    summary: { accuracy: matched / known.length, matched, ...agreement },
    evaluation: {
      target,
      figure: `${formatCount(matched)} of ${formatCount(known.length)}`,
      meaning: 'rows match once clusters are paired with classes.',
      baseline: `Adjusted Rand index ${formatScore(agreement.adjustedRand)}; random clusters would score 0.`,
      confusion: {
        actual: rows.map((row) => classes[row]),
        predicted: columns.map((column) => (column < sizes.length ? `cluster ${column}` : 'noise')),
        counts: rows.map((row) => columns.map((column) => counts[row][column])),
        pairs: partners.filter((partner) => partner >= 0).length,
      },
      cellOfRow: actual.map((code, row) =>
        code < 0 ? -1 : rows.indexOf(code) * columns.length + columns.indexOf(groups[row]),
      ),
    },
  }
}

function verdictOn(silhouette: number, { filled, members, codes }: Partition): Evaluation {
  const words = VERDICTS.find(([least]) => silhouette > least)?.[1] ?? 'overlap'
  const noise =
    members.length < codes.length ? `, without ${plural(codes.length - members.length, 'row')} of noise` : ''
  return {
    target: '',
    figure: formatScore(silhouette),
    meaning: `is the mean silhouette of ${plural(filled.length, 'cluster')}${noise}. By distance, they ${words}.`,
    baseline: 'Random clusters would score about 0, and the best possible is 1.',
  }
}

export const run: RunStep = ({ inputs, signal, threads }) =>
  Workspace.within({ signal, threads }, async (space) => {
    const [trained, table] = [inputs.model(), inputs.table()]
    if (table.rowCount === 0) throw new CoppiceError('invalid-data', 'The table has no rows to check.')
    const warnings: Warning[] = []
    const warn = (warning: Warning) => void warnings.push(warning)
    const features = await applyPreparation(trained.model.data.preparation, table, {
      pacer: space.pacer,
      warn,
      threads,
    })
    const { values } = await trained.model.predictPrepared(features, { signal, threads })
    const partition = partitionOf(Int32Array.from(values))
    const compared = compareWithClasses(table, partition, warn)
    const separation = await measureSeparation(space, features, partition)
    const verdict = compared?.evaluation ?? (separation && verdictOn(separation.scores.silhouette, partition))
    if (!verdict) {
      throw new CoppiceError(
        'invalid-data',
        `There is nothing to score: the table has no target of classes, and ${plural(partition.filled.length, 'cluster')} ` +
          `of ${plural(partition.members.length, 'row')} cannot be compared with each other.`,
      )
    }
    const silhouetteRows = separation?.silhouettes.rows.length
    if (silhouetteRows !== undefined && silhouetteRows < partition.members.length) {
      const message = `The silhouette is the mean over ${formatCount(silhouetteRows)} evenly spaced rows, each measured against all the others.`
      warn({ code: 'sampled', message })
    }
    const scores = { ...compared?.summary, ...separation?.scores }
    const silhouettes = separation && silhouettePlot(separation.silhouettes, partition)
    return {
      outputs: {},
      summary: { rows: table.rowCount, ...scores },
      headline: `${verdict.figure} ${verdict.meaning}`,
      warnings,
      detail: { evaluation: { ...verdict, measures: measuresOf(scores), silhouettes }, table },
    }
  })
