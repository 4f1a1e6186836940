// The picture of a graph. Its nodes are numbered among those that are drawn.
import type { Edges } from '../../../ml/graphs/graph.ts'
import type { Lead } from '../../../ml/graphs/search.ts'
import type { Colouring, PictureBase } from '../shapes.ts'

/** What the layout depends on. */
export interface GraphShape extends Edges {
  /** The same for the same shape, so that the layout holds still while other things change. */
  readonly key: string
  readonly names: readonly string[]
  /** Each node's column, for a layout from left to right. */
  readonly layers?: Int32Array
}

export interface DrawnGraph extends GraphShape {
  readonly isDirected: boolean
  /** Of each edge, and of each node, from 0 to 1. */
  readonly widths: Float64Array
  readonly sizes: Float64Array
  readonly colouring?: Colouring
  /** Lines about each node. */
  readonly facts: readonly string[]
  /** Written along the edges. */
  readonly edgeLabels?: readonly string[]
  /** Edges that the graph does not have. */
  readonly proposed?: Edges
}

export interface ListedRow {
  readonly label: string
  readonly figure: string
  /** The length of its bar, from 0 to 1. */
  readonly share?: number
  /** A class's index. */
  readonly paint?: number
  readonly nodes: readonly number[]
}

export interface Listing {
  readonly headings: readonly [label: string, figure: string]
  readonly rows: readonly ListedRow[]
}

export interface SearchTrace {
  readonly leads: readonly Lead[]
  /** A frame for each, with its place among all the visits, from 1. */
  readonly visits: readonly (Lead & { readonly place: number })[]
  readonly visitCount: number
  readonly path: readonly Lead[]
  readonly goal?: number
  /** Whether the waiting nodes are ranked by an estimate of the whole way. */
  readonly estimates: boolean
}

export interface GraphPicture extends PictureBase {
  readonly kind: 'graph'
  readonly graph: DrawnGraph
  readonly listing: Listing
  readonly figures?: readonly { readonly label: string; readonly value: string; readonly help: string }[]
  readonly trace?: SearchTrace
  readonly caption: string
}
