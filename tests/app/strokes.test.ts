import { expect, test } from 'vitest'
import { BRUSH_RADIUS, continueStroke, startStroke } from '../../src/app/draw/strokes.ts'
import { readPoints, SHEET, writePoints } from '../../src/core/drawn-points.ts'
import { Random } from '../../src/core/random.ts'

function draw(points, tool, ...path) {
  const random = new Random(1)
  const [first, ...rest] = path.map(([x, y]) => ({ x, y }))
  const pen = { tool, label: 1, reach: 2, random: () => random.uniform() }
  return writePoints(rest.reduce(continueStroke, startStroke(readPoints(points), pen, first)).points)
}

test('the point tool drags the nearest point within reach, and otherwise adds one', () => {
  expect(draw('A10,10 A12,10', 'point', [11.5, 10], [50, 60])).toBe('A10,10 A50,60')
  expect(draw('A10,10', 'point', [13, 10])).toBe('A10,10 B13,10')
})

test('a brush covers the whole line between two places, and no more', () => {
  const points = 'A50,15 A50,18 A108,10'
  expect(draw(points, 'erase', [0, 10], [100, 10])).toBe('A50,18 A108,10')
  expect(draw(points, 'relabel', [0, 10], [100, 10])).toBe('B50,15 A50,18 A108,10')
})

test('spray stays on the sheet, near the path, and within the limit', () => {
  const sprayed = readPoints(draw('', 'spray', [0, 0], [160, 0]))
  expect(sprayed.length).toBeGreaterThan(50)
  expect(Math.max(...sprayed.map(({ y }) => y))).toBeLessThanOrEqual(BRUSH_RADIUS)
  const full = 'A1,1 '.repeat(SHEET.mostPoints)
  for (const tool of ['spray', 'point']) expect(draw(full, tool, [50, 50], [90, 50])).toBe(full.trim())
})
