// Where a network's units go. A layer too tall for one file of tiles becomes a block, whose edges meet its two sides.
import { range, sum } from 'd3-array'
import type { Diagram } from '../../notebook/pictures/network/diagram.ts'
import type { Size } from '../sized.tsx'
import { widestText } from '../text.ts'

const TOP = 56
const BOTTOM = 20
const LARGEST_TILE = 46
const CLEAR_TILE = 27
const SMALLEST_TILE = 15
const BLOCK_GAP = 3
// The controls over a layer need this much room.
const NARROWEST_LAYER = 76
const SHORTEST_EDGE = 26
const VALUE_ROOM = 46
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
function shapeOf(count: number, width: number, height: number, mostAcross = 8): Shape {
  const shapes = range(1, mostAcross + 1).map((across) => {
    const pitch = height / Math.ceil(count / across)
    const gap = across > 1 ? BLOCK_GAP : Math.min(Math.max(pitch / 6, BLOCK_GAP), 16)
    const side = Math.floor(Math.min(LARGEST_TILE, pitch - gap, (width + gap) / across - gap))
    return {
      count,
      across,
      gap: Math.floor(gap),
      side,
      width: across * side + (across - 1) * Math.floor(gap),
    }
  })
  const best =
    shapes.find(({ side }) => side >= CLEAR_TILE) ??
    shapes.reduce((most, one) => (one.side > most.side ? one : most))
  return best.side >= SMALLEST_TILE || count <= 1 ? best : shapeOf(count - 1, width, height, mostAcross)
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
  const pad = image ? Math.round(Math.min(size.width * 0.27, 150)) : 0
  const [first, last] = [inputs, outputs].map(({ length }) => shapeOf(length, LARGEST_TILE - 8, height, 1))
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
