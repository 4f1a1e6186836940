// The samplers by name. To add one, add a line here and an option to `searchSchema.sampler`.
import type { Dimension } from '../../core/search-space.ts'
import { proposeByProcess } from './expected-improvement.ts'
import type { SearchParams } from './options.ts'
import { Cube } from './space.ts'
import { proposeByParzen } from './tpe.ts'
import type { Sampler } from './trial.ts'

const RANDOM_TRIALS = 10

const evolving = () => import('./evolving.ts')

const atRandom: Sampler = ({ cube, random, isNew }) => cube.draw(random, isNew)

/** A model of the losses needs some to learn from, and may find nothing new to offer. */
function afterRandomStart(sampler: Sampler, randomTrials = RANDOM_TRIALS): Sampler {
  return async (context) =>
    (context.observations.length >= randomTrials ? await sampler(context) : undefined) ?? atRandom(context)
}

function gridValues(dimension: Dimension, steps: number, { maths }: Cube) {
  if (dimension.type === 'choice') return dimension.values
  const { type, low, high, log } = dimension
  const values = Array.from({ length: steps }, (_, step) => {
    const share = step / (steps - 1)
    const value = log ? low * maths.pow(high / low, share) : low + (high - low) * share
    return Math.min(
      Math.max(type === 'integer' ? Math.round(value) + 0 : Number(value.toPrecision(12)), low),
      high,
    )
  })
  return [...new Set(values)]
}

export function gridOf(cube: Cube, steps: number): Cube {
  const entries = cube.axes.map(
    ({ name, dimension }) => [name, { type: 'choice', values: gridValues(dimension, steps, cube) }] as const,
  )
  return new Cube(Object.fromEntries(entries), cube.maths)
}

export const samplers: Record<SearchParams['sampler'], (params: SearchParams) => Sampler> = {
  tpe: () => afterRandomStart(proposeByParzen),
  gp: () => afterRandomStart(proposeByProcess),
  de: () => afterRandomStart(async (context) => (await evolving()).proposeByEvolution(context)),
  cmaes: () => afterRandomStart(async (context) => (await evolving()).proposeByCovariance(context), 0),
  random: () => atRandom,
  // In random order, so that a grid cut short is still spread over the whole space.
  grid:
    ({ gridSteps }) =>
    ({ cube, random, isNew }) =>
      gridOf(cube, gridSteps).draw(random, isNew),
}
