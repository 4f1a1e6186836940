// The tree-structured Parzen estimator (Bergstra et al., 2011), with kernels over all parameters at once: draw near the
// best trials, and keep the draw that is likeliest among them relative to the rest.
import type { Random } from '../../core/random.ts'
import { total } from '../metrics/contingency.ts'
import { normalCdf } from '../../compute/normal.ts'
import type { Cube } from './space.ts'
import type { Observation, Sampler } from './trial.ts'

const GOOD_SHARE = 0.15
const MOST_GOOD = 25
const MOST_OTHERS = 500
const CANDIDATES = 24
const FLOOR = 0.7
const NARROWEST = 0.01

/** An even spread over the cube, and a bump at each trial. */
class Mixture {
  readonly #cube: Cube
  readonly #centres: readonly Float64Array[]
  /** The last is that of the even spread. */
  readonly #weights: readonly number[]
  /** Along a range, a bump's standard deviation. Among choices, its chance of drawing afresh. */
  readonly #widths: readonly number[]
  /** The density of each bump at its centre, along the ranges, once it is cut off at their ends. */
  readonly #peaks: readonly number[]

  constructor(
    cube: Cube,
    members: readonly Observation[],
    weights: readonly number[],
    widths: readonly number[],
  ) {
    const sum = total(weights) + 1
    this.#cube = cube
    this.#centres = members.map(({ point }) => point)
    this.#weights = [...weights, 1].map((weight) => weight / sum)
    this.#widths = widths
    this.#peaks = this.#centres.map((centre) =>
      widths.reduce((peak, width, axis) => {
        if (cube.axes[axis].choices > 0) return peak
        const inside =
          normalCdf((1 - centre[axis]) / width, cube.maths) - normalCdf(-centre[axis] / width, cube.maths)
        return peak / (inside * width * Math.sqrt(2 * Math.PI))
      }, 1),
    )
  }

  draw(random: Random): Float64Array {
    let left = random.uniform()
    const centre = this.#centres.find((_, index) => (left -= this.#weights[index]) < 0)
    if (!centre) return this.#cube.randomPoint(random)
    return centre.map((place, axis) => {
      const width = this.#widths[axis]
      if (this.#cube.axes[axis].choices > 0) return random.uniform() < width ? random.uniform() : place
      for (;;) {
        const moved = place + width * random.normal()
        if (moved >= 0 && moved <= 1) return moved
      }
    })
  }

  densityAt(point: Float64Array): number {
    const { axes, maths } = this.#cube
    return this.#centres.reduce((sum, centre, index) => {
      let [height, squares] = [this.#weights[index] * this.#peaks[index], 0]
      for (const [axis, width] of this.#widths.entries()) {
        const { choices } = axes[axis]
        const gap = point[axis] - centre[axis]
        if (choices > 0) height *= width + (gap === 0 ? (1 - width) * choices : 0)
        else squares += (gap * gap) / (width * width)
      }
      return sum + height * maths.exp(-squares / 2)
    }, this.#weights.at(-1)!)
  }
}

/** Half of Scott's rule, above a floor that falls as trials gather, so that an early huddle cannot end the exploring. */
function widthsFor({ axes, maths }: Cube, members: readonly Observation[]): number[] {
  const shrink = maths.pow(members.length, -1 / (axes.length + 4))
  return axes.map(({ choices, size }, axis) => {
    if (choices > 0) return Math.max(1 / (members.length + 1), 0.1)
    const places = members.map(({ point }) => point[axis])
    const mean = total(places) / places.length
    const spread = Math.sqrt(total(places.map((place) => (place - mean) * (place - mean))) / places.length)
    return Math.max((spread * shrink) / 2, FLOOR / (members.length + 2), 0.5 / size, NARROWEST)
  })
}

export const proposeByParzen: Sampler = async ({ cube, observations, random, isNew, workspace }) => {
  const ranked = observations.toSorted((a, b) => a.loss - b.loss)
  const good = ranked.slice(0, Math.min(Math.ceil(GOOD_SHARE * ranked.length), MOST_GOOD))
  const others = observations.filter((observation) => !good.includes(observation)).slice(-MOST_OTHERS)
  // Falling with rank, and 1 on average.
  const byRank = good.map((_, rank) => (2 * (good.length - rank)) / (good.length + 1))
  const promising = new Mixture(cube, good, byRank, widthsFor(cube, good))
  const rest = new Mixture(
    cube,
    others,
    others.map(() => 1),
    widthsFor(cube, others),
  )
  let best: { point: Float64Array; ratio: number } | undefined
  for (let candidate = 0; candidate < CANDIDATES; candidate++) {
    const point = cube.snap(promising.draw(random))
    const ratio = promising.densityAt(point) / rest.densityAt(point)
    if ((!best || ratio > best.ratio) && isNew(cube.paramsAt(point))) best = { point, ratio }
    await workspace.pacer.checkpoint()
  }
  return best && cube.paramsAt(best.point)
}
