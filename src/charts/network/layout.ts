// Where a network's units go. A layer too tall for one file of tiles becomes a block, whose edges meet its two sides.
import { greatest, range, sum } from 'd3-array'
import type { Diagram } from '../../notebook/pictures/network/diagram.ts'
import type { Size } from '../sized.tsx'
import { widestText } from '../text.ts'

const TOP = 56
const BOTTOM = 20
const LARGEST_TILE = 46
const CLEAR_TILE = 27
// One file shows whose each edge is, which is worth smaller tiles.
const CLEAR_IN_ONE_FILE = 22
const SMALLEST_TILE = 15
const BLOCK_GAP = 3
// The controls over a layer need this much room.
const NARROWEST_LAYER = 64
const SHORTEST_EDGE = 30
const VALUE_ROOM = 54
export const LABEL_GAP = 6

export interface Tile {
  readonly x: number
  readonly y: number
  /** The height at which its edges meet the block. */
  readonly port: number
}

export interface Block {
  readonly left: number
  readonly right: number
  readonly bottom: number
  readonly across: number
  readonly side: number
  readonly tiles: readonly Tile[]
}

export interface NetworkLayout {
  readonly size: Size
  readonly blocks: readonly Block[]
  readonly labelWidths: { readonly inputs: number; readonly outputs: number }
  /** The side of the drawing pad, which stands in for pixel inputs. */
  readonly pad: number
}

/** A column of the diagram, and a unit's place in it. */
export interface UnitPlace {
  readonly column: number
  readonly unit: number
}

interface Shape extends Pick<Block, 'across' | 'side'> {
  readonly count: number
  readonly gap: number
  readonly width: number
}

/** The fewest files in which the tiles are clear, or else the largest tiles. Units are left out if they cannot fit. */
function shapeOf(count: number, width: number, height: number, largest: number, mostAcross = 8): Shape {
  const shapes = range(1, mostAcross + 1).map((across) => {
    const pitch = height / Math.ceil(count / across)
    const gap = across > 1 ? BLOCK_GAP : Math.min(Math.max(pitch / 6, BLOCK_GAP), 16)
    const side = Math.floor(Math.min(largest, pitch - gap, (width + gap) / across - gap))
    return {
      count,
      across,
      gap: Math.floor(gap),
      side,
      width: across * side + (across - 1) * Math.floor(gap),
    }
  })
  // A full last row is worth a few pixels.
  const merit = ({ side, across }: Shape) => side + (side >= SMALLEST_TILE && count % across === 0 ? 3 : 0)
  const best =
    shapes.find(({ side, across }) => side >= (across > 1 ? CLEAR_TILE : CLEAR_IN_ONE_FILE)) ??
    greatest(shapes, merit)!
  return best.side >= SMALLEST_TILE || count <= 1
    ? best
    : shapeOf(count - 1, width, height, largest, mostAcross)
}

function blockAt(left: number, height: number, { count, across, gap, side, width }: Shape): Block {
  const tall = Math.ceil(count / across) * (side + gap) - gap
  const top = Math.round(TOP + (height - tall) / 2)
  const tiles = range(count).map((unit) => {
    const y = top + Math.floor(unit / across) * (side + gap)
    return {
      x: left + (unit % across) * (side + gap),
      y,
      port: y + (side * ((unit % across) + 0.5)) / across,
    }
  })
  return { left, right: left + width, bottom: top + tall, across, side, tiles }
}

/** It is wider than `size` if there are too many layers to fit. */
export function layOutNetwork({ columns, image }: Diagram, size: Size): NetworkLayout {
  const height = size.height - TOP - BOTTOM
  const [inputs, outputs] = [columns[0].units, columns.at(-1)!.units]
  const hidden = columns.slice(1, -1)
  const [inputLabels, outputLabels] = [inputs, outputs].map((units) =>
    Math.ceil(
      Math.min(
        widestText(
          units.map(({ label }) => label),
          12,
          600,
        ),
        size.width / 5.5,
      ),
    ),
  )
  const largest = Math.max(Math.min(size.width / columns.length / 2.2, LARGEST_TILE), CLEAR_TILE)
  const pad = image ? Math.round(Math.min(size.width * 0.27, 150)) : 0
  const [first, last] = [inputs, outputs].map(({ length }) =>
    shapeOf(length, 0.85 * largest, height, largest, 1),
  )
  const before = image ? pad : inputLabels + LABEL_GAP + first.width
  const valueRoom = outputs[0].value === undefined ? 0 : VALUE_ROOM
  const after = last.width + LABEL_GAP + outputLabels + valueRoom + 2
  // Pixels have no edges.
  const gaps = hidden.length + (image ? 0.3 : 1)
  const room = Math.max(size.width - before - after, hidden.length * NARROWEST_LAYER + SHORTEST_EDGE / 2)
  const forBlocks = room - gaps * Math.max(SHORTEST_EDGE, ((image ? 0.36 : 0.5) * room) / gaps)
  const needs = hidden.map(({ units }) => Math.ceil((units.length * (CLEAR_TILE + BLOCK_GAP)) / height))
  const shapes = hidden.map(({ units }, index) =>
    shapeOf(
      units.length,
      Math.max((forBlocks * needs[index]) / sum(needs), 2 * SMALLEST_TILE + BLOCK_GAP),
      height,
      largest,
    ),
  )
  const widths = shapes.map(({ width }) => Math.max(width, NARROWEST_LAYER - SHORTEST_EDGE))
  const edge = Math.max((room - sum(widths)) / gaps, SHORTEST_EDGE)
  const starts = range(hidden.length + 1).map(
    (index) => before + (index + gaps - hidden.length) * edge + sum(widths.slice(0, index)),
  )
  const lefts = [
    before - first.width,
    ...starts.map(
      (start, index) => start + (index < hidden.length ? (widths[index] - shapes[index].width) / 2 : 0),
    ),
  ]
  return {
    size: { ...size, width: Math.max(Math.floor(starts.at(-1)! + after - 0.5), size.width) },
    blocks: [first, ...shapes, last].map((shape, index) => blockAt(Math.round(lefts[index]), height, shape)),
    labelWidths: { inputs: inputLabels, outputs: outputLabels },
    pad,
  }
}
