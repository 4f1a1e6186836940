// What a study says of its parameters, read from a Gaussian process fitted to its trials.
import { Random } from '../../core/random.ts'
import { Workspace } from '../../compute/workspace.ts'
import { total } from '../metrics/contingency.ts'
import type { Study } from './search.ts'
import { Cube } from './space.ts'
import { Surrogate } from './surrogate.ts'
import { observe, signOf } from './trial.ts'

const FEWEST_TRIALS = 5
const DRAWS = 400

export interface Landscape {
  /** Each parameter's share of the variation in the value. They sum to 1. */
  readonly importances: Readonly<Record<string, number>>
  /** The expected value at a point of the study's cube. */
  readonly valueAt: (point: Float64Array) => number
}

/** Nothing, while the trials are too few or all alike. */
export async function landscapeOf({
  space,
  trials,
  direction,
}: Pick<Study, 'space' | 'trials' | 'direction'>): Promise<Landscape | undefined> {
  const cube = await Cube.of(space)
  const observations = observe(cube, trials, direction)
  if (observations.length < FEWEST_TRIALS || observations.every(({ loss }) => loss === observations[0].loss))
    return undefined
  return Workspace.within({}, async (workspace) => {
    const surrogate = await Surrogate.fit(workspace, cube, observations)
    // Total Sobol indices by Jansen's estimator: how much the value changes when one parameter alone is drawn afresh.
    const random = new Random(0)
    const effects = cube.axes.map(() => 0)
    for (let draw = 0; draw < DRAWS; draw++) {
      const [point, other] = [cube.snap(cube.randomPoint(random)), cube.snap(cube.randomPoint(random))]
      const here = surrogate.meanAt(point)
      for (const axis of effects.keys()) {
        const change = surrogate.meanAt(point.with(axis, other[axis])) - here
        effects[axis] += change * change
      }
      await workspace.pacer.checkpoint()
    }
    const sum = total(effects)
    if (!(sum > 0 && sum < Infinity)) return undefined
    return {
      importances: Object.fromEntries(cube.axes.map(({ name }, axis) => [name, effects[axis] / sum])),
      valueAt: (point) => signOf(direction) * surrogate.meanAt(point),
    }
  })
}

/** Each parameter's share of the variation in a study's values. Nothing, before five trials or if all scored alike. */
export async function parameterImportances(
  study: Pick<Study, 'space' | 'trials' | 'direction'>,
): Promise<Landscape['importances'] | undefined> {
  return (await landscapeOf(study))?.importances
}
