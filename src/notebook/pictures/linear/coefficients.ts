// A linear model's coefficients, each times its feature's standard deviation so that units do not decide their sizes.
import { plural } from '../../../core/words.ts'
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import { columnsOf, featuresOf } from '../../../ml/prepare/preparation.ts'
import type { Feature } from '../../../ml/prepare/preparation.ts'
import { pixelColumns } from '../../../table/pixels.ts'
import type { ModelSource } from '../source.ts'
import { contrasted, referencesOf } from './contrasts.ts'
import { causeOf, outcomeOf } from './effect-words.ts'

/** Standard deviations either side of a normal distribution's mean that hold 95% of it. */
export const CREDIBLE = 1.959964
const MOST_ROWS = 60
const MOST_IMAGES = 20

export type LinearSource = ModelSource<LinearState>

/** A target or a class that has coefficients of its own. */
export interface Output {
  readonly index: number
  readonly label: string
  /** Which of the classes' colours it takes. */
  readonly colour?: number
}

export interface CoefficientRow {
  readonly label: string
  /** For each output shown. */
  readonly effects: readonly { readonly value: number; readonly reach?: number; readonly words: string }[]
}

export interface Coefficients {
  readonly title: string
  readonly outputs: readonly Output[]
  readonly domain: readonly [low: number, high: number]
  readonly rows: readonly CoefficientRow[]
  /** How to read the rows, and what they leave out. */
  readonly notes: readonly string[]
}

/** For pixels: each output's coefficients as an image, from −1 to 1. */
export interface Templates {
  readonly side: number
  readonly images: readonly { readonly label: string; readonly weights: Float32Array }[]
}

export function effectsOf(
  { coefficients, spreads }: Pick<LinearState, 'coefficients' | 'spreads'>,
  outputs: readonly Output[],
) {
  return outputs.map(({ index }) => coefficients[index].map((value, feature) => value * spreads[feature]))
}

/** Features by their largest effect, from the largest down. */
export function byEffect(effects: readonly Float64Array[]): { feature: number; size: number }[] {
  const sizes = Array.from(effects[0], (_, feature) => ({
    feature,
    size: effects.reduce((most, row) => Math.max(most, Math.abs(row[feature])), 0),
  }))
  return sizes.toSorted((a, b) => b.size - a.size)
}

export function labelOf({ name, source, level }: Feature): string {
  return level === undefined ? name : `${source}: ${level}`
}

/** A decision value is a class's score, but no log-odds. */
const meaningOf = ({ link, margins }: LinearState) => (margins ? 'softmax' : link)

/** What the axis of effects measures. */
export function effectTitle({ model }: LinearSource, outputs: readonly Output[]): string {
  const name = outputs.length === 1 ? outputs[0].label : undefined
  const measures = {
    identity: name ?? 'each target',
    log: `log ${name}`,
    logit: `log-odds of ${name}`,
    softmax: name === undefined ? "each class's score" : `score of ${name}`,
  }
  return `${measures[meaningOf(model.data.state)]}, per standard deviation`
}

function restInWords(count: number, unused: number): string {
  const parts = [
    count > unused && plural(count - unused, 'smaller one'),
    unused > 0 && `${plural(unused, 'feature')} with no effect`,
  ]
  return `Not shown: ${parts.filter(Boolean).join(', and ')}.`
}

function effectAt({ coefficients, deviations, spreads }: LinearState, feature: number, { index }: Output) {
  return {
    value: coefficients[index][feature] * spreads[feature],
    reach: deviations && CREDIBLE * deviations[index][feature] * spreads[feature],
  }
}

/** The order and the axis follow the latest frame, so that they hold still during a replay. */
export function coefficientsOf(source: LinearSource, outputs: readonly Output[]): Coefficients {
  const { model, latest } = source
  const features = featuresOf(model.data.preparation)
  const references = referencesOf(features, latest.data.state)
  const [state, final] = [model, latest].map(({ data }) => contrasted(data.state, references))
  const ranked = byEffect(effectsOf(final, outputs)).filter(
    ({ feature }) => references.get(feature) !== feature,
  )
  const shown =
    ranked.length <= MOST_ROWS ? ranked : ranked.filter(({ size }) => size > 0).slice(0, MOST_ROWS)
  const ends = shown
    .flatMap(({ feature }) => outputs.map((output) => effectAt(final, feature, output)))
    .flatMap(({ value, reach = 0 }) => [value - reach, value + reach])
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)]
  const hidden = ranked.slice(shown.length)

  function rowOf(feature: number): CoefficientRow {
    const cause = causeOf(features[feature], state.spreads[feature], features[references.get(feature) ?? -1])
    const effects = outputs.map((output) => {
      const change = state.coefficients[output.index][feature] * cause.size
      const isDate = model.data.target!.type === 'date' && state.link === 'identity' && output.index === 0
      const words = `${cause.words} ${outcomeOf(meaningOf(state), output.label, change, isDate)}`
      return { ...effectAt(state, feature, output), words }
    })
    return { label: labelOf(features[feature]), effects }
  }

  return {
    title: effectTitle(source, outputs),
    outputs,
    domain: low < high ? [low, high] : [-1, 1],
    rows: shown.map(({ feature }) => rowOf(feature)),
    notes: [
      ...(references.size > 0 ? ["A category is set against its column's commonest."] : []),
      ...(hidden.length > 0
        ? [restInWords(hidden.length, hidden.filter(({ size }) => size === 0).length)]
        : []),
    ],
  }
}

/** The input columns, from the one with the largest effect down. */
export function columnsByEffect({ latest }: LinearSource, outputs: readonly Output[]): string[] {
  const { preparation, state } = latest.data
  const features = featuresOf(preparation)
  const ranked = byEffect(effectsOf(contrasted(state, referencesOf(features, state)), outputs))
  return [...new Set([...ranked.map(({ feature }) => features[feature].source), ...columnsOf(preparation)])]
}

export function templatesOf(
  { model, latest }: LinearSource,
  outputs: readonly Output[],
): Templates | undefined {
  const features = featuresOf(model.data.preparation)
  const pixels = pixelColumns(features.map(({ name }) => ({ name, type: 'number', role: 'feature' })))
  if (pixels?.names.length !== features.length || outputs.length > MOST_IMAGES) return undefined
  // The darkest shade is for the top hundredth, so that a few outliers do not wash out the rest.
  const sizes = byEffect(effectsOf(latest.data.state, outputs))
  const full = sizes[Math.floor(sizes.length / 100)].size || sizes[0].size || 1
  const images = effectsOf(model.data.state, outputs).map((effects, at) => ({
    label: outputs[at].label,
    weights: Float32Array.from(effects, (effect) => Math.min(Math.max(effect / full, -1), 1)),
  }))
  return { side: pixels.side, images }
}
