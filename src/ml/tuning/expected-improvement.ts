// Tries the point that a Gaussian process expects to improve most on the best so far (Jones et al., 1998).
import { logExpectedGain } from '../../compute/normal.ts'
import { Surrogate } from './surrogate.ts'
import type { Sampler } from './trial.ts'

const BATCH = 128
const RANDOM_BATCHES = 4
const LEADERS = 8
/** The search closes in by random steps, as whole numbers and choices have no gradient. */
const STEP_SIZES = [0.2, 0.1, 0.05, 0.025, 0.01, 0.004]

export const proposeByProcess: Sampler = async ({ cube, observations, random, isNew, workspace }) => {
  const { axes, maths } = cube
  const surrogate = await Surrogate.fit(workspace, cube, observations)
  const forecast = await surrogate.forecaster(workspace)
  const bestPoints = observations
    .toSorted((a, b) => a.loss - b.loss)
    .slice(0, LEADERS)
    .map(({ point }) => point)
  // The lowest loss seen may be luck, so the bar is the lowest that the process believes.
  const bar = Math.min(...bestPoints.map((point) => surrogate.meanAt(point)))
  let leaders: { point: Float64Array; gain: number }[] = []

  async function consider(make: (index: number) => Float64Array): Promise<void> {
    const points = Array.from({ length: BATCH }, (_, index) => cube.snap(make(index)))
    const rated = (await forecast(points)).map(({ mean, std }, index) => ({
      point: points[index],
      gain: maths.log(std) + logExpectedGain((bar - mean) / std, maths),
    }))
    const rivals = [...leaders, ...rated].toSorted((a, b) => b.gain - a.gain)
    leaders = []
    for (const rival of rivals) {
      if (
        leaders.length < LEADERS &&
        rival.gain !== leaders.at(-1)?.gain &&
        isNew(cube.paramsAt(rival.point))
      )
        leaders.push(rival)
    }
  }
  const near = (point: Float64Array, size: number) =>
    point.map((place, axis) => {
      if (axes[axis].choices === 0) return place + size * random.normal()
      return random.uniform() < size ? random.uniform() : place
    })

  for (let batch = 0; batch < RANDOM_BATCHES; batch++) await consider(() => cube.randomPoint(random))
  for (const size of [0.1, 0.02]) await consider((index) => near(bestPoints[index % bestPoints.length], size))
  if (leaders.length === 0) return undefined
  for (const size of STEP_SIZES) await consider((index) => near(leaders[index % leaders.length].point, size))
  return cube.paramsAt(leaders[0].point)
}
