// The matrices of latent Dirichlet allocation, and the kernels that revise them. See assembly/topics.ts.
import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import { plural } from '../core/words.ts'
import type { Block } from './block.ts'
import { transposeSparse } from './sparse-matrix.ts'
import type { SparseMatrix } from './sparse-matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/** Arithmetic steps for a digamma and an exponential. */
const PER_WEIGHT = 100
const USUAL_ROUNDS = 20
const LARGEST_LOG = 700

export interface TopicSettings {
  readonly topics: number
  readonly documentPrior: number
  readonly termPrior: number
  readonly tolerance: number
  readonly mostRounds: number
}

export function checkTopicSize(documents: number, terms: number, topics: number): void {
  if ((documents + terms) * topics <= limits.tableCells / 2) return
  throw new CoppiceError(
    'limit-exceeded',
    `${plural(topics, 'topic')} for ${plural(documents, 'document')} and ${plural(terms, 'term')} need too much memory. ` +
      'Ask for fewer topics, or limit the terms.',
  )
}

function upload(space: Workspace, { starts, columns, values }: SparseMatrix) {
  return {
    starts: space.copyIn(Int32Array, starts),
    columns: space.copyIn(Int32Array, columns),
    // Scaled from 0 to 1, a new row can fall below zero.
    counts: space.copyIn(
      Float64Array,
      values.map((count) => Math.max(count, 0)),
    ),
  }
}

export class TopicFit {
  readonly #space: Workspace
  readonly #matrix: SparseMatrix
  readonly #settings: TopicSettings
  readonly #byDocument: ReturnType<typeof upload>
  #byTerm: ReturnType<typeof upload> | undefined
  readonly #components: Block<Float64Array>
  readonly #termWeights: Block<Float64Array>
  readonly #totals: Block<Float64Array>
  readonly #shares: Block<Float64Array>
  readonly #weights: Block<Float64Array>
  readonly #scratch: Block<Float32Array>

  private constructor(
    space: Workspace,
    matrix: SparseMatrix,
    settings: TopicSettings,
    components: Float64Array,
  ) {
    const { topics } = settings
    this.#space = space
    this.#matrix = matrix
    this.#settings = settings
    this.#byDocument = upload(space, matrix)
    this.#components = space.copyIn(Float64Array, components)
    this.#termWeights = space.allocate(Float64Array, components.length)
    this.#totals = space.allocate(Float64Array, topics)
    this.#shares = space.allocate(Float64Array, matrix.rowCount * topics)
    this.#weights = space.allocate(Float64Array, matrix.rowCount * topics)
    this.#scratch = space.scratch(2 * topics)
  }

  /** With the documents' topics inferred from `components`, which has a row for each term. */
  static async open(
    space: Workspace,
    counts: SparseMatrix,
    settings: TopicSettings,
    components: Float64Array,
  ): Promise<TopicFit> {
    const fit = new TopicFit(space, counts, settings, components)
    await fit.inferDocuments()
    return fit
  }

  get #documentArgs() {
    const { topics, documentPrior: prior } = this.#settings
    return {
      ...this.#byDocument,
      topics,
      prior,
      termWeights: this.#termWeights,
      shares: this.#shares,
      weights: this.#weights,
    }
  }

  #chunks(count: number, rounds: number) {
    const perItem = PER_WEIGHT + (4 * this.#matrix.values.length) / count
    return chunksOf(count, rounds * this.#settings.topics * perItem)
  }

  async inferDocuments(): Promise<void> {
    const { topics, mostRounds, tolerance } = this.#settings
    const [components, totals, scratch] = [this.#components, this.#totals, this.#scratch]
    const [values, sums] = [components.items, totals.items.fill(0)]
    for (let at = 0; at < values.length; at++) sums[at % topics] += values[at]
    await this.#space.spread('weighTopicTerms', this.#chunks(this.#matrix.columnCount, 1), {
      topics,
      components,
      totals,
      scratch,
      termWeights: this.#termWeights,
    })
    await this.#space.spread('inferTopics', this.#chunks(this.#matrix.rowCount, USUAL_ROUNDS), {
      ...this.#documentArgs,
      mostRounds,
      tolerance,
      scratch,
    })
  }

  async updateTerms(): Promise<void> {
    const space = this.#space
    const { topics, termPrior: prior } = this.#settings
    this.#byTerm ??= upload(space, await transposeSparse(this.#matrix, space.pacer))
    await space.spread('countTopicTerms', this.#chunks(this.#matrix.columnCount, 1), {
      ...this.#byTerm,
      topics,
      prior,
      termWeights: this.#termWeights,
      documentWeights: this.#weights,
      components: this.#components,
    })
  }

  components(): Float64Array {
    return this.#components.items.slice()
  }

  /** For each topic, its share of each document. */
  topicShares(): Float64Array[] {
    const { topics } = this.#settings
    const { items } = this.#shares
    const shares = Array.from({ length: topics }, () => new Float64Array(this.#matrix.rowCount))
    for (let row = 0; row < this.#matrix.rowCount; row++) {
      let total = 0
      for (let topic = 0; topic < topics; topic++) total += items[row * topics + topic]
      for (let topic = 0; topic < topics; topic++) shares[topic][row] = items[row * topics + topic] / total
    }
    return shares
  }

  /** exp(−bound per word): about how many words the model hesitates between. Nothing, without words. */
  async perplexity(): Promise<number | undefined> {
    const space = this.#space
    const { rowCount, columnCount: count, values } = this.#matrix
    const { topics: step, termPrior: prior } = this.#settings
    const bounds = space.allocate(Float64Array, rowCount)
    await space.spread('topicBounds', this.#chunks(rowCount, 1), { ...this.#documentArgs, bounds })
    let bound = bounds.items.reduce((sum, part) => sum + part, 0)
    for (let first = 0; first < step; first++) {
      bound -= space.run('dirichletDivergence', { parameters: this.#components, first, step, count, prior })
      await space.pacer.checkpoint()
    }
    const words = values.reduce((sum, value) => sum + value, 0)
    return words > 0 ? space.run('scalarExp', { x: Math.min(-bound / words, LARGEST_LOG) }) : undefined
  }
}
