import type { Cloud } from '../notebook/pictures/shapes.ts'
import { paintsOfRows } from './palette.ts'
import type { Paints } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'

// Past this many, the canvas's own paths are too slow for a frame, and pixels are written directly.
const MOST_PATHS = 2000
const DIMMED = 0.2
/** Up to this many points are painted without a pause, and so are never shown half done. */
export const ROWS_AT_ONCE = 2 ** 17
const ROWS_PER_PAUSE = 2 ** 13

type Brush = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D
export type RowTest = (row: number) => boolean
export type Points = Record<'x' | 'y', ArrayLike<number>>

export interface PointLayer {
  /** `order` lists the rows to paint, the hindmost first. */
  readonly cloud: Points & Pick<Cloud, 'colouring' | 'order'>
  readonly frame: PlotFrame
  readonly paints: Paints
  /** The other rows are dimmed, and lie behind. */
  readonly isLit?: RowTest
  readonly isHidden?: RowTest
}

/** Whether a row is drawn: it has a place within the frame, and is not hidden. */
export function inView({ cloud: { x, y }, frame, isHidden }: Omit<PointLayer, 'paints'>): RowTest {
  const [[left, right], [low, high]] = [frame.xAxis.domain, frame.yAxis.domain]
  return (row) => x[row] >= left && x[row] <= right && y[row] >= low && y[row] <= high && !isHidden?.(row)
}

function radiusFor({ left, right, top, bottom }: PlotFrame, count: number): number {
  return Math.min(Math.max(Math.sqrt(((right - left) * (bottom - top)) / count) / 4.2, 0.6), 3.2)
}

function paintPaths(
  context: Brush,
  layer: PointLayer,
  ratio: number,
  rows: Int32Array,
  radius: number,
): void {
  const { cloud, frame, paints } = layer
  const values = paintsOfRows(cloud.colouring)
  for (const row of rows) {
    context.fillStyle = paints.colourOf(values?.[row] ?? 0)
    context.beginPath()
    context.arc(frame.x(cloud.x[row]) * ratio, frame.y(cloud.y[row]) * ratio, radius * ratio, 0, 2 * Math.PI)
    context.fill()
  }
}

/** A disc's pixels, as offsets from its middle and the opacity of each, out of 255. */
function disc(radius: number, rowLength: number): Int32Array[] {
  const reach = Math.ceil(radius)
  const [offsets, opacities]: number[][] = [[], []]
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      const share = Math.min(radius + 0.5 - Math.hypot(across, down), 1)
      if (share <= 0.15) continue
      offsets.push(down * rowLength + across)
      opacities.push(0.8 * 255 * share)
    }
  }
  return [offsets, opacities].map((items) => Int32Array.from(items))
}

/** A pixel is one word, 0xAABBGGRR, so that red and blue are mixed in one multiplication. */
function stamp(image: ImageData, layer: PointLayer, ratio: number, rows: Int32Array, radius: number): void {
  const { cloud, frame, paints } = layer
  const { width } = image
  const pixels = new Int32Array(image.data.buffer)
  const values = paintsOfRows(cloud.colouring)
  const [offsets, opacities] = disc(radius * ratio, width)
  // A disc that ran off one side would come back on the other.
  const margin = Math.round(radius * ratio)
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]
    const across = Math.min(Math.max((frame.x(cloud.x[row]) * ratio) | 0, margin), width - 1 - margin)
    const middle = ((frame.y(cloud.y[row]) * ratio) | 0) * width + across
    const colour = paints.words[paints.indexOf(values ? values[row] : 0)]
    for (let part = 0; part < offsets.length; part++) {
      const at = middle + offsets[part]
      if (at < 0 || at >= pixels.length) continue
      const before = pixels[at]
      const added = opacities[part]
      const alpha = added + (((before >>> 24) * (256 - added)) >> 8)
      const weight = ((added << 8) / alpha) | 0
      const redBlue = Math.imul(colour & 0xff00ff, weight) + Math.imul(before & 0xff00ff, 256 - weight)
      const green = (colour & 0xff00) * weight + (before & 0xff00) * (256 - weight)
      pixels[at] =
        (alpha << 24) | (((redBlue + 0x800080) >>> 8) & 0xff00ff) | (((green + 0x8000) >> 8) & 0xff00)
    }
  }
}

/** Replaces what is on the canvas, at the very end. Pauses now and then if there are very many points. */
export function* paintPoints(context: Brush, layer: PointLayer, ratio: number): Generator<void> {
  const { cloud, frame, isLit } = layer
  const { order } = cloud
  const count = (order ?? cloud.x).length
  function* inParts(length: number, work: (from: number, to: number) => void): Generator<void> {
    for (let from = 0; from < length; from += ROWS_PER_PAUSE) {
      work(from, Math.min(from + ROWS_PER_PAUSE, length))
      if (count > ROWS_AT_ONCE) yield
    }
  }
  const isShown = inView(layer)
  const [dim, lit] = [new Int32Array(isLit ? count : 0), new Int32Array(count)]
  let [dimCount, litCount] = [0, 0]
  yield* inParts(count, (from, to) => {
    for (let index = from; index < to; index++) {
      const row = order ? order[index] : index
      if (!isShown(row)) continue
      if (!isLit || isLit(row)) lit[litCount++] = row
      else dim[dimCount++] = row
    }
  })
  const radius = radiusFor(frame, dimCount + litCount)
  // A few lit points must not be lost in a crowd.
  const litRadius = Math.min(radiusFor(frame, litCount), radius + 1.5)
  const { width, height } = context.canvas
  if (dimCount + litCount <= MOST_PATHS) {
    context.clearRect(0, 0, width, height)
    context.globalAlpha = DIMMED
    paintPaths(context, layer, ratio, dim.subarray(0, dimCount), radius)
    context.globalAlpha = 0.85
    return paintPaths(context, layer, ratio, lit.subarray(0, litCount), litRadius)
  }
  const image = context.createImageData(width, height)
  yield* inParts(dimCount, (from, to) => stamp(image, layer, ratio, dim.subarray(from, to), radius))
  // Dimmed as one layer: faint points would add up to full colour where they crowd.
  if (dimCount > 0) fade(image.data)
  yield* inParts(litCount, (from, to) => stamp(image, layer, ratio, lit.subarray(from, to), litRadius))
  context.putImageData(image, 0, 0)
}

function fade(bytes: Uint8ClampedArray): void {
  for (let at = 3; at < bytes.length; at += 4) if (bytes[at] > 0) bytes[at] *= DIMMED
}

const HOVER_REACH = 14

/** Within reach of a place in the picture. Most rows fail one comparison, so a million need no index. */
export function nearestRow(
  layer: Omit<PointLayer, 'paints'>,
  across: number,
  down: number,
): number | undefined {
  const { cloud, frame } = layer
  const { x, y } = cloud
  const [low, high] = frame.xAxis.domain
  const unit = (high - low) / (frame.right - frame.left)
  const [middle, reach] = [low + (across - frame.left) * unit, HOVER_REACH * unit]
  const isShown = inView(layer)
  let nearest = -1
  let least = HOVER_REACH ** 2
  for (let row = 0; row < x.length; row++) {
    if (Math.abs(x[row] - middle) > reach) continue
    const distance = (frame.x(x[row]) - across) ** 2 + (frame.y(y[row]) - down) ** 2
    if (!(distance < least && isShown(row))) continue
    nearest = row
    least = distance
  }
  return nearest < 0 ? undefined : nearest
}
