// The conjugate families. A belief is a short list of parameters, which each observation moves.
import { sumOf } from '../../core/vectors.ts'
import { Distribution } from '../../compute/distributions.ts'
import type { Distributions, Hump } from '../../compute/distributions.ts'
import type { FamilyName } from './options.ts'

export type Belief = readonly number[]

interface Family {
  /** The name of the prior's and the posterior's distribution. */
  readonly law: string
  /** `size` is the row's trials or exposure. */
  readonly observe: (belief: number[], value: number, size: number) => void
  /** The distribution of one of the quantities, whatever the others are. */
  readonly marginal: (belief: Belief, quantity: number, distributions: Distributions) => Distribution
}

/** Of σ, where 1 / σ² is Gamma(shape, rate). */
function deviation(shape: number, rate: number, { gamma, maths }: Distributions): Distribution {
  const { hump: precision, scale } = gamma(shape, rate)
  const hump: Hump = {
    centre: -precision.centre / 2,
    width: precision.width / 2,
    density: (place) => 2 * precision.density(-2 * place),
    tails(place) {
      const [below, above] = precision.tails(-2 * place)
      return [above, below]
    },
  }
  const { exp, log1p, stirlingError } = maths
  // √rate × Γ(shape − ½) / Γ(shape), by Stirling's series.
  const logRatio = () =>
    (shape - 1) * log1p(-0.5 / shape) + 0.5 + stirlingError(shape - 0.5) - stirlingError(shape)
  return new Distribution(
    shape > 0.5 ? Math.sqrt(rate / shape) * exp(logRatio()) : Infinity,
    scale,
    hump,
    maths,
  )
}

export const families: Record<FamilyName, Family> = {
  'beta-binomial': {
    law: 'Beta',
    observe(belief, successes, trials) {
      belief[0] += successes
      belief[1] += trials - successes
    },
    marginal: ([alpha, beta], _, distributions) => distributions.beta(alpha, beta),
  },
  'gamma-poisson': {
    law: 'Gamma',
    observe(belief, events, exposure) {
      belief[0] += events
      belief[1] += exposure
    },
    marginal: ([shape, rate], _, { gamma }) => gamma(shape, rate),
  },
  'normal-inverse-gamma': {
    law: 'Normal-Inverse-Gamma',
    // From each value's gap to the running mean, so that no large sums of squares cancel.
    observe(belief, value) {
      const [gap, kappa] = [value - belief[0], belief[1]]
      belief[0] += gap / (kappa + 1)
      belief[1] += 1
      belief[2] += 0.5
      belief[3] += (gap * gap * kappa) / (2 * (kappa + 1))
    },
    marginal: ([mu, kappa, alpha, beta], quantity, distributions) =>
      quantity === 0
        ? distributions.student(2 * alpha, mu, Math.sqrt(beta / (alpha * kappa)))
        : deviation(alpha, beta, distributions),
  },
  'dirichlet-multinomial': {
    law: 'Dirichlet',
    observe(belief, category) {
      belief[category] += 1
    },
    marginal: (alphas, category, { beta }) => beta(alphas[category], sumOf(alphas.toSpliced(category, 1))),
  },
}

/** Each group's distribution of one quantity. Means are moved together to near 0, where their gaps lose no digits. */
export function contendersOf(
  family: FamilyName,
  beliefs: readonly Belief[],
  quantity: number,
  distributions: Distributions,
): Distribution[] {
  const origin = family === 'normal-inverse-gamma' ? beliefs[0][0] : 0
  return beliefs.map((belief) =>
    families[family].marginal(belief.with(0, belief[0] - origin), quantity, distributions),
  )
}

/** Equal tails are left out on either side. */
export function intervalOf(distribution: Distribution, level: number): [low: number, high: number] {
  return [distribution.quantile((1 - level) / 2), distribution.quantile((1 + level) / 2)]
}
