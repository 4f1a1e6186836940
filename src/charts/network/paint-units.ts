import type { Diagram, Unit } from '../../notebook/pictures/network/diagram.ts'
import { Paints } from '../palette.ts'
import type { NetworkLayout } from './layout.ts'

// Positive is the colour of the second class, whose odds a two-class network puts out.
const SIGNS = new Paints({
  kind: 'classes',
  name: 'sign',
  labels: ['negative', 'positive'],
  codes: new Int32Array(0),
})

export const signColour = (value: number) => SIGNS.colours[Number(value > 0)]

type Tint = (value: number) => readonly [channels: readonly number[], opacity: number]

const bySign: Tint = (value) => [SIGNS.channels[Number(value > 0)], Math.abs(value)]

/** `paints` is given for an output. */
function tintOf({ paint }: Unit, paints?: Paints): Tint {
  if (!paints) return bySign
  return paint === undefined
    ? (amount) => [paints.channels[paints.indexOf(amount)], 0.9]
    : (chance) => [paints.channels[paint], chance]
}

function imageOf(values: Float32Array, side: number, tint: Tint): ImageData {
  const image = new ImageData(side, values.length / side)
  const { data } = image
  for (let cell = 0; cell < values.length; cell++) {
    const [channels, opacity] = tint(values[cell])
    for (let channel = 0; channel < 3; channel++) data[4 * cell + channel] = channels[channel]
    data[4 * cell + 3] = 255 * opacity
  }
  return image
}

let sheet: HTMLCanvasElement | undefined

/** Stretches a unit's map, or its weights on pixels, over a box. */
export function paintMap(
  context: CanvasRenderingContext2D,
  [values, side]: readonly [Float32Array, number],
  box: readonly [x: number, y: number, width: number, height: number],
  tint = bySign,
): void {
  const image = imageOf(values, side, tint)
  sheet = Object.assign(sheet ?? document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  })
  sheet.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0)
  context.drawImage(sheet, ...box)
}

export function mapTint(diagram: Diagram, column: number, unit: Unit, paints: Paints): Tint {
  return tintOf(unit, column === diagram.columns.length - 1 ? paints : undefined)
}

/** Over one column, a response is a curve. */
function paintCurve(
  context: CanvasRenderingContext2D,
  map: Float32Array,
  x: number,
  y: number,
  side: number,
): void {
  const [low, high] = [Math.min(...map), Math.max(...map)]
  const shareOf = (value: number) => (high > low ? (value - low) / (high - low) : 0.5)
  context.beginPath()
  map.forEach((value, cell) =>
    context.lineTo(x + (side * cell) / (map.length - 1), y + side * (0.88 - 0.76 * shareOf(value))),
  )
  context.stroke()
}

export function paintUnits(
  context: CanvasRenderingContext2D,
  diagram: Diagram,
  { blocks }: NetworkLayout,
  paints: Paints,
): void {
  const { columns, mapSide, image, isTried } = diagram
  Object.assign(context, { lineWidth: 1.5, strokeStyle: getComputedStyle(context.canvas).color })
  blocks.forEach(({ tiles, side }, column) => {
    const { units } = columns[column]
    const loudest = Math.max(...units.map(({ value = 0 }) => Math.abs(value))) || 1
    tiles.forEach(({ x, y }, place) => {
      const unit = units[place]
      const { map, template, value = 0 } = unit
      const box = [x, y, side, side] as const
      const tint = mapTint(diagram, column, unit, paints)
      context.save()
      context.beginPath()
      context.roundRect(...box, side / 8)
      context.clip()
      if (image && template) {
        // The units that a drawing excites stand out.
        context.globalAlpha = isTried ? 0.2 + (0.8 * Math.abs(value)) / loudest : 1
        paintMap(context, [template, image.side], box)
      } else if (image && column === columns.length - 1)
        paintMap(context, [Float32Array.of(value), 1], box, tint)
      else if (map.length > mapSide) paintMap(context, [map, mapSide], box, tint)
      else {
        context.globalAlpha = 0.45
        paintMap(context, [map, mapSide], box, tint)
        context.globalAlpha = 1
        paintCurve(context, map, x, y, side)
      }
      context.restore()
    })
  })
}
