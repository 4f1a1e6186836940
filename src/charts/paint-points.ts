import type { Cloud } from '../notebook/pictures/shapes.ts'
import { paintsOfRows } from './palette.ts'
import type { Paints } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'

// Past this many, the canvas's own paths are too slow for a frame, and pixels are written directly.
const MOST_PATHS = 2000
const DIMMED = 0.22
// More than any animated picture has, so that none is ever shown half painted.
const ROWS_AT_ONCE = 2 ** 17
const ROWS_PER_PAUSE = 2 ** 13

type Brush = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D

export interface PointLayer {
  readonly cloud: Pick<Cloud, 'colouring'> & Record<'x' | 'y', ArrayLike<number>>
  readonly frame: PlotFrame
  readonly paints: Paints
  /** The other rows are dimmed. */
  readonly isLit?: (row: number) => boolean
}

function radiusFor({ cloud, frame }: PointLayer): number {
  const areaEach = ((frame.right - frame.left) * (frame.bottom - frame.top)) / cloud.x.length
  return Math.min(Math.max(Math.sqrt(areaEach) / 4.2, 0.6), 3.2)
}

function paintPaths(context: Brush, layer: PointLayer, ratio: number): void {
  const { cloud, frame, paints, isLit } = layer
  const values = paintsOfRows(cloud.colouring)
  const radius = radiusFor(layer) * ratio
  for (let row = 0; row < cloud.x.length; row++) {
    context.globalAlpha = !isLit || isLit(row) ? 0.85 : DIMMED
    context.fillStyle = paints.colourOf(values?.[row] ?? 0)
    context.beginPath()
    context.arc(frame.x(cloud.x[row]) * ratio, frame.y(cloud.y[row]) * ratio, radius, 0, 2 * Math.PI)
    context.fill()
  }
}

/** A disc's pixels, as offsets from its middle and how much of each it covers. */
function disc(radius: number, rowLength: number): { offsets: number[]; cover: number[] } {
  const reach = Math.ceil(radius)
  const [offsets, cover]: number[][] = [[], []]
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      const share = Math.min(radius + 0.5 - Math.hypot(across, down), 1)
      if (share <= 0.15) continue
      offsets.push(4 * (down * rowLength + across))
      cover.push(share)
    }
  }
  return { offsets, cover }
}

function* paintPixels(context: Brush, layer: PointLayer, ratio: number): Generator<void> {
  const { cloud, frame, paints, isLit } = layer
  const { width, height } = context.canvas
  const image = context.createImageData(width, height)
  const pixels = image.data
  const values = paintsOfRows(cloud.colouring)
  const { offsets, cover } = disc(radiusFor(layer) * ratio, width)
  function paintRow(row: number): void {
    const middle =
      4 * (Math.round(frame.y(cloud.y[row]) * ratio) * width + Math.round(frame.x(cloud.x[row]) * ratio))
    if (!Number.isFinite(middle)) return
    const colour = paints.channels[paints.indexOf(values ? values[row] : 0)]
    const opacity = !isLit || isLit(row) ? 0.8 : DIMMED / 2
    for (let index = 0; index < offsets.length; index++) {
      const at = middle + offsets[index]
      const added = 255 * opacity * cover[index]
      const alpha = added + pixels[at + 3] * (1 - added / 255)
      const weight = added / alpha
      pixels[at] += (colour[0] - pixels[at]) * weight
      pixels[at + 1] += (colour[1] - pixels[at + 1]) * weight
      pixels[at + 2] += (colour[2] - pixels[at + 2]) * weight
      pixels[at + 3] = alpha
    }
  }
  function paintRows(from: number, to: number): void {
    for (let row = from; row < to; row++) paintRow(row)
  }
  const count = cloud.x.length
  for (let from = 0; from < count; from += ROWS_PER_PAUSE) {
    paintRows(from, Math.min(from + ROWS_PER_PAUSE, count))
    if (count > ROWS_AT_ONCE) yield
  }
  context.putImageData(image, 0, 0)
}

/** Pauses now and then if there are very many points. */
export function* paintPoints(context: Brush, layer: PointLayer, ratio: number): Generator<void> {
  if (layer.cloud.x.length > MOST_PATHS) yield* paintPixels(context, layer, ratio)
  else paintPaths(context, layer, ratio)
}

const HOVER_REACH = 14

export function nearestRow(
  { x, y }: Cloud,
  frame: PlotFrame,
  across: number,
  down: number,
): number | undefined {
  let nearest: number | undefined
  let least = HOVER_REACH ** 2
  for (let row = 0; row < x.length; row++) {
    const distance = (frame.x(x[row]) - across) ** 2 + (frame.y(y[row]) - down) ** 2
    if (distance < least) [nearest, least] = [row, distance]
  }
  return nearest
}
