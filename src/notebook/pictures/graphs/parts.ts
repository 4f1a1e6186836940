// What each step adds to the picture of a graph.
import type { Graph } from '../../../ml/graphs/graph.ts'
import type { Excerpt } from './excerpt.ts'
import type { DrawnGraph, GraphPicture } from './shapes.ts'

export const MOST_LISTED = 50

export interface Subject {
  readonly graph: Graph
  readonly headline: string
  /** Of a large graph, it draws the `wanted` nodes first. */
  readonly excerpt: (wanted?: readonly number[]) => Excerpt
}

export interface Parts extends Pick<GraphPicture, 'caption' | 'listing' | 'choices' | 'figures' | 'trace'> {
  readonly excerpt: Excerpt
  /** Default: the headline. */
  readonly lead?: string
  readonly marks?: Partial<DrawnGraph>
  /** For a node as the graph numbers it. Default: its degree. */
  readonly factOf?: (node: number) => string
}
