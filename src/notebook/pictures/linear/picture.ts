// A linear model: its surface or curve, beside its coefficients, their path, its loss or its components.
import { loadMaths } from '../../../compute/scalar-maths.ts'
import type { Prediction } from '../../../ml/algorithm.ts'
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import type { OnlineState } from '../../../ml/online/descent.ts'
import { targetsOf } from '../../../ml/other-targets.ts'
import { axisAround, targetColouring } from '../colouring.ts'
import { bareLayout } from '../dimension.ts'
import { amountsLayout } from '../plane.ts'
import type { Cloud, Curves, Series, ViewChoice } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ModelSource } from '../source.ts'
import { surfaceParts } from '../surface.ts'
import type { SurfaceOptions, SurfaceParts } from '../surface.ts'
import { coefficientsOf, columnsByEffect, CREDIBLE, templatesOf } from './coefficients.ts'
import type { Coefficients, LinearSource, Output, Templates } from './coefficients.ts'
import { pathOf } from './path.ts'
import type { PathLines } from './path.ts'
import { passLossesOf, streamErrorsOf } from './stream.ts'
import type { StreamErrors } from './stream.ts'

const ALL = 'All'
const MOST_OUTPUTS_TOGETHER = 10
// Each column adds a little to a score, so with more than this no two of them show where the classes part.
const MOST_COLUMNS_ON_AXES = 20

export interface LinearPicture extends SurfaceParts {
  readonly kind: 'linear'
  readonly tab: ViewChoice
  /** Which class or target the second pane is about, if there are several. */
  readonly output?: ViewChoice
  /** The largest effect, or on the tab of errors where they rose, as a sentence. */
  readonly lead: string
  /** The scores at which a Bayesian classifier stops being sure of the class. */
  readonly doubtLevels: readonly number[]
  readonly coefficients: Coefficients
  /** Each is there only on its own tab. */
  readonly errors?: StreamErrors
  readonly templates?: Templates
  readonly path?: PathLines
  readonly losses?: Curves
  readonly components?: Cloud
}

async function outputsOf(source: LinearSource): Promise<Output[]> {
  const { state, target } = source.model.data
  const { colouring, classColours } = await targetColouring(source)
  if (colouring.kind === 'classes') {
    const classes = classColours.map((colour, index) => ({ index, colour, label: colouring.labels[colour] }))
    if (state.link !== 'logit') return classes
    // "The odds of 1" would say nothing.
    const { label, colour } = classes[1]
    return [
      {
        index: 0,
        colour,
        label: typeof target!.classes![1] === 'string' ? label : `${target!.name} = ${label}`,
      },
    ]
  }
  return targetsOf(source.model).map((label, index) => ({ index, label }))
}

function lossSeries({ losses = [] }: LinearState): Series[] {
  return [{ label: 'loss', x: losses.map((_, iteration) => iteration), y: losses }]
}

const isOnline = (source: LinearSource): source is ModelSource<OnlineState> =>
  'stream' in source.model.data.state

function lossesOf(source: LinearSource): Curves {
  if (isOnline(source)) return passLossesOf(source)
  const [series, extent] = [source.model, source.latest].map(({ data }) => lossSeries(data.state))
  return { xLabel: 'iteration', yLabel: 'loss', series, extent }
}

/** The log-odds of the second class, of two. */
function signedMargins({ values, extras }: Prediction): Float64Array {
  return extras!.margin.map((margin, at) => (values[at] === 1 ? margin : -margin))
}

async function uncertaintyOf({ link, deviations }: LinearState): Promise<SurfaceOptions> {
  if (!deviations) return {}
  const { exp } = await loadMaths()
  const around = (middles: ArrayLike<number>, std: Float64Array, shown: (score: number) => number) => ({
    low: std.map((deviation, at) => shown(middles[at] - CREDIBLE * deviation)),
    high: std.map((deviation, at) => shown(middles[at] + CREDIBLE * deviation)),
  })
  if (link === 'identity') return { band: (_, { values, extras }) => around(values, extras!.std, Number) }
  return {
    band: (_, prediction) =>
      around(signedMargins(prediction), prediction.extras!.std, (score) => 1 / (1 + exp(-score))),
    score(_, prediction) {
      const { margin, std } = prediction.extras!
      return (link === 'logit' ? signedMargins(prediction) : margin).map((value, at) => value / std[at] || 0)
    },
  }
}

function uncertaintyInWords({ link, deviations }: LinearState, { curve }: SurfaceParts): string | undefined {
  if (!deviations) return undefined
  if (link === 'identity')
    return curve && 'The band should hold 95% of new rows like these; whiskers are 95% credible intervals.'
  return curve
    ? 'The band and the whiskers are 95% credible intervals.'
    : 'A boundary could lie anywhere between its dashed lines; they and the whiskers are 95% credible intervals.'
}

async function componentsOf(source: LinearSource, { colouring }: Cloud): Promise<Cloud> {
  const { model, table, pacer } = source
  const scores = await model.transform(table, { signal: pacer.signal })
  const [across, up] = scores.columns.slice(0, 2).map(({ name }, index) => {
    const places = scores.values(name) as Float64Array
    return { places, axis: axisAround(`component ${index + 1}`, places) }
  })
  const vertical =
    up ?? (model.data.task === 'regression' ? amountsLayout(source) : bareLayout(table.rowCount))
  return { x: across.places, y: vertical.places, xAxis: across.axis, yAxis: vertical.axis, colouring }
}

function leadOf({ rows }: Coefficients): string {
  const largest = rows
    .at(0)
    ?.effects.reduce((most, effect) => (Math.abs(effect.value) > Math.abs(most.value) ? effect : most))
  return largest?.value ? `${largest.words}.` : 'No feature has any effect.'
}

export async function linearPicture(source: LinearSource): Promise<LinearPicture> {
  const { model, view } = source
  const { state, params, preparation, task, target } = model.data
  const all = await outputsOf(source)
  const hasImages = templatesOf(source, all.slice(0, 1)) !== undefined
  // A regressor starts on its curve, which shows a slope better than shades do.
  const startsOnCurve = task === 'regression' && !hasImages
  const isWide = preparation.recipes.length > MOST_COLUMNS_ON_AXES
  const { parts } = await surfaceParts(
    startsOnCurve ? { ...source, view: { y: target!.name, ...view } } : source,
    {
      ...(await uncertaintyOf(state)),
      prefersComponents: !startsOnCurve && (hasImages || isWide),
      // Among few columns the usual ranking serves, and it holds the axes still while a slider moves.
      ranking: isWide ? columnsByEffect(source, all) : undefined,
    },
  )

  const offered = {
    Errors: isOnline(source),
    Images: hasImages,
    Coefficients: true,
    Path: 'pathLength' in params,
    Loss: isOnline(source) ? params.maxIter !== 1 : state.losses !== undefined,
    Components: 'nComponents' in params,
  }
  const tab = viewChoice(
    view,
    'tab',
    'Views of the model',
    Object.entries(offered).flatMap(([name, isOffered]) => (isOffered ? [name] : [])),
  )
  // Targets have their own units, so only classes share an axis.
  const canShare = task === 'classification' && tab.value !== 'Path' && all.length <= MOST_OUTPUTS_TOGETHER
  const labels = all.map(({ label }) => label)
  const output = viewChoice(
    view,
    'output',
    'For',
    canShare && !labels.includes(ALL) ? [ALL, ...labels] : labels,
  )
  const outputs = labels.includes(output.value) ? [all[labels.indexOf(output.value)]] : all
  const coefficients = coefficientsOf(source, outputs)
  const errors = tab.value === 'Errors' && isOnline(source) ? streamErrorsOf(source) : undefined
  const lead = errors?.words ?? leadOf(coefficients)
  const templates =
    tab.value === 'Images' ? (templatesOf(source, all) ?? templatesOf(source, outputs)) : undefined
  const hasChoice =
    all.length > 1 && (['Coefficients', 'Path'].includes(tab.value) || templates?.images.length === 1)
  return {
    ...parts,
    kind: 'linear',
    finding: `${parts.finding} ${lead}`,
    caption: [
      errors?.latestRows && 'Only the latest rows are in full colour.',
      uncertaintyInWords(state, parts),
      parts.caption,
    ]
      .filter(Boolean)
      .join(' '),
    tab,
    output: hasChoice ? output : undefined,
    lead,
    doubtLevels: state.link === 'logit' ? [-CREDIBLE, CREDIBLE] : [CREDIBLE],
    coefficients,
    errors,
    templates,
    path: tab.value === 'Path' ? await pathOf(source, outputs[0]) : undefined,
    losses: tab.value === 'Loss' ? lossesOf(source) : undefined,
    components: tab.value === 'Components' ? await componentsOf(source, parts.cloud) : undefined,
  }
}
