// The parts that pictures of words are made of.

export interface WordBar {
  readonly term: string
  /** Stacked from the left. Each has the index of its colour, or −1 for grey. */
  readonly parts: readonly { readonly value: number; readonly paint: number }[]
  /** What is written at its end. */
  readonly text: string
}

export interface WordList {
  readonly title: string
  readonly paint?: number
  readonly note?: string
  readonly bars: readonly WordBar[]
}

export interface CloudWord {
  readonly term: string
  readonly count: number
  readonly paint: number
}

/** A stretch of a document. Joined, the pieces give the document back. */
export interface Piece {
  readonly text: string
  /** For a word that counts: its colour, how much it counts from 0 to 1, and what to say of it. */
  readonly mark?: { readonly paint: number; readonly strength: number; readonly words: string }
  /** A word that the model does not know. */
  readonly isUnknown?: boolean
}
