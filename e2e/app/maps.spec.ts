import { expect } from '@playwright/test'
import { allDone, cell, linkTo, sampleCell, seriousViolations, test } from './support.ts'

const scaled = { inputs: { table: 'data' }, prepare: { scale: 'standard' } }

test('UMAP forms on the page, replays from its first layout, and gains depth', async ({ page }) => {
  await page.goto(linkTo([sampleCell('wine'), { id: 'map', op: 'UMAP', ...scaled, params: { nEpochs: 60 } }]))
  await allDone(page)
  const map = cell(page, 'map')
  await expect(map.locator('figcaption')).toContainText('15 neighbours a row, after 60 epochs')
  await expect(map.locator('.class-label')).toHaveCount(3)
  await map.getByRole('slider').last().press('Home')
  await expect(map.locator('figcaption')).toContainText('The first layout')

  await expect(map.locator('svg text', { hasText: /^z$/ })).toHaveCount(0)
  await map.getByRole('slider', { name: 'Dimensions' }).press('End')
  await expect(map.locator('svg text', { hasText: /^z$/ })).toHaveCount(1)
  await allDone(page)
  expect(await seriousViolations(page)).toEqual([])
})

test("PCA's biplot names its arrows without overlap, for any two components, on a phone too", async ({
  page,
}) => {
  await page.goto(
    linkTo([sampleCell('wine'), { id: 'pca', op: 'PCA', ...scaled, params: { nComponents: 4 } }]),
  )
  await allDone(page)
  const pca = cell(page, 'pca')
  const labels = pca.locator('.biplot text')
  // The largest loadings of the standardised wine data.
  await expect(labels.first()).toHaveText('color_intensity')
  await pca.getByLabel('Up').selectOption('component3')
  await expect(pca.getByText('component3 (11.1%)')).toBeVisible()
  await expect(labels.first()).toHaveText('alcalinity_of_ash')

  await page.setViewportSize({ width: 375, height: 900 })
  const clashes = () =>
    labels.evaluateAll((texts) => {
      const boxes = texts.map((text) => text.getBoundingClientRect())
      const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom
      return boxes.filter(
        (box, at) => box.left < 0 || box.right > 375 || boxes.slice(0, at).some((other) => meet(box, other)),
      ).length
    })
  await expect.poll(clashes).toBe(0)
  expect(await labels.count()).toBeGreaterThan(4)
  await pca.getByLabel('Arrows').selectOption('None')
  await expect(labels).toHaveCount(0)
})

test('a table too big for classical MDS is refused in its cell, with another way', async ({ page }) => {
  const data = { id: 'data', op: 'Generate', params: { rows: 6000 }, view: { folded: true } }
  await page.goto(linkTo([data, { id: 'map', op: 'ClassicalMDS', inputs: { table: 'data' } }]))
  await expect(cell(page, 'map')).toContainText(
    'takes up to 5,000; the table has 6,000. PCA gives the same map',
  )
})
