// A great many points take several frames to paint. Meanwhile the canvas shows a sample, and the last painting moved into place.
import { paintPoints, ROWS_AT_ONCE } from './paint-points.ts'
import type { PointLayer } from './paint-points.ts'
import type { PlotFrame } from './plot-frame.ts'

const DRAFT_ROWS = 2 ** 15
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2

/** At most `most` rows from all over the table, which do not fall in step with any cycle in it. */
export function someRows(count: number, most: number): Int32Array {
  const rows = new Int32Array(Math.min(count, most))
  const step = count / rows.length
  for (let at = 0; at < rows.length; at++) rows[at] = (at + ((at * GOLDEN_SHARE) % 1)) * step
  return rows
}

export const draftRows = (count: number) => someRows(count, DRAFT_ROWS)

/** Makes a painter that remembers its last painting. `whole` is as `zoomed` gives it. */
export function stagedPainter() {
  let last: { copy: OffscreenCanvas; layer: PointLayer; whole: PlotFrame } | undefined

  function moveLast(
    context: CanvasRenderingContext2D,
    { frame }: PointLayer,
    now: PlotFrame,
    ratio: number,
  ): void {
    const { copy, layer, whole: then } = last!
    const boxOf = ({ left, top, right, bottom }: PlotFrame) =>
      [left, top, right - left, bottom - top] as const
    const [across, down] = [boxOf(now)[2] / boxOf(then)[2], boxOf(now)[3] / boxOf(then)[3]]
    context.save()
    context.globalAlpha = 1
    context.scale(ratio, ratio)
    context.beginPath()
    context.rect(...boxOf(frame))
    context.clip()
    context.transform(across, 0, 0, down, now.left - then.left * across, now.top - then.top * down)
    context.clearRect(...boxOf(layer.frame))
    context.imageSmoothingEnabled = false
    context.drawImage(copy, 0, 0, then.width, then.height)
    context.restore()
  }

  return function* (context: CanvasRenderingContext2D, layer: PointLayer, ratio: number, whole: PlotFrame) {
    const { cloud } = layer
    if ((cloud.order ?? cloud.x).length <= ROWS_AT_ONCE) return yield* paintPoints(context, layer, ratio)
    yield* paintPoints(context, { ...layer, cloud: { ...cloud, order: draftRows(cloud.x.length) } }, ratio)
    if (last?.layer.cloud === cloud) moveLast(context, layer, whole, ratio)
    yield* paintPoints(context, layer, ratio)
    const copy = new OffscreenCanvas(context.canvas.width, context.canvas.height)
    copy.getContext('2d', { willReadFrequently: true })?.drawImage(context.canvas, 0, 0)
    last = { copy, layer, whole }
  }
}

export type StagedPainter = ReturnType<typeof stagedPainter>
