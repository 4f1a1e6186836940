import { formatNumber, formatPercent } from '../../core/words.ts'
import { DAY_MS } from '../../table/calendar.ts'
import { summarise } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { ClassDetail, Confusion, Evaluation, Measure } from '../steps/scores.ts'
import { calibrationPlot, rankingPlots, thresholdsFor } from './class-panels.ts'
import type { Thresholds, UnitPlot } from './class-panels.ts'
import { axisAround } from './colouring.ts'
import type { Cloud, PictureBase, ViewChoice } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ResultSource } from './source.ts'

const MOST_LINES = 10
const EVERY_CLASS = 'Every class'

type Source = ResultSource<{ evaluation: Evaluation; table: Table }>

export type Panel =
  | {
      readonly kind: 'scores'
      readonly measures: readonly Measure[]
      readonly classes?: Pick<ClassDetail, 'names' | 'paints' | 'scores' | 'areas'>
    }
  | { readonly kind: 'silhouettes'; readonly plot: NonNullable<Evaluation['silhouettes']> }
  | { readonly kind: 'plots'; readonly plots: readonly UnitPlot[] }
  | ({ readonly kind: 'threshold' } & Thresholds)
  | { readonly kind: 'residuals'; readonly cloud: Cloud; readonly finding: string }

export interface EvaluationPicture
  extends PictureBase, Pick<Evaluation, 'figure' | 'meaning' | 'baseline' | 'target'> {
  readonly kind: 'evaluation'
  readonly confusion?: Confusion
  readonly cellOfRow?: Int32Array
  /** Predicted against actual amounts. */
  readonly cloud?: Cloud
  /** The first is the overview, which has no panel. */
  readonly tabs: readonly string[]
  readonly tab: string
  readonly panel?: Panel
}

type Look = () => { panel: Panel; choices?: ViewChoice[] }

/** The classes that the view asks for, among those that some rows have and others do not. */
function chosenClasses({ view }: Source, { names, areas }: ClassDetail, offersAll = false) {
  const ranked = [...areas.keys()].filter((index) => areas[index])
  const all = offersAll && areas.length > 2 && ranked.length <= MOST_LINES ? [EVERY_CLASS] : []
  const options = [...all, ...ranked.map((index) => names[index])]
  const choice = viewChoice(view, 'class', 'Class', options, options.at(areas.length === 2 ? -1 : 0))
  const shown = ranked.filter((index) => all.includes(choice.value) || names[index] === choice.value)
  return { shown, choices: [choice] }
}

function classLooks(source: Source, detail: ClassDetail): Record<string, Look> {
  if (!detail.areas.some(Boolean)) return {}
  const look = (make: (shown: readonly number[]) => Panel, offersAll?: boolean) => () => {
    const { shown, choices } = chosenClasses(source, detail, offersAll)
    return { panel: make(shown), choices }
  }
  return {
    Curves: look((shown) => ({ kind: 'plots', plots: rankingPlots(detail, shown) }), true),
    Threshold: look(([index]) => ({ kind: 'threshold', ...thresholdsFor(detail, index) })),
    ...(detail.hasProbabilities && {
      Calibration: look(([index]) => ({ kind: 'plots', plots: [calibrationPlot(detail, index)] })),
    }),
  }
}

function residualPanel(
  { actual, predicted }: NonNullable<Evaluation['amounts']>,
  target: string,
  isDate: boolean,
): Panel {
  const residuals = actual.map((value, row) => (value - predicted[row]) / (isDate ? DAY_MS : 1))
  const { mean, min, max } = summarise(residuals)
  const reach = Math.max(-min, max)
  const inUnits = (size: number) => `${formatNumber(size)}${isDate ? ' days' : ''}`
  const tooLow = residuals.reduce((count, residual) => count + Number(residual > 0), 0) / residuals.length
  return {
    kind: 'residuals',
    cloud: {
      x: predicted,
      y: residuals,
      xAxis: axisAround(`predicted ${target}`, predicted, { isDate }),
      yAxis: axisAround(`actual − predicted${isDate ? ', in days' : ''}`, Float64Array.of(-reach, reach)),
    },
    finding: `The mean residual is ${inUnits(mean)}, and the worst miss ${inUnits(reach)}. ${formatPercent(tooLow)} of the predictions are too low.`,
  }
}

function agreementCloud(
  { actual, predicted }: NonNullable<Evaluation['amounts']>,
  target: string,
  isDate: boolean,
): Cloud {
  const ends = [actual, predicted].map(summarise).flatMap(({ min, max }) => [min, max])
  const xAxis = axisAround(`actual ${target}`, Float64Array.from(ends), { isDate })
  return { x: actual, y: predicted, xAxis, yAxis: { ...xAxis, label: 'predicted' } }
}

export async function evaluationPicture(source: Source): Promise<EvaluationPicture> {
  const { result, view, remember } = source
  const { byTarget = [], ...whole } = result.detail!.evaluation
  const targetChoice = viewChoice(
    view,
    'target',
    'Target',
    byTarget.map((one) => one.target),
  )
  const own = byTarget.find((one) => one.target === targetChoice.value)
  const { amounts, measures, classes, silhouettes, ...overview } = {
    ...whole,
    ...(own && { target: own.target, amounts: own.amounts, measures: own.measures }),
  }
  const { figure, meaning, baseline, target } = overview
  const isDate = !!amounts && result.detail!.table.column(target).type === 'date'
  const perClass = classes && {
    names: classes.names,
    paints: classes.paints,
    scores: classes.scores,
    areas: classes.areas,
  }
  const looks: Record<string, Look | undefined> = {
    Overview: undefined,
    ...(measures && { Scores: () => ({ panel: { kind: 'scores', measures, classes: perClass } }) }),
    ...(silhouettes && { Silhouettes: () => ({ panel: { kind: 'silhouettes', plot: silhouettes } }) }),
    ...(classes && classLooks(source, classes)),
    ...(amounts && { Residuals: () => ({ panel: residualPanel(amounts, target, isDate) }) }),
  }
  const { value: tab, options: tabs } = viewChoice(view, 'tab', '', Object.keys(looks))
  return {
    ...overview,
    kind: 'evaluation',
    finding: `${figure} ${meaning} ${baseline}`,
    cloud: amounts && agreementCloud(amounts, target, isDate),
    tabs,
    tab,
    ...(own && { choices: [targetChoice] }),
    ...(await remember('panel', JSON.stringify([tab, view.class, target]), () => looks[tab]?.())),
  }
}
