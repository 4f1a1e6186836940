import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  chooseAction,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
  type,
} from './support.ts'

test.use({ contextOptions: { reducedMotion: 'reduce' } })

// The corners of a wide rectangle. From the middles of its long sides, k-means is stuck with top against bottom.
const corners = {
  id: 'data',
  op: 'Inline',
  params: { csv: 'x,y\n0.5,0\n0.5,2\n6.5,0\n6.5,2' },
  view: { folded: true },
}
const modelCell = (op, params) => ({ id: 'model', op, inputs: { table: 'data' }, params })

test('a dragged centre frees k-means from a poor start, and stays in the notebook', async ({ page }) => {
  const centres = [0, 2].map((y) => ({ x: 3.5, y }))
  await page.goto(linkTo([corners, modelCell('KMeans', { nClusters: 2, init: 'manual', centres })]))
  const model = cell(page, 'model')
  await expect(model.locator('figcaption')).toContainText('inertia 36.')
  await expect(model.locator('.voronoi')).toHaveCount(2)
  const [low, high] = await Promise.all(
    [0, 1].map((index) => model.locator('.centre').nth(index).boundingBox()),
  )
  await page.mouse.move(low!.x + low!.width / 2, low!.y + low!.height / 2)
  await page.mouse.down()
  await page.mouse.move(low!.x - 200, (low!.y + high!.y) / 2, { steps: 3 })
  await page.mouse.up()
  await expect(model.locator('figcaption')).toContainText('inertia 4.')
  await button(model, 'More settings').click()
  const first = model.getByRole('group', { name: 'centre 1' })
  expect(Number(await first.getByRole('textbox').inputValue())).toBeLessThan(2.5)
  expect(await seriousViolations(page)).toEqual([])

  await type(first, 'Value of x', '6')
  await allDone(page)
  const download = page.waitForEvent('download')
  await chooseAction(page, 'model', 'Download as CSV')
  const lines = readFileSync(await (await download).path(), 'utf8')
    .trim()
    .split(/\r?\n/)
  expect(lines.map((line) => line.split(',').at(-1))).toEqual(['cluster', '1', '1', '0', '0'])
  await expect(page.getByText('Saved', { exact: true })).toBeVisible()
  await page.reload()
  await button(model, 'More settings').click()
  await expect(first.getByRole('textbox')).toHaveValue('6')
})

test('a mixture shows its ellipses, silhouettes and profiles, and Choose k sets its size', async ({
  page,
}) => {
  await page.goto(linkTo([sampleCell('iris'), modelCell('GaussianMixture', { nComponents: 4 })]))
  const model = cell(page, 'model')
  await expect(model.locator('.bell')).toHaveCount(8)
  await button(page, 'Choose k').click()
  await allDone(page)
  await expect(cell(page, 'choose-k').locator('figcaption')).toContainText('The best BIC, 574')
  await button(page, 'Use 2 clusters').click()
  await expect(model.locator('.bell')).toHaveCount(4)
  await model.getByRole('combobox', { name: 'Show' }).selectOption('Silhouettes')
  await expect(model.locator('.blade')).toHaveCount(2)
  await allDone(page)
  expect(await seriousViolations(page)).toEqual([])
  await model.getByRole('combobox', { name: 'Show' }).selectOption('What sets them apart')
  await expect(model.getByRole('region', { name: 'What sets each cluster apart' })).toContainText(
    'petal_length',
  )
})
