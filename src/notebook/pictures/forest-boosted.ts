// A booster's trees hold corrections to a score, not predictions.
import { Workspace } from '../../compute/workspace.ts'
import { formatNumber } from '../../core/words.ts'
import type { BoostingState } from '../../ml/boosting/boost.ts'
import { regressor } from '../../ml/boosting/learners.ts'
import { summarise } from '../../table/summary.ts'
import type { Ensemble, Member } from './forest-ensemble.ts'
import { preparedFeatures } from './plane.ts'
import type { AmountColouring, ClassColouring, Colouring } from './shapes.ts'
import type { ModelSource } from './source.ts'

const DAY = 86_400_000
// Rows × trees. Beyond it, working out the errors would hold up browsing and training.
const MOST_VISITS = 30_000_000

function signed(value: number): string {
  return `${value < 0 ? '−' : '+'}${formatNumber(Math.abs(value), 3)}`
}

function around(values: Float64Array): [number, number] {
  const { min, max } = summarise(values)
  const reach = Math.max(-min, max)
  return [-reach, reach]
}

/** The errors of the trees before this one. */
async function errorsBefore(
  source: ModelSource,
  state: BoostingState,
  index: number,
  target: AmountColouring,
): Promise<AmountColouring> {
  const features = await preparedFeatures(source)
  const earlier = { ...state, trees: state.trees.slice(0, index) }
  const predicted = await Workspace.within({ signal: source.pacer.signal }, (space) =>
    regressor.predict(earlier, features, space),
  )
  const values = target.values.map((value, row) => value - predicted.values[row])
  return { ...target, values, domain: around(values) }
}

export function boostedEnsemble(source: ModelSource, state: BoostingState, colouring: Colouring): Ensemble {
  const { trees, baseline, loss } = state
  const outputs = baseline.length
  const roundOf = (tree: number) => Math.floor(tree / outputs) + 1
  /** The class that a positive correction favours. */
  const favoured = (tree: number) => (outputs > 1 ? tree % outputs : Math.min(state.classCount - 1, 1))
  // Among many classes, a negative one favours none in particular.
  const against = outputs > 1 ? -1 : 0
  function paintOf(tree: number, node: number): number {
    const value = trees[tree].value[node]
    if (colouring.kind === 'amounts') return value
    return value >= 0 ? favoured(tree) : against
  }

  /** Its bar runs from the middle, as far as the correction is big. */
  function outcomes(tree: number, inWords: (step: number) => string): Member['outcome'] {
    const { value } = trees[tree]
    const reach = around(value)[1] || 1
    return (node) => {
      const end = 0.5 + value[node] / reach / 2
      return {
        prediction: inWords(value[node]),
        paint: paintOf(tree, node),
        span: [Math.min(end, 0.5), Math.max(end, 0.5)],
      }
    }
  }

  function ofClasses(tree: number, { name, labels }: ClassColouring): Member {
    return {
      place: roundOf(tree),
      role: `Its leaves add to the ${outputs > 1 ? 'score' : 'log-odds'} that ${name} is ${labels[favoured(tree)]}.`,
      outcome: outcomes(tree, signed),
    }
  }

  async function ofAmounts(tree: number, target: AmountColouring): Promise<Member> {
    const { value } = trees[tree]
    const isLogged = loss === 'poisson' || loss === 'gamma'
    const showsErrors = tree * target.values.length <= MOST_VISITS
    const inWords = (step: number) =>
      target.isDate && !isLogged ? `${signed(step / DAY)} days` : signed(step)
    return {
      place: roundOf(tree),
      role:
        `Its leaves add to ${isLogged ? 'the logarithm of ' : ''}${target.name}. ` +
        `Dots are ${showsErrors ? 'the errors left by earlier trees' : 'the true amounts'}.`,
      outcome: outcomes(tree, inWords),
      colouring: showsErrors
        ? await source.remember('errors', String(tree), () => errorsBefore(source, state, tree, target))
        : target,
      leafDomain: around(value),
    }
  }

  const series = Object.entries({ training: state.lossCurve, validation: state.validationLossCurve })
    .map(([label, y]) => ({ label, x: [...y.keys()], y }))
    .filter(({ y }) => y.length > 0)
  return {
    trees,
    curves: { xLabel: 'round', yLabel: 'loss', series },
    paintOf,
    member: (tree) =>
      colouring.kind === 'classes' ? ofClasses(tree, colouring) : ofAmounts(tree, colouring),
  }
}
