import { byLoss, Hunt, INFEASIBLE } from './hunt.ts'
import { clamp } from './problem.ts'
import type { End, Means, Move, Problem } from './problem.ts'

/** The last temperature, as a share of the first. */
const COLDEST = 1e-14
const LEAP_SHARE = 0.3
const WANTED_ACCEPTANCE = 0.3

/**
 * One walker, who accepts a rise with Metropolis's chance (Kirkpatrick, Gelatt and Vecchi, 1983). Its strides adapt
 * to how many are accepted, and now and then it leaps along one axis. A step is a round at one temperature.
 */
export function* annealing(problem: Problem, means: Means): Generator<Move, End> {
  const { random, maths, maxIter } = means
  const hunt = new Hunt(problem, means)
  const survey = hunt.firstMembers()
  const heights = survey.filter(({ loss }) => loss < INFEASIBLE).sort(byLoss)
  const hottest = heights.length > 1 ? heights[heights.length >> 1].loss - heights[0].loss : 1
  let walker = hunt.start
  // One for each axis, which lets it slide along a wall, and a last for all at once.
  const allAxes = walker.point.length
  const strides = new Float64Array(allAxes + 1).fill(0.1)
  yield hunt.move(survey)
  for (let step = 1; ; step++) {
    // It lingers while warm, where the valley is chosen.
    const temperature = hottest * maths.pow(COLDEST, maths.pow(step / maxIter, 2))
    const trail = survey.map(() => {
      const { point, loss } = walker
      const leaps = random.uniform() < LEAP_SHARE
      const way = leaps || random.uniform() < 0.5 ? random.below(point.length) : allAxes
      const moved = (item: number) => (leaps ? random.uniform() : item + strides[way] * random.normal())
      const next = hunt.visit(way === allAxes ? point.map(moved) : point.with(way, moved(point[way])))
      const isAccepted = next.loss <= loss || random.uniform() < maths.exp((loss - next.loss) / temperature)
      const growth = 1 + (Number(isAccepted) - WANTED_ACCEPTANCE) / 5
      if (!leaps) strides[way] = clamp(strides[way] * growth, 1e-12, 0.5)
      if (isAccepted) walker = next
      return walker
    })
    yield hunt.move(trail)
  }
}
