// A classifier's scores, beside those of always guessing the commonest training class.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { formatPercent, formatScore, listWords, plural, quote } from '../../core/words.ts'
import { classScores } from '../../ml/metrics/classification.ts'
import type { ClassScores } from '../../ml/metrics/classification.ts'
import { contingency, total } from '../../ml/metrics/contingency.ts'
import { logLoss, surprise } from '../../ml/metrics/probability.ts'
import { areasOf, meanAreas, sweepOf } from '../../ml/metrics/ranking.ts'
import type { Areas } from '../../ml/metrics/ranking.ts'
import { indexOfLargest } from '../../ml/prepare/preparation.ts'
import { countLabels, labelsOf, presentLabelsOf } from '../../table/labels.ts'
import { codesAmong } from './scores.ts'
import type { Measure, ScoreInput, Scorer } from './scores.ts'

const MEASURES = [
  ['accuracy', 'Accuracy', 'The share of rows that are right.', formatPercent],
  ['balancedAccuracy', 'Balanced accuracy', 'The same, with every class counting equally.', formatPercent],
  ['f1', 'Macro F1', 'Precision and recall in one, averaged over the classes.', formatScore],
  ['mcc', 'MCC', 'Correlation with the truth: 0 is chance, 1 is perfect.', formatScore],
  ['rocAuc', 'ROC AUC', 'How often a row of a class ranks above one that is not.', formatScore],
  ['averagePrecision', 'Average precision', 'The area under the precision–recall curve.', formatScore],
  ['logLoss', 'Log loss', 'Punishes being sure and wrong. Lower is better.', formatScore],
] as const

type Figures = Partial<Record<(typeof MEASURES)[number][0], number>>

/** Of two classes, the areas are those of the second. */
function figuresOf(
  scores: ClassScores,
  areas: readonly (Areas | undefined)[],
  loss: number | undefined,
): Figures {
  const { accuracy, balancedAccuracy, mcc, macro } = scores
  const area = meanAreas(areas.length === 2 ? areas.slice(1) : areas)
  return {
    accuracy,
    balancedAccuracy,
    f1: macro.f1,
    mcc,
    ...area,
    ...(loss !== undefined && { logLoss: loss }),
  }
}

function measuresOf(figures: Figures, baselines: Figures): Measure[] {
  return MEASURES.filter(([key]) => key in figures).map(([key, name, meaning, show]) => ({
    name,
    meaning,
    value: show(figures[key]!),
    baseline: show(baselines[key]!),
  }))
}

function checkStrangers(
  { table, target, warn }: ScoreInput,
  names: readonly string[],
  known: number,
  supports: readonly number[],
): void {
  const rows = total(supports.slice(known))
  if (rows === 0) return
  const message =
    `In ${plural(rows, 'row')}, ${quote(target)} is ${listWords(names.slice(known).map(quote), 'or', 4)}, ` +
    `but the model knows only ${listWords(names.slice(0, known).map(quote), 'and', 4)}.`
  if (rows === table.rowCount)
    throw new CoppiceError(
      'invalid-data',
      `The labels differ from those in training. ${message} A Formula step can rewrite them.`,
    )
  warn({ code: 'unseen-class', message })
}

async function areasByClass(actual: Int32Array, ranks: readonly Float64Array[], pacer: Pacer) {
  const areas = []
  for (const [index, scores] of ranks.entries()) {
    areas.push(areasOf(sweepOf(actual, index, scores)))
    await pacer.checkpoint()
  }
  return areas
}

export const scoreClasses: Scorer = async (input) => {
  const { trained, table, target, prediction, rowsPhrase, pacer } = input
  const classes = trained.model.data.target!.classes!
  const names = classes.map(String)
  const actual = codesAmong(names, table.column(target))
  const counts = contingency(actual, names.length, prediction.values, names.length)
  const supports = counts.map(total)
  checkStrangers(input, names, classes.length, supports)

  const { probabilities } = prediction
  const ranks = probabilities ?? prediction.scores
  const scores = classScores(counts)
  const areas = await areasByClass(actual, ranks ?? [], pacer)
  const figures = figuresOf(scores, areas, probabilities && logLoss(actual, probabilities))

  // A guess gives every row the classes' shares in training, and so ranks them all alike.
  // A model file has no training rows, so the shares are then those of these rows.
  const taughtCounts =
    trained.table.rowCount > 0 ? [...countLabels(presentLabelsOf(trained.table.column(target)))] : supports
  const taughtRows = total(taughtCounts)
  const commonest = indexOfLargest(taughtCounts)
  const surprises = supports.map((rows, index) => rows * surprise((taughtCounts[index] ?? 0) / taughtRows))
  const baselines = figuresOf(
    classScores(supports.map((rows) => names.map((_, index) => (index === commonest ? rows : 0)))),
    areas.map((known, index) => known && { rocAuc: 0.5, averagePrecision: supports[index] / table.rowCount }),
    probabilities && total(surprises) / table.rowCount,
  )

  const { perClass, macro, micro, weighted } = scores
  const colours = labelsOf(trained.table.column(target)).labels.map(String)
  return {
    summary: {
      ...figures,
      baseline: baselines.accuracy!,
      baselines,
      classes: names,
      confusion: counts,
      perClass: perClass.map((own, index) => ({ ...own, ...areas[index] })),
      macro: { ...macro },
      micro: { ...micro },
      weighted: { ...weighted },
    },
    evaluation: {
      target,
      figure: formatPercent(scores.accuracy),
      meaning: `right on ${rowsPhrase}.`,
      baseline: `Always guessing ${names[commonest]} would score ${formatPercent(baselines.accuracy!)}.`,
      confusion: { actual: names, predicted: names, counts },
      cellOfRow: actual.map((code, row) => code * names.length + prediction.values[row]),
      measures: measuresOf(figures, baselines),
      classes: {
        names,
        paints: names.map((name) => colours.indexOf(name)),
        actual,
        scores,
        areas,
        ranks,
        hasProbabilities: probabilities !== undefined,
      },
    },
  }
}
