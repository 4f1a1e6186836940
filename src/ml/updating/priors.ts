// The prior: as given, or from a guess and its weight. What is not given is chosen to be weak.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural, quote } from '../../core/words.ts'
import type { Belief } from './families.ts'
import { LARGEST_COUNT } from './observations.ts'
import type { Observations } from './observations.ts'
import type { UpdatingSettings } from './options.ts'

const SMALLEST_SHAPE = 1e-9

const refuse = (message: string) => new CoppiceError('invalid-parameter', message)

/** Of the rows that are used. */
function totalsOf({ values, sizes }: Observations, rows: Int32Array) {
  let [sum, size] = [0, 0]
  for (const row of rows) {
    sum += values[row]
    size += sizes?.[row] ?? 1
  }
  return { sum, size }
}

function guessedPrior(seen: Observations, rows: Int32Array, settings: UpdatingSettings): Belief {
  const [guess, weight] = [settings.priorMean, settings.priorWeight].map((given) =>
    given === 'auto' ? undefined : given,
  )
  const { sum, size } = totalsOf(seen, rows)
  switch (seen.family) {
    case 'beta-binomial': {
      const [share, trials] = [guess ?? 0.5, weight ?? 2]
      if (share > 0 && share < 1) return [share * trials, (1 - share) * trials]
      throw refuse(`The prior guess of a share must be above 0 and below 1; got ${share}.`)
    }
    case 'gamma-poisson': {
      const rate = guess ?? (sum || 1) / (size || 1)
      if (rate > 0) return weight === undefined ? [1, 1 / rate] : [rate * weight, weight]
      throw refuse(`The prior guess of a rate must be above 0; got ${rate}.`)
    }
    case 'normal-inverse-gamma': {
      const [mean, kappa, first] = [sum / size, weight ?? 1, seen.values[rows[0]]]
      if (rows.every((row) => seen.values[row] === first)) {
        throw new CoppiceError(
          'invalid-data',
          `${quote(seen.column)} is always ${formatNumber(first)}, which says nothing of its spread. Give an exact prior.`,
        )
      }
      const squares = rows.reduce(
        (total, row) => total + (seen.values[row] - mean) * (seen.values[row] - mean),
        0,
      )
      return [guess ?? mean, kappa, kappa / 2, (kappa * squares) / size / 2]
    }
    case 'dirichlet-multinomial':
      return seen.quantities.map(() => (weight === undefined ? 1 : weight / seen.quantities.length))
  }
}

export function priorFor(seen: Observations, rows: Int32Array, settings: UpdatingSettings): Belief {
  const names = {
    'beta-binomial': ['α', 'β'],
    'gamma-poisson': ['shape', 'rate'],
    'normal-inverse-gamma': ['μ', 'κ', 'α', 'β'],
    'dirichlet-multinomial': seen.quantities.map((quantity) => `α for ${quantity}`),
  }[seen.family]
  const prior = settings.prior.length > 0 ? settings.prior : guessedPrior(seen, rows, settings)
  if (prior.length !== names.length) {
    throw refuse(
      `This prior takes ${plural(names.length, 'number')} (${names.join(', ')}); got ${quote(prior)}.`,
    )
  }
  prior.forEach((value, at) => {
    const name = names[at]
    if (name === 'μ') return
    if (!(value > 0)) throw refuse(`The prior's ${name} must be above 0; got ${value}.`)
    // These two are in the column's own units, and so can be of any size.
    const hasUnit = name === 'rate' || (seen.family === 'normal-inverse-gamma' && name === 'β')
    if (!hasUnit && (value < SMALLEST_SHAPE || value > LARGEST_COUNT))
      throw refuse(`The prior's ${name} must be from 1e-9 to 1e12; got ${formatNumber(value)}.`)
  })
  return prior
}
