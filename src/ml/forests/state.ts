// Fitted ensembles of whole trees. Each tree predicts the target itself, so its values are shares or means.
import type { TreeState } from '../trees/tree.ts'

export interface Ensemble {
  readonly trees: readonly TreeState[]
  readonly featureImportances: readonly number[]
}

/** A random forest or extra trees, which predict the mean of their trees' values. */
export interface ForestState extends Ensemble {
  /**
   * After each tree, the accuracy or R² on the training rows, each predicted by the trees that did not draw it. It is
   * null until there is such a row, and the list is empty without `oobScore`.
   */
  readonly oobCurve: readonly (number | null)[]
}

export interface AdaBoostState extends Ensemble {
  /** Each tree's say in the vote. */
  readonly estimatorWeights: readonly number[]
  /** Each tree's share of wrong rows, by the weights it was grown on. */
  readonly estimatorErrors: readonly number[]
  /** After each tree, the vote's accuracy on the training rows. */
  readonly accuracyCurve: readonly number[]
}
