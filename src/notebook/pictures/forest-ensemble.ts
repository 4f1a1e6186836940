// What the forest picture needs to know of any model made of many trees.
import type { TreeState } from '../../ml/trees/tree.ts'
import type { Curves } from './shapes.ts'
import type { Reading } from './tree-reader.ts'

export interface Member extends Reading {
  /** Its part in the whole, as a sentence. */
  readonly role: string
  /** Where it lies along the curve. */
  readonly place: number
  /** The range of its leaves' colours, if they are not in the target's. */
  readonly leafDomain?: readonly [low: number, high: number]
}

export interface Ensemble {
  readonly trees: readonly TreeState[]
  readonly curves: Omit<Curves, 'extent'>
  /** Where the curve ends, as a sentence, if its key does not say. */
  readonly verdict?: string
  /** The paint of one node of one tree. */
  paintOf(tree: number, node: number): number
  member(tree: number): Member | Promise<Member>
}
