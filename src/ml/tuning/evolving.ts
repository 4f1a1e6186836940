// Differential evolution and CMA-ES as samplers. They keep no state, so each rebuilds its own from the trials.
import { Strategy } from '../optimise/cma.ts'
import { rivalFor } from '../optimise/evolution.ts'
import { bestAmong } from '../optimise/hunt.ts'
import { clamp } from '../optimise/problem.ts'
import type { Sampler, SamplerContext } from './trial.ts'

const MOST_DRAWS = 20
/** CMA-ES then starts again from the best trial, which also bounds the work of rebuilding it. */
const GENERATIONS_PER_RUN = 50

/** Where values are few, a draw may have been tried already. */
function firstNew({ cube, isNew }: SamplerContext, draw: () => Float64Array) {
  for (let tries = 0; tries < MOST_DRAWS; tries++) {
    const params = cube.paramsAt(draw())
    if (isNew(params)) return params
  }
  return undefined
}

/** Trials are few, so the population is small, and rivals start from its best member. */
export const proposeByEvolution: Sampler = (context) => {
  const { cube, observations, random } = context
  const population = clamp(3 * cube.axes.length, 10, 40)
  if (observations.length < population) return undefined
  const members = observations.slice(0, population)
  for (const [index, trial] of observations.entries())
    if (trial.loss <= members[index % population].loss) members[index % population] = trial
  const best = bestAmong(members)
  return firstNew(context, () => rivalFor(members, observations.length % population, random, best))
}

export const proposeByCovariance: Sampler = async (context) => {
  const { cube, observations, random, workspace } = context
  const strategyAt = (mean: Float64Array) => new Strategy(mean, cube.maths)
  const afterBest = (count: number) => strategyAt(bestAmong(observations.slice(0, count)).point)
  let strategy = strategyAt(Float64Array.from(cube.axes, () => 0.5))
  const { population } = strategy
  const first = observations.length - (observations.length % (GENERATIONS_PER_RUN * population))
  if (first > 0) strategy = afterBest(first)
  for (let end = first + population; end <= observations.length; end += population) {
    if (!(await strategy.learn(workspace, observations.slice(end - population, end))))
      strategy = afterBest(end)
  }
  return firstNew(context, () => strategy.draw(random))
}
