import { expect } from '@playwright/test'
import { algorithms } from '../../dist/lib/index.js'
import { blobColumns } from '../../tests/support/data.ts'
import { fingerprints, TEXT_FINGERPRINTS } from './fingerprints.js'
import { test } from './fixtures.ts'

const columns = blobColumns(1203, 41, { classes: 5 })
columns.count = columns.amount.map((amount) => Math.round(Math.abs(amount)))
const rows = columns.label.map((_, row) => Object.values(columns).map((values) => values[row]))
const csv = [Object.keys(columns), ...rows].map((row) => row.join()).join('\n')

let inNode
test.beforeAll(async () => {
  inNode = await fingerprints(csv)
  expect(new Set(Object.values(inNode)).size).toBe(algorithms.length + TEXT_FINGERPRINTS)
})

for (const isolated of [true, false]) {
  for (const inWorker of [true, false]) {
    const where = `${inWorker ? 'in a worker' : "on the page's thread"}, ${isolated ? 'with' : 'without'} isolation`

    test(`every algorithm gives Node's bits ${where}`, async ({ site, page }) => {
      const place = await site.open(page, { isolated, inWorker })
      const found = await place.evaluate(() => [crossOriginIsolated, typeof document === 'undefined'])
      expect(found).toEqual([isolated, inWorker])
      expect(await place.evaluate((text) => harness.fingerprints(text), csv)).toEqual(inNode)
    })

    test(`helpers ${isolated ? 'share the work' : 'are not used'} ${where}`, async ({ site, page }) => {
      const place = await site.open(page, { isolated, inWorker })
      const chunks = await place.evaluateHandle(() => harness.countChunks())
      const helpersShare = () =>
        place.evaluate(async (counts) => {
          Object.assign(counts, { all: 0, own: 0 })
          const table = await harness.sample('digits.csv', 'digit')
          await harness.fit('KMeans', table, { params: { nClusters: 200 }, threads: 2 })
          return 1 - counts.own / counts.all
        }, chunks)
      // Nothing waits for a helper to start, so the first fits may be done without it.
      if (isolated) await expect.poll(helpersShare, { timeout: 60_000 }).toBeGreaterThan(0.1)
      else expect([await helpersShare(), page.workers().length]).toEqual([0, Number(inWorker)])
    })
  }
}
