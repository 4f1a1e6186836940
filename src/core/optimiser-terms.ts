// The optimisers by name, with what each can add to a plain function.

export type Extra = 'l1' | 'bounds' | 'inequalities' | 'equalities'

interface Terms {
  readonly label: string
  readonly takes: readonly Extra[]
  /** It needs no derivatives, but finite bounds to search within. */
  readonly searches?: boolean
}

const PROXIMAL = ['l1', 'bounds'] as const
const CONSTRAINED = ['bounds', 'inequalities', 'equalities'] as const
const search = (label: string): Terms => ({ label, takes: [...PROXIMAL, 'inequalities'], searches: true })

const terms = {
  gradientDescent: { label: 'Gradient descent', takes: [] },
  momentum: { label: 'Momentum', takes: [] },
  adam: { label: 'Adam', takes: [] },
  lbfgs: { label: 'L-BFGS', takes: ['l1'] },
  conjugateGradient: { label: 'Conjugate gradient', takes: [] },
  newton: { label: 'Newton', takes: [] },
  fista: { label: 'FISTA', takes: PROXIMAL },
  coordinateDescent: { label: 'Coordinate descent', takes: PROXIMAL },
  admm: { label: 'ADMM', takes: PROXIMAL },
  projectedGradient: { label: 'Projected gradient', takes: CONSTRAINED },
  augmentedLagrangian: { label: 'Augmented Lagrangian', takes: ['l1', ...CONSTRAINED] },
  differentialEvolution: search('Differential evolution'),
  particleSwarm: search('Particle swarm'),
  annealing: search('Annealing'),
  genetic: search('Genetic'),
  harmonySearch: search('Harmony search'),
  cmaes: search('CMA-ES'),
} satisfies Record<string, Terms>

export type OptimiserName = keyof typeof terms

export const optimiserTerms: Readonly<Record<OptimiserName, Terms>> = terms
export const optimiserNames = Object.keys(terms) as OptimiserName[]
export const optimiserOptions = optimiserNames.map((value) => ({ value, label: terms[value].label }))

export const extraWords: Readonly<Record<Extra, string>> = {
  l1: 'L1 term',
  bounds: 'bounds',
  inequalities: 'constraints',
  equalities: 'equality constraints',
}

/** The first of a problem's extras that a method cannot take. */
export function obstacleFor(name: OptimiserName, extras: readonly Extra[]): Extra | undefined {
  return extras.find((extra) => !optimiserTerms[name].takes.includes(extra))
}
