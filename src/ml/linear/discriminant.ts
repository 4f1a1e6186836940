// Linear discriminant analysis: normal classes with one covariance. Once that is a unit ball, the nearest mean wins, and
// the means' principal axes are the directions that best set the classes apart.
import { CoppiceError } from '../../core/errors.ts'
import { addMultiple, dot, sumOf } from '../../core/vectors.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { uploadRows } from '../../compute/double-matrix.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { principalAxes } from '../decompose/principal-axes.ts'
import type { linearDiscriminantAnalysis } from './declarations.ts'
import { checkSide, footingOf, uploadDesign } from './design.ts'
import { describeLinear, listsOf, outputAttributes, predictLinear, project } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { spherePooled, sphereShrunk } from './within-classes.ts'

const LARGEST_SIDE = 5000

type DiscriminantJob = Job<typeof linearDiscriminantAnalysis>

export interface DiscriminantState extends LinearState {
  readonly priors: readonly number[]
  readonly means: readonly Float64Array[]
  /** What `transform` projects on. */
  readonly directions: readonly Float64Array[]
  readonly explainedVarianceRatio: readonly number[]
}

function classesOf({ params: { priors }, target: { codes, classCount } }: DiscriminantJob) {
  if (priors.length > 0 && (priors.length !== classCount || priors.includes(0))) {
    throw new CoppiceError(
      'invalid-parameter',
      `LinearDiscriminantAnalysis: priors must be a share above 0 for each of the ${plural(classCount, 'class', 'classes')}; got ${quote(priors)}.`,
    )
  }
  const groups = Array.from({ length: classCount }, (): number[] => [])
  for (let row = 0; row < codes.length; row++) groups[codes[row]].push(row)
  const total = sumOf(priors)
  return groups.map((members, index) => ({
    members,
    prior: total > 0 ? priors[index] / total : members.length / codes.length,
  }))
}

function componentCount({ params, features, target }: DiscriminantJob): number {
  const most = Math.max(Math.min(target.classCount - 1, features.count), 1)
  if (params.nComponents === null || params.nComponents <= most) return params.nComponents ?? most
  throw new CoppiceError(
    'invalid-parameter',
    `LinearDiscriminantAnalysis cannot find ${formatCount(params.nComponents)} components for ` +
      `${plural(target.classCount, 'class', 'classes')} in ${plural(features.count, 'column')}: nComponents can be at most ${formatCount(most)}.`,
  )
}

async function* train(job: DiscriminantJob): Training<DiscriminantState> {
  const { params, features, space, warn } = job
  const { shrinkage, tol } = params
  const side = shrinkage ? features.count : Math.min(features.count, features.rowCount)
  checkSide('LinearDiscriminantAnalysis', side, LARGEST_SIDE, 'features', 'LogisticRegression')
  const [classes, count] = [classesOf(job), componentCount(job)]
  const { log } = await loadMaths()

  yield { progress: 0, label: 'finding the means' }
  const { offsets: middle, spreads } = await footingOf(job, true)
  const means = classes.map(() => new Float64Array(features.count))
  function centreClasses(values: Float64Array, column: number): void {
    if (spreads[column] === 0) values.fill(0)
    for (const [index, { members }] of classes.entries()) {
      const first = values[members[0]]
      const mean = first + members.reduce((sum, row) => sum + (values[row] - first), 0) / members.length
      for (const row of members) values[row] -= mean
      means[index][column] = mean
    }
  }
  const gaps = await uploadDesign(space, features, { offsets: middle, adjust: centreClasses })
  const shift = new Float64Array(features.count)
  for (const [index, { prior }] of classes.entries()) addMultiple(shift, prior, means[index])

  yield { progress: 0.2, label: 'finding the shape of the classes' }
  const sphering =
    (shrinkage && (await sphereShrunk(space, gaps, classes, shrinkage))) ||
    (await spherePooled(space, gaps, tol))
  const centres = await sphering.into(means.map((mean) => mean.map((item, column) => item - shift[column])))
  const weighted = centres.map((centre, index) =>
    centre.map((item) => item * Math.sqrt(classes[index].prior)),
  )
  const between = doubleProducts(space, uploadRows(space, weighted))
  const axes = await principalAxes(space, between, Math.min(count, between.columns))
  const total = sumOf(weighted.map((centre) => dot(centre, centre)))
  if (total === 0 && means.some((mean) => mean.some((item, column) => item !== means[0][column]))) {
    warn({
      code: 'no-spread',
      message:
        'The classes differ only in ways that never vary within a class, which this method cannot weigh. Try logistic regression.',
    })
  }

  const coefficients = await sphering.back(centres)
  const levels = centres.map((centre, index) => log(classes[index].prior) - dot(centre, centre) / 2)
  const scoring =
    classes.length === 2
      ? ({
          link: 'logit',
          coefficients: [coefficients[1].map((item, at) => item - coefficients[0][at])],
          levels: [levels[1] - levels[0]],
        } as const)
      : ({ link: 'softmax', coefficients, levels } as const)
  const fromMiddle = (values: Float64Array) => values.map((item, column) => item + middle[column])
  return {
    state: {
      ...scoring,
      offsets: fromMiddle(shift),
      spreads,
      priors: classes.map(({ prior }) => prior),
      means: means.map(fromMiddle),
      directions: await sphering.back(axes.map(({ direction }) => direction)),
      explainedVarianceRatio: axes.map(({ squares }) => (total > 0 ? squares / total : 0)),
    },
  }
}

export const learner = {
  train,
  attributes: (state) => ({
    ...outputAttributes(state),
    priors: [...state.priors],
    means: listsOf(state.means),
    xbar: Array.from(state.offsets),
    scalings: Array.from(state.offsets, (_, column) =>
      state.directions.map((direction) => direction[column]),
    ),
    explainedVarianceRatio: [...state.explainedVarianceRatio],
  }),
  describe: (state) => `${describeLinear(state)}, ${plural(state.directions.length, 'direction')}`,
  predict: predictLinear,
  transform: ({ offsets, directions }, features, space) => project(space, features, offsets, directions),
} satisfies Learner<typeof linearDiscriminantAnalysis, DiscriminantState>
