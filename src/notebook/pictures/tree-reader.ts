// One tree, alone or of an ensemble, with the training rows that it sorts.
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { formatNumber } from '../../core/words.ts'
import { featuresOf, indexOfLargest, readFeature } from '../../ml/prepare/preparation.ts'
import type { Feature, Features, Preparation } from '../../ml/prepare/preparation.ts'
import { goesLeftAt } from '../../ml/trees/tree.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import { formatDate } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { targetColouring } from './colouring.ts'
import { preparedFeatures } from './plane.ts'
import type { AmountColouring, Colouring } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { subjectOf } from './tree-words.ts'
import type { Question, Subject } from './tree-words.ts'

const ROWS_FOR_SPREAD = 200

/** A part of a bar. `paint` is the index of a class's colour, or an amount. */
export interface Slice {
  readonly paint: number
  readonly share: number
}

/** What a node answers if it is a leaf. */
export interface Outcome {
  readonly prediction: string
  readonly paint: number
  /** For a classifier, each class's share of the weight that the tree learned from. */
  readonly mix?: readonly Slice[]
  /** Otherwise, the part of a bar to fill, from 0 to 1. */
  readonly span?: readonly [from: number, to: number]
}

/** With a count of the table's rows, which differs from the tree's own where it drew a sample of them. */
export interface Tallied extends Outcome {
  readonly rows: number
  /** For a classifier, how many are of the class that it predicts. */
  readonly agreeing?: number
}

/** The turns from the root, as in "LRL". Unlike a node's number, it keeps its meaning as the tree grows. */
export type Way = string

/** Where the middle 80% of the rows' amounts lie within the whole range. */
function spreadOf(rows: Int32Array, { values, domain: [low, high] }: AmountColouring): [number, number] {
  const shares = Float64Array.from(
    spacedRows(rows.length, ROWS_FOR_SPREAD),
    (at) => (values[rows[at]] - low) / (high - low) || 0,
  ).toSorted()
  const tenth = Math.floor(shares.length / 10)
  return [shares.at(tenth) ?? 0, shares.at(-1 - tenth) ?? 0]
}

export class TreeReader {
  readonly tree: TreeState
  readonly features: readonly Feature[]
  readonly colouring: Colouring
  readonly outcome: (node: number) => Outcome
  readonly #preparation: Preparation
  readonly #prepared: Features
  readonly #subjects = new Map<number, Subject>()

  constructor(
    parts: Pick<TreeReader, 'tree' | 'colouring' | 'outcome'> & {
      preparation: Preparation
      prepared: Features
    },
  ) {
    this.tree = parts.tree
    this.colouring = parts.colouring
    this.outcome = parts.outcome
    this.features = featuresOf(parts.preparation)
    this.#preparation = parts.preparation
    this.#prepared = parts.prepared
  }

  get allRows(): Int32Array {
    return sequence(this.#prepared.rowCount)
  }

  tallied(node: number, rows: Int32Array): Tallied {
    const outcome = { ...this.outcome(node), rows: rows.length }
    if (outcome.span) return outcome
    if (this.colouring.kind === 'amounts') return { ...outcome, span: spreadOf(rows, this.colouring) }
    const { codes } = this.colouring
    return {
      ...outcome,
      agreeing: rows.reduce((count, row) => count + Number(codes[row] === outcome.paint), 0),
    }
  }

  /** One row's prepared features. */
  async pointOf(row: number, pacer: Pacer): Promise<number[]> {
    const point = []
    for (const feature of this.features.keys()) {
      point.push(readFeature(this.#prepared, feature)[row])
      await pacer.checkpoint()
    }
    return point
  }

  /** Reads the feature afresh, for work that passes over all of them. */
  readSubject(feature: number): Subject {
    return subjectOf(this.#preparation, this.features[feature], readFeature(this.#prepared, feature))
  }

  question(node: number): Question {
    const { tree } = this
    const feature = tree.feature[node]
    if (!this.#subjects.has(feature)) this.#subjects.set(feature, this.readSubject(feature))
    return {
      subject: this.#subjects.get(feature)!,
      threshold: tree.threshold[node],
      goesLeft: (value) => goesLeftAt(tree, node, value),
    }
  }
}

/** The rows that go left at a split, and those that go right. */
export function divideRows(rows: Int32Array, { subject, goesLeft }: Question): Int32Array[] {
  const divided = new Int32Array(rows.length)
  let [low, high] = [0, rows.length]
  for (const row of rows) divided[goesLeft(subject.values[row]) ? low++ : --high] = row
  return [divided.subarray(0, low), divided.subarray(low)]
}

export function leafOf(tree: TreeState, valueOf: (feature: number) => number): number {
  let node = 0
  while (tree.left[node] >= 0)
    node = tree.left[node] + Number(!goesLeftAt(tree, node, valueOf(tree.feature[node])))
  return node
}

/** For a tree that predicts something other than the model's own target. */
export type Reading = Partial<Pick<TreeReader, 'outcome' | 'colouring'>>

export async function readTree(
  source: ModelSource,
  tree: TreeState,
  reading: Reading = {},
): Promise<TreeReader> {
  const { preparation, target } = source.model.data
  const { classes, type } = target!
  const { colouring, classColours } = await targetColouring(source)
  const { value, valueWidth } = tree
  function ownOutcome(node: number): Outcome {
    const shares = Array.from(value.subarray(node * valueWidth, (node + 1) * valueWidth))
    const best = indexOfLargest(shares)
    const label = classes ? classes[best] : shares[0]
    const plain = classes ? String(label) : formatNumber(shares[0])
    const prediction = type === 'date' ? formatDate(Math.round(Number(label))) : plain
    if (!classes) return { prediction, paint: shares[0] }
    const mix = shares
      .map((share, index) => ({ paint: classColours[index], share }))
      .filter((slice) => slice.share > 0)
    return { prediction, paint: classColours[best], mix }
  }
  const prepared = await preparedFeatures(source)
  return new TreeReader({ tree, colouring, outcome: ownOutcome, ...reading, preparation, prepared })
}
