// An ensemble's trees as they are added, and what all ensembles say of them.
import { CoppiceError } from '../../core/errors.ts'
import { plural } from '../../core/words.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import { featureImportances, leafCount, treeArrays } from '../trees/tree.ts'
import type { TreeState } from '../trees/tree.ts'
import type { Ensemble } from './state.ts'

const MOST_BYTES = 2 * 2 ** 30
const BYTES_PER_NODE = 41

export class Grove {
  readonly #trees: TreeState[] = []
  readonly #importances: Float64Array
  #bytes = 0

  constructor(featureCount: number) {
    this.#importances = new Float64Array(featureCount)
  }

  get size(): number {
    return this.#trees.length
  }

  /** `say` is how much the tree's importances count. */
  add(tree: TreeState, say = 1): void {
    this.#bytes += BYTES_PER_NODE * tree.left.length + tree.value.byteLength + tree.categories.byteLength
    if (this.#bytes > MOST_BYTES) {
      throw new CoppiceError(
        'limit-exceeded',
        `After ${plural(this.size, 'tree')}, the model has reached the limit of ${MOST_BYTES / 2 ** 30} GB. ` +
          'Use fewer trees, or limit them with maxDepth or minSamplesLeaf.',
      )
    }
    this.#trees.push(tree)
    for (const [feature, share] of featureImportances(tree).entries())
      this.#importances[feature] += say * share
  }

  state(): Ensemble {
    const total = this.#importances.reduce((sum, share) => sum + share, 0)
    return {
      trees: [...this.#trees],
      featureImportances: Array.from(this.#importances, (share) => (total > 0 ? share / total : 0)),
    }
  }
}

export function ensembleAttributes(state: Ensemble, preparation: Preparation) {
  const features = featuresOf(preparation)
  return {
    featureImportances: [...state.featureImportances],
    estimators: state.trees.map((tree) => ({
      depth: tree.depth,
      nLeaves: leafCount(tree),
      tree: treeArrays(tree, features),
    })),
  }
}

/** "100 trees of about 1,200 leaves". */
export function describeTrees({ trees }: Ensemble): string {
  const counts = trees.map(leafCount)
  const mean = Math.round(counts.reduce((sum, count) => sum + count, 0) / trees.length)
  return `${plural(trees.length, 'tree')} of ${counts.every((count) => count === mean) ? '' : 'about '}${plural(mean, 'leaf', 'leaves')}`
}
