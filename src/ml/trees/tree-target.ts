import type { TreeTarget } from '../../compute/tree-problem.ts'
import type { ClassTarget } from '../algorithm.ts'

/** `criterion` is the parameter, under scikit-learn's names. */
export function treeTargetOf(target: ClassTarget | Float64Array, criterion: string): TreeTarget {
  if (target instanceof Float64Array) return { amounts: target, criterion: 'squaredError' }
  return { ...target, criterion: criterion === 'gini' ? 'gini' : 'entropy' }
}
