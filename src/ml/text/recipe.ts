// How a text column becomes features, before and after fitting. Types alone, so that the rest can load on first use.
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'

/** How a document is cut into terms. */
export interface TextAnalysis {
  readonly analyzer: 'word' | 'char' | 'char_wb'
  /**
   * `simple` is scikit-learn's: runs of two or more letters and digits. `unicode` also keeps marks within words, and
   * cuts scripts without spaces into overlapping pairs.
   */
  readonly tokenizer: 'simple' | 'unicode'
  readonly lowercase: boolean
  readonly stripAccents: boolean
  readonly stopWords: 'none' | 'english'
  /** More stop words, with spaces or commas between them. */
  readonly extraStopWords: string
  readonly stem: boolean
  /** The shortest and the longest. */
  readonly ngramRange: readonly number[]
}

/** How counts become values. */
export interface TermWeighting {
  readonly binary: boolean
  readonly sublinearTf: boolean
  readonly useIdf: boolean
  readonly smoothIdf: boolean
  readonly norm: 'l2' | 'l1' | 'none'
}

export interface TextPlan {
  readonly analysis: TextAnalysis
  readonly weighting: TermWeighting
  /** Documents, or below 1 a share of them. */
  readonly minDf: number
  /** A share of the documents, or above 1 a number of them. */
  readonly maxDf: number
  /** Of each column. Null is all of them with `staysSparse`, and otherwise as many as are affordable in full. */
  readonly maxTerms: number | null
  readonly staysSparse: boolean
}

export interface TextRecipe {
  readonly kind: 'text'
  readonly column: string
  readonly madeBy?: readonly string[]
  /** A missing document is an empty one. */
  readonly fill: null
  readonly analysis: TextAnalysis
  readonly weighting: TermWeighting
  /** In code point order. Each is a feature. */
  readonly terms: readonly string[]
  /** Whether `minDf`, `maxDf` or `maxTerms` had a say in them. */
  readonly isLimited?: boolean
  /** The training rows. */
  readonly documents: number
  /** For each term, the training rows that have it, and how often it occurs in all. */
  readonly documentCounts: Int32Array
  readonly termCounts: Float64Array
  /** All 1 without `useIdf`. */
  readonly idf: Float64Array
}

/** A text column's terms in some rows. */
export interface TermMatrices {
  readonly recipe: TextRecipe
  /** The features. */
  readonly values: SparseMatrix
  /** How often each term occurs, whatever the weighting. It has the same `starts` and `columns`. */
  readonly counts: SparseMatrix
}

export interface TextFeatures extends TermMatrices {
  /** The index of its first term among all the features. */
  readonly first: number
}
