// The parts of a plane in which a tree sends rows to each node.
import type { Pacer } from '../../core/pacer.ts'
import { unscale } from '../../ml/prepare/preparation.ts'
import type { Plane } from './plane.ts'
import type { Axis } from './shapes.ts'
import { divideRows } from './tree-reader.ts'
import type { TreeReader, Way } from './tree-reader.ts'
import type { Question } from './tree-words.ts'

export type Box = readonly [left: number, right: number, bottom: number, top: number]

export interface Region {
  readonly box: Box
  /** The index of the predicted class's colour, or the predicted amount. */
  readonly paint: number
}

type Span = readonly [low: number, high: number]
/** The spans along each axis. There are several where categories or missing values lie apart. */
type Area = readonly (readonly Span[])[]

// More would each be smaller than a pixel.
const MOST_REGIONS = 20_000

function spansOf({ domain: [low, high], categories, missingBelow }: Axis): Span[] {
  if (categories) return categories.map((_, code) => [code - 0.5, code + 0.5])
  if (missingBelow === undefined) return [[low, high]]
  return [
    [low, missingBelow],
    [missingBelow, high],
  ]
}

function narrowed(
  spans: readonly Span[],
  axis: Axis,
  { subject, threshold, goesLeft }: Question,
  isLeft: boolean,
) {
  const cut = unscale(subject.feature, threshold)
  return spans.flatMap(([low, high]): Span[] => {
    if (axis.categories || high <= (axis.missingBelow ?? -Infinity)) {
      const isCode = axis.categories && low + 0.5 < (subject.feature.codeNames?.length ?? 2)
      return goesLeft(isCode ? low + 0.5 : NaN) === isLeft ? [[low, high]] : []
    }
    const span: Span = isLeft ? [low, Math.min(high, cut)] : [Math.max(low, cut), high]
    return span[0] < span[1] ? [span] : []
  })
}

function joined(spans: readonly Span[]): Span[] {
  const runs: Span[] = []
  for (const [low, high] of spans) runs.push([runs.at(-1)?.[1] === low ? runs.pop()![0] : low, high])
  return runs
}

function boxesOf([across, up]: Area): Box[] {
  return joined(across).flatMap((x) => joined(up).map((y): Box => [...x, ...y]))
}

export class TreeRegions {
  readonly #reader: TreeReader
  readonly #plane: Plane
  readonly #axes: readonly Axis[]

  constructor(reader: TreeReader, plane: Plane) {
    this.#reader = reader
    this.#plane = plane
    this.#axes = [plane.cloud.xAxis, plane.cloud.yAxis]
  }

  /** The bounds that the way to a node sets on the two axes. Turns on other features are passed over. */
  boxesAt(way: Way): Box[] {
    const { left } = this.#reader.tree
    let [node, area]: [number, Area] = [0, this.#axes.map(spansOf)]
    for (const turn of way) {
      if (left[node] < 0) return []
      area = this.#narrow(area, node, turn === 'L')
      node = left[node] + Number(turn !== 'L')
    }
    return boxesOf(area)
  }

  /**
   * Leaves that tile the plane. At a split on some other feature it goes the way of most rows in that part of
   * the plane: one typical value for the whole plane would paint over entire classes.
   */
  async leaves(pacer: Pacer): Promise<Region[]> {
    const reader = this.#reader
    const { feature, left } = reader.tree
    const regions: Region[] = []
    const queue = [{ node: 0, area: this.#axes.map(spansOf) as Area, rows: reader.allRows }]
    for (const { node, area, rows } of queue) {
      if (left[node] < 0 || queue.length > MOST_REGIONS) {
        const { paint } = reader.outcome(node)
        regions.push(...boxesOf(area).map((box) => ({ box, paint })))
        continue
      }
      const sides = divideRows(rows, reader.question(node)).map((side, index) => ({
        node: left[node] + index,
        area: this.#narrow(area, node, index === 0),
        rows: side,
      }))
      if (this.#plane.features.includes(feature[node])) queue.push(...sides)
      else queue.push(sides[Number(sides[1].rows.length > sides[0].rows.length)])
      await pacer.checkpoint()
    }
    return regions
  }

  #narrow(area: Area, node: number, isLeft: boolean): Area {
    const axis = this.#plane.features.indexOf(this.#reader.tree.feature[node])
    if (axis < 0) return area
    return area.with(axis, narrowed(area[axis], this.#axes[axis], this.#reader.question(node), isLeft))
  }
}
