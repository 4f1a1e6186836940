import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { insideLasso } from '../../src/charts/lasso.ts'
import { panned, scaled } from '../../src/charts/move-zoom.ts'
import { nearestRow, paintPoints } from '../../src/charts/paint-points.ts'
import { Paints } from '../../src/charts/palette.ts'
import { plotFrame } from '../../src/charts/plot-frame.ts'
import { turning } from '../../src/charts/turn.ts'
import { NO_ZOOM, zoomed } from '../../src/charts/zoom.ts'
import { Random } from '../../src/core/random.ts'
import { expectClose } from '../support/close.ts'

vi.stubGlobal('document', { createElement: () => ({ getContext: () => null }) })

const axis = { label: '', domain: [0, 1], isBare: true }
const frame = plotFrame({ width: 300, height: 200 }, axis, axis)
const random = new Random(3)
const uniform = (length) => Float64Array.from({ length }, () => random.uniform())
const cloud = { x: uniform(500), y: uniform(500), xAxis: axis, yAxis: axis }
const rows = [...cloud.x.keys()]
const place = fc.tuple(fc.integer({ min: -40, max: 340 }), fc.integer({ min: -40, max: 240 }))

test('a lasso holds the points around which its angles add up to a turn', () => {
  fc.assert(
    fc.property(fc.array(place, { minLength: 1, maxLength: 12 }), (path) => {
      const isWound = (row) => {
        const angles = path.map(([x, y]) => Math.atan2(y - frame.y(cloud.y[row]), x - frame.x(cloud.x[row])))
        const turns = angles.map((angle, at) => angle - angles.at(at - 1))
        return (
          Math.abs(turns.reduce((sum, turn) => sum + Math.atan2(Math.sin(turn), Math.cos(turn)), 0)) > Math.PI
        )
      }
      expect(rows.filter(insideLasso(path, { cloud, frame }))).toEqual(rows.filter(isWound))
    }),
  )
})

test('hover finds the nearest point within reach that is not hidden', () => {
  const isHidden = (row) => row % 3 === 0
  fc.assert(
    fc.property(place, ([x, y]) => {
      const distance = (row) => Math.hypot(frame.x(cloud.x[row]) - x, frame.y(cloud.y[row]) - y)
      const near = rows.filter((row) => !isHidden(row) && distance(row) < 14)
      expect(nearestRow({ cloud, frame, isHidden }, x, y)).toBe(
        near.sort((a, b) => distance(a) - distance(b))[0],
      )
    }),
  )
})

test('zooming holds the place under the pointer, panning stops at the edge, and overlays keep their ends', () => {
  const zoom = scaled(scaled(NO_ZOOM, frame, 3, [frame.x(0.2), frame.y(0.7)]), frame, 2, [
    frame.x(0.2),
    frame.y(0.7),
  ])
  const { frame: near, whole } = zoomed(frame, zoom)
  expectClose([near.x(0.2), near.y(0.7)], [frame.x(0.2), frame.y(0.7)], 1e-9)
  expectClose(
    [whole.left, whole.right, whole.bottom, whole.top],
    [near.x(0), near.x(1), near.y(0), near.y(1)],
    1e-9,
  )
  const { xAxis, yAxis } = zoomed(frame, panned(zoom, frame, [1e6, 1e6])).frame
  expectClose([xAxis.domain, yAxis.domain], [0, 1 / 6, 5 / 6, 1], 1e-9)
  expect(scaled(zoom, frame, 0.01, [0, 0])).toEqual(NO_ZOOM)
})

test('a zoomed axis names only the categories in view', () => {
  const letters = { label: 'letter', domain: [-0.5, 5.5], categories: 'abcdef'.split('') }
  const plain = plotFrame({ width: 600, height: 200 }, letters, axis)
  expect(zoomed(plain, { scale: 3, x: 0.5, y: 0.5 }).frame.xTicks.map(({ text }) => text)).toEqual(['c', 'd'])
})

test('a quarter turn shows the depth, with the nearest points painted last', () => {
  const z = uniform(500)
  const turned = turning({ ...cloud, z, zAxis: axis })
  const centred = (values) => values.map((value) => value - 0.5)
  const side = turned({ yaw: Math.PI / 2, pitch: 0 })
  expectClose([side.x, side.y], [centred(z), centred(cloud.y)], 1e-12)
  const depths = Array.from(turned({ yaw: 0, pitch: 0 }).order, (row) => z[row])
  expectClose(depths, z.toSorted(), 0.01)
})

test('a great crowd is turned as a sample while it moves, and whole once it is still', () => {
  const [x, y, z] = [0, 1, 2].map(() => uniform(140_000))
  const turned = turning({ x, y, z, xAxis: axis, yAxis: axis, zAxis: axis })
  const moving = turned({ yaw: Math.PI / 2, pitch: 0 })
  expect(moving.order.length).toBeLessThan(x.length / 2)
  expect(moving.order.every((row) => Math.abs(moving.x[row] - z[row] + 0.5) < 1e-12)).toBe(true)
  const still = turned({ yaw: Math.PI / 2, pitch: 0, isStill: true })
  expect(still.order).toBeUndefined()
  expect(still.x.every((place, row) => Math.abs(place - z[row] + 0.5) < 1e-12)).toBe(true)
})

test('a crowd is painted in its colours, with the lit points on top and the rest faint however many', () => {
  const count = 3000
  const codes = Int32Array.from({ length: count }, (_, row) => Number(row === 0))
  const colouring = { kind: 'classes', name: 'kind', labels: ['a', 'b'], codes }
  const x = Float64Array.from(codes, (_, row) => (row % 2 ? 0.75 : 0.25))
  const layer = { cloud: { x, y: x, colouring }, frame, paints: new Paints(colouring) }
  function pixelsAt(extras) {
    const image = { width: 300, data: new Uint8ClampedArray(4 * 300 * 200) }
    const context = { canvas: frame, createImageData: () => image, putImageData() {} }
    expect([...paintPoints(context, { ...layer, ...extras }, 1)]).toEqual([])
    return [0.25, 0.75].map((at) => [
      ...image.data.subarray(4 * (Math.floor(frame.y(at)) * 300 + Math.floor(frame.x(at)))).subarray(0, 4),
    ])
  }
  expectClose(pixelsAt({})[1], [0x42, 0x69, 0xd0, 255], 0.01)
  const [lit, dim] = pixelsAt({ isLit: (row) => row === 0 })
  expectClose(lit, [0xe8, 0x89, 0x0c + 9, 214], 0.1)
  expectClose(dim, [0x42, 0x69, 0xd0, 51], 0.01)
})
