// The models whose output is a sum of trees or of terms, each put in one of those two forms.
import { ownValue } from '../../core/json.ts'
import type { BoostingState } from '../boosting/boost.ts'
import type { AdaBoostState, Ensemble } from '../forests/state.ts'
import { linearAlgorithms } from '../linear/entries.ts'
import type { LinearState } from '../linear/linear-model.ts'
import { total } from '../metrics/contingency.ts'
import type { Model, ModelData } from '../model.ts'
import type { Composition } from '../multiclass/contests.ts'
import { indexOfLargest } from '../prepare/preparation.ts'
import type { Plane } from '../svm/machines.ts'
import type { TreeState } from '../trees/tree.ts'
import type { Scale } from './request.ts'
import type { ValuedTree } from './tree-shap.ts'

export interface TreeSum {
  readonly scale: Scale
  readonly start: number
  readonly trees: readonly ValuedTree[]
}

/** level + coefficients · (row − offsets), or without offsets, level + coefficients · row. */
export interface TermSum {
  readonly scale: Scale
  readonly level: number
  readonly coefficients: Float64Array
  readonly offsets?: Float64Array
}

/** The output for one class, or the reason why it is no sum. */
type Form = (data: ModelData<never>, classIndex: number) => TreeSum | TermSum | string

const NO_SUM = 'it is neither a tree model nor a linear one'

/** Two classes share one output, which is the second's. */
function outputFor({ target }: ModelData, classIndex: number): { output: number; sign: number } {
  return target!.classes?.length === 2
    ? { output: 0, sign: classIndex === 1 ? 1 : -1 }
    : { output: classIndex, sign: 1 }
}

function averaged(trees: readonly TreeState[], { task }: ModelData, classIndex: number): TreeSum {
  return {
    scale: task === 'classification' ? 'probability' : 'prediction',
    start: 0,
    trees: trees.map((tree) => ({
      tree,
      valueAt: (leaf) => tree.value[leaf * tree.valueWidth + classIndex] / trees.length,
    })),
  }
}

const single = (data: ModelData<TreeState>, classIndex: number) => averaged([data.state], data, classIndex)
const forest = (data: ModelData<Ensemble>, classIndex: number) => averaged(data.state.trees, data, classIndex)

function adaBoost(
  { state: { trees, estimatorWeights } }: ModelData<AdaBoostState>,
  classIndex: number,
): TreeSum {
  const classCount = trees[0].valueWidth
  const unit = (classCount === 2 ? 2 : 1) / total(estimatorWeights)
  const voteAt = ({ value }: TreeState, leaf: number) =>
    indexOfLargest([...value.subarray(leaf * classCount, (leaf + 1) * classCount)]) === classIndex
      ? 1
      : -1 / (classCount - 1)
  return {
    scale: 'decision',
    start: 0,
    trees: trees.map((tree, index) => ({
      tree,
      valueAt: (leaf) => unit * estimatorWeights[index] * voteAt(tree, leaf),
    })),
  }
}

function boosted(data: ModelData<BoostingState>, classIndex: number): TreeSum {
  const { baseline, trees, loss, classCount } = data.state
  const { output, sign } = outputFor(data, classIndex)
  const ofAmounts = loss === 'poisson' || loss === 'gamma' ? 'log' : 'prediction'
  const ofClasses = classCount === 2 ? 'log-odds' : 'score'
  return {
    scale: classCount > 0 ? ofClasses : ofAmounts,
    start: sign * baseline[output],
    trees: trees
      .filter((_, index) => index % baseline.length === output)
      .map((tree) => ({ tree, valueAt: (leaf) => sign * tree.value[leaf] })),
  }
}

const LINK_SCALES = { identity: 'prediction', log: 'log', logit: 'log-odds', softmax: 'score' } as const

function linear(data: ModelData<LinearState>, classIndex: number): TermSum {
  const { link, levels, coefficients, offsets, margins } = data.state
  const { output, sign } = link === 'logit' ? outputFor(data, classIndex) : { output: classIndex, sign: 1 }
  return {
    scale: margins ? 'decision' : LINK_SCALES[link],
    level: sign * levels[output],
    coefficients: coefficients[output].map((coefficient) => sign * coefficient),
    // A model without an intercept, or one that learns online, does not centre its rows.
    ...(offsets.some((offset) => offset !== 0) && { offsets }),
  }
}

function flat(
  data: ModelData<Partial<Composition> & { planes?: readonly Plane[] }>,
  classIndex: number,
): TermSum | string {
  const { planes, scheme, classCount = 0 } = data.state
  if (!planes) return 'its kernel is not linear'
  if (scheme === 'ovo' && classCount > 2) return 'it counts votes between pairs of classes'
  const { output, sign } = outputFor(data, classIndex)
  return {
    scale: classCount > 0 ? 'decision' : 'prediction',
    level: sign * planes[output].intercept,
    coefficients: planes[output].coef.map((coefficient) => sign * coefficient),
  }
}

const forms: Readonly<Record<string, Form>> = {
  DecisionTreeClassifier: single,
  DecisionTreeRegressor: single,
  RandomForestClassifier: forest,
  RandomForestRegressor: forest,
  ExtraTreesClassifier: forest,
  ExtraTreesRegressor: forest,
  AdaBoostClassifier: adaBoost,
  HistGradientBoostingClassifier: boosted,
  HistGradientBoostingRegressor: boosted,
  ...Object.fromEntries(Object.keys(linearAlgorithms).map((name) => [name, linear])),
  SGDClassifier: linear,
  SGDRegressor: linear,
  LinearSVC: flat,
  SVC: flat,
  SVR: flat,
}

/** A sentence, for a model that has no exact contributions. */
export function sumOf({ algorithm, data }: Model, classIndex: number): TreeSum | TermSum | string {
  const form =
    data.target!.classes?.length === 1 ? () => 'it knows only one class' : ownValue(forms, algorithm)
  const sum = form?.(data as ModelData<never>, classIndex) ?? NO_SUM
  return typeof sum === 'string' ? `This ${algorithm} has no exact contributions, as ${sum}.` : sum
}
