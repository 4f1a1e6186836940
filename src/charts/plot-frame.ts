import { scaleLinear } from 'd3-scale'
import { utcTicks } from 'd3-time'
import { formatNumber } from '../core/words.ts'
import type { Axis } from '../notebook/pictures/shapes.ts'
import { dateLabel } from './date-label.ts'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

export interface Tick {
  readonly at: number
  readonly text: string
}

/** Where a plot lies within its picture, in pixels, with its scales and ticks. */
export interface PlotFrame extends Size {
  readonly left: number
  readonly right: number
  readonly top: number
  readonly bottom: number
  readonly x: (value: number) => number
  readonly y: (value: number) => number
  readonly xAxis: Axis
  readonly yAxis: Axis
  readonly xTicks: readonly Tick[]
  readonly yTicks: readonly Tick[]
}

export interface FrameOptions {
  /** One unit is as long across as up, as a map needs. */
  readonly keepsShape?: boolean
  readonly wholeX?: boolean
  readonly formatX?: (value: number) => string
  readonly formatY?: (value: number) => string
}

const NAME_ROOM = 52
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 })

const spanOf = ({ domain }: Axis) => domain[1] - domain[0]

function ticksOf(axis: Axis, count: number, format?: (value: number) => string) {
  const { domain, isDate, isBare, categories } = axis
  if (isBare || categories) return []
  if (isDate) {
    const dates = utcTicks(new Date(domain[0]), new Date(domain[1]), count)
    return dates.map((date) => ({ value: date.getTime(), text: dateLabel(date) }))
  }
  const values = scaleLinear(domain, [0, 1]).ticks(count)
  const isRound =
    values.length > 1 &&
    values[1] - values[0] >= 5000 &&
    new Set(values.map((value) => COMPACT.format(value))).size === values.length
  const show =
    format ??
    (isRound ? (value: number) => COMPACT.format(value) : (value: number) => formatNumber(value, 10))
  return values.map((value) => ({ value, text: show(value) }))
}

/** Puts category names, or "missing", on an axis of `length` pixels. Each name may be `width` wide, and needs `room`. */
function withNames(
  axis: Axis,
  ticks: ReturnType<typeof ticksOf>,
  length: number,
  width: number,
  room: number,
) {
  const { categories, missingBelow, domain } = axis
  if (categories) {
    const every = Math.ceil((room * spanOf(axis)) / length)
    const isShown = (value: number) => value % every === 0 && value >= domain[0] && value <= domain[1]
    return categories.flatMap((name, value) =>
      isShown(value) ? [{ value, text: fitText(name, width) }] : [],
    )
  }
  if (missingBelow === undefined || missingBelow < domain[0]) return ticks
  const value = (domain[0] + Math.min(missingBelow, domain[1])) / 2
  const clear = Math.max(value + (room * (domain[1] - domain[0])) / length, missingBelow)
  return [{ value, text: 'missing' }, ...ticks.filter((tick) => tick.value >= clear)]
}

function linear([low, high]: Axis['domain'], start: number, end: number) {
  // Called for every point of every frame, where a d3 scale's generality shows.
  const slope = (end - start) / (high - low || 1)
  return (value: number) => start + (value - low) * slope
}

function widened(axis: Axis, span: number): Axis {
  const middle = (axis.domain[0] + axis.domain[1]) / 2
  return { ...axis, domain: [middle - span / 2, middle + span / 2] }
}

export function plotFrame(
  size: Size,
  across: Axis,
  up: Axis,
  { keepsShape, wholeX, formatX, formatY }: FrameOptions = {},
): PlotFrame {
  const top = up.label ? 22 : 2
  const bottom = size.height - (across.isBare ? 2 : 38)
  const yNumbers = ticksOf(up, Math.max((bottom - top) / 55, 2), formatY)
  const yTicks = withNames(up, yNumbers, bottom - top, Math.min(size.width / 4, 110), 14)
  const left = up.isBare ? 2 : Math.ceil(widestText(yTicks.map(({ text }) => text))) + 10
  const right = size.width - 2
  const unit = Math.max(spanOf(across) / (right - left), spanOf(up) / (bottom - top))
  const xAxis = keepsShape ? widened(across, unit * (right - left)) : across
  const yAxis = keepsShape ? widened(up, unit * (bottom - top)) : up
  const [x, y] = [linear(xAxis.domain, left, right), linear(yAxis.domain, bottom, top)]

  const candidates = ticksOf(xAxis, Math.max((right - left) / 65, 2), formatX).filter(
    ({ value }) => !wholeX || Number.isInteger(value),
  )
  const room = widestText(candidates.map(({ text }) => text)) + 10
  const gap = candidates.length > 1 ? x(candidates[1].value) - x(candidates[0].value) : room
  const xNumbers = candidates.filter((_, index) => index % Math.ceil(room / gap) === 0)
  const slot = Math.max(
    (right - left) / (xAxis.categories ? Math.max(spanOf(xAxis), 1) : Infinity),
    NAME_ROOM,
  )
  const xTicks = withNames(
    xAxis,
    xNumbers,
    right - left,
    slot - 6,
    xAxis.categories ? NAME_ROOM : NAME_ROOM / 2 + room,
  ).map(({ value, text }) => ({ at: x(value), text }))
  return {
    ...size,
    left,
    right,
    top,
    bottom,
    x,
    y,
    xAxis,
    yAxis,
    xTicks,
    yTicks: yTicks.map(({ value, text }) => ({ at: y(value), text })),
  }
}
