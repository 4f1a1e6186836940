// A linear model's coefficients, each times its feature's standard deviation so that units do not decide their sizes.
import { formatNumber, plural } from '../../../core/words.ts'
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import type { Feature } from '../../../ml/prepare/preparation.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import { DAY_MS } from '../../../table/calendar.ts'
import { pixelColumns } from '../../../table/pixels.ts'
import type { ModelSource } from '../source.ts'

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
  /** What the rows leave out. */
  readonly rest?: string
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

/** What the axis of effects measures. */
export function effectTitle({ model }: LinearSource, outputs: readonly Output[]): string {
  const name = outputs.length === 1 ? outputs[0].label : undefined
  const measures = {
    identity: name ?? 'each target',
    log: `log ${name}`,
    logit: `log-odds of ${name}`,
    softmax: name === undefined ? "each class's score" : `score of ${name}`,
  }
  return `${measures[model.data.state.link]}, per standard deviation`
}

/** A coefficient in its column's own units. */
function inWords(
  { model }: LinearSource,
  feature: Feature,
  output: Output,
  coefficient: number,
  exp: (x: number) => number,
): string {
  const { recipe, level, source } = feature
  const { state, target } = model.data
  const isDate = recipe.kind === 'number' && recipe.isDate
  const change =
    recipe.kind === 'number' ? (coefficient / recipe.divisor) * (isDate ? DAY_MS : 1) : coefficient
  const cause =
    level === undefined
      ? `Each ${isDate ? 'day later in' : 'extra 1 of'} ${recipe.column}`
      : `${source} being ${level}`
  if (state.link === 'log' || state.link === 'logit') {
    const factor = exp(change)
    const digits = Math.min(Math.max(3, 3 - Math.floor(Math.log10(Math.abs(change) || 1))), 12)
    const shown = formatNumber(factor, digits)
    return `${cause} multiplies ${state.link === 'logit' ? 'the odds of ' : ''}${output.label} by ${shown}`
  }
  const inDays = state.link === 'identity' && target!.type === 'date' && output.index === 0
  const amount = inDays
    ? `${formatNumber(Math.abs(change) / DAY_MS, 3)} days`
    : formatNumber(Math.abs(change), 3)
  const what = state.link === 'softmax' ? `the score of ${output.label}` : output.label
  return `${cause} ${change < 0 ? 'lowers' : 'raises'} ${what} by ${amount}`
}

function restInWords(count: number, unused: number): string | undefined {
  const parts = [
    count > unused && `${plural(count - unused, 'smaller one')}`,
    unused > 0 && `${plural(unused, 'feature')} with no effect`,
  ]
  return count > 0 ? `Not shown: ${parts.filter(Boolean).join(', and ')}.` : undefined
}

/** The order and the axis follow the latest frame, so that they hold still during a replay. */
export async function coefficientsOf(
  source: LinearSource,
  outputs: readonly Output[],
): Promise<Coefficients> {
  const { exp } = await loadMaths()
  const { preparation, state } = source.model.data
  const features = featuresOf(preparation)
  const ranked = byEffect(effectsOf(source.latest.data.state, outputs))
  const shown =
    ranked.length <= MOST_ROWS ? ranked : ranked.filter(({ size }) => size > 0).slice(0, MOST_ROWS)
  const effectAt = (
    { coefficients, deviations, spreads }: LinearState,
    feature: number,
    { index }: Output,
  ) => ({
    value: coefficients[index][feature] * spreads[feature],
    reach: deviations && CREDIBLE * deviations[index][feature] * spreads[feature],
  })
  const ends = shown
    .flatMap(({ feature }) => outputs.map((output) => effectAt(source.latest.data.state, feature, output)))
    .flatMap(({ value, reach = 0 }) => [value - reach, value + reach])
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)]
  const hidden = ranked.slice(shown.length)
  return {
    title: effectTitle(source, outputs),
    outputs,
    domain: low < high ? [low, high] : [-1, 1],
    rows: shown.map(({ feature }) => ({
      label: labelOf(features[feature]),
      effects: outputs.map((output) => ({
        ...effectAt(state, feature, output),
        words: inWords(source, features[feature], output, state.coefficients[output.index][feature], exp),
      })),
    })),
    rest: restInWords(hidden.length, hidden.filter(({ size }) => size === 0).length),
  }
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
