// A decision tree over the user's own columns, from which each format is written.
import { CoppiceError } from '../../core/errors.ts'
import { listWords } from '../../core/words.ts'
import type { ModelData } from '../../ml/model.ts'
import { indexOfLargest } from '../../ml/prepare/preparation.ts'
import { goesLeftAt, LEAF } from '../../ml/trees/tree.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import type { Label } from '../../table/labels.ts'
import { stepsBefore } from '../steps-before.ts'
import { sidesFinder } from './conditions.ts'
import type { Sides } from './conditions.ts'

export interface PlainNode {
  /** How many training rows reach it. */
  readonly rows: number
  readonly prediction: Label
  /** Of a classifier, the predicted class's share. */
  readonly share?: number
  readonly split?: { readonly sides: Sides; readonly children: readonly [left: number, right: number] }
}

export interface PlainTree {
  /** The root is first, and children follow their parent. */
  readonly nodes: readonly PlainNode[]
  readonly predictsDates: boolean
  /** Lines for a comment at the top. None holds the user's text. */
  readonly remarks: readonly string[]
}

function checkIsPlain({ preparation: { mixers, recipes } }: ModelData): void {
  const kinds = recipes
    .map(({ kind }): string => kind)
    .filter((kind) => kind !== 'number' && kind !== 'category')
  const causes = [
    ...mixers.map(({ kind }) => `prepare.${kind}`),
    ...new Set(kinds.map((kind) => `${kind} columns`)),
  ]
  if (causes.length === 0) return
  throw new CoppiceError(
    'unsupported',
    `Because of ${listWords(causes)}, this tree does not ask about the columns as they are. Fit it without, or save a model file.`,
  )
}

export function plainTree(data: ModelData): PlainTree {
  checkIsPlain(data)
  const { algorithm, preparation, target } = data
  const tree = data.state as TreeState
  const { left, value, valueWidth } = tree
  const sidesOf = sidesFinder(preparation)
  const nodes = Array.from(left, (child, node): PlainNode => {
    const values = Array.from(value.subarray(node * valueWidth, (node + 1) * valueWidth))
    const best = indexOfLargest(values)
    const outcome = target?.classes
      ? { prediction: target.classes[best], share: values[best] }
      : { prediction: values[0] }
    if (child === LEAF) return { rows: tree.rows[node], ...outcome }
    const sides = sidesOf(tree.feature[node], (prepared) => goesLeftAt(tree, node, prepared))
    return { rows: tree.rows[node], ...outcome, split: { sides, children: [child, child + 1] } }
  })
  const before = stepsBefore(preparation.recipes)
  const caution = `It was trained after ${listWords(before)}, and must be given columns that went through the same.`
  return {
    nodes,
    predictsDates: target?.type === 'date',
    remarks: [`A ${algorithm} from Coppice.`, ...(before.length > 0 ? [caution] : [])],
  }
}
