import { scaleUtc } from 'd3-scale'
import { expect, test } from 'vitest'
import { dateLabel } from '../../src/charts/date-label.ts'

test("ticks from milliseconds to centuries are named as d3's are", () => {
  for (const start of [Date.UTC(2023, 11, 31, 23, 59), Date.UTC(1958, 2, 29)]) {
    for (let span = 10; span < 1e13; span *= 2) {
      const scale = scaleUtc([start, start + span], [0, 1])
      expect(scale.ticks(10).map(dateLabel)).toEqual(scale.ticks(10).map((date) => scale.tickFormat()(date)))
    }
  }
})
