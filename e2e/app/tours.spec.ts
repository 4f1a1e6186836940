import { expect } from '@playwright/test'
import { allDone, button, cell, downloaded, linkTo, sampleCell, seriousViolations, test } from './support.ts'

test('a tour untangles in its replay, by each method', async ({ page }) => {
  const grid = Array.from({ length: 16 }, (_, at) => `${at % 4},${at >> 2}`)
  const data = {
    id: 'data',
    op: 'Inline',
    params: { csv: `x,y\n${grid.join('\n')}` },
    view: { folded: true },
  }
  await page.goto(
    linkTo([data, { id: 'tour', op: 'Tour', params: { method: 'tabu' }, inputs: { table: 'data' } }]),
  )
  await allDone(page)
  const tour = cell(page, 'tour')
  const [label, path] = [tour.locator('.transport-label'), tour.locator('.tour-best')]
  await expect(tour.locator('figcaption')).toContainText('16 stops, 16 long: the shortest there is')
  await expect(button(tour, 'Replay')).toBeVisible()
  await tour.getByLabel('Timeline').press('Home')
  await expect(label).toHaveText(/^move 1 · [2-5]\d/)
  const tangle = await path.getAttribute('d')
  await button(tour, 'Step').click()
  await expect(label).toHaveText(/^move 2 /)
  await expect(path).not.toHaveAttribute('d', tangle)
  await button(tour, 'Play').click()
  await expect(label).toHaveText(/ · 16$/)
  for (const [method, round] of [
    ['Genetic algorithm', 'generation'],
    ['Ant colony', 'round'],
  ]) {
    await tour.getByLabel('Method').selectOption(method)
    await expect(label).toHaveText(new RegExp(`^${round} \\d+ · 16$`))
  }
  expect(await seriousViolations(page)).toEqual([])
  expect((await downloaded(page, 'tour', /CSV/))[1]).toMatch(/stop,leg,x,y\s+1,1,0,0/)
})

test('Stop keeps the best tour so far', async ({ page }) => {
  const endless = { id: 'tour', op: 'Tour', params: { rounds: 2000 }, inputs: { table: 'data' } }
  await page.goto(linkTo([sampleCell('iris'), endless]))
  const tour = cell(page, 'tour')
  await expect(tour.locator('.tour-best')).toBeVisible()
  await button(tour, 'Stop').click()
  await expect(button(tour, 'Stop')).toBeHidden()
  await expect(tour.locator('figcaption')).toContainText('A tour of 150 stops')
})

test('places are offered a tour on the globe, and the next step starts from them and not from the tour', async ({
  page,
}) => {
  const csv = 'город,lat,lon\n東京,35.7,139.7\nΑθήνα,38,23.7\nKöln,50.9,7\nLima,-12,-77\nМосква,55.8,37.6'
  await page.goto(linkTo([{ id: 'data', op: 'Inline', params: { csv }, view: { folded: true } }]))
  await button(page, 'Find the shortest tour').click()
  const last = page.locator('[data-cell]').last()
  await expect(last.locator('figcaption')).toContainText(/5 stops, [\d,]+ km/)
  await expect(last.getByRole('img', { name: /^length/ })).not.toContainText(/\.\d{4}/)
  await button(page, 'Any step').click()
  await page.getByRole('button', { name: /^k-d tree/ }).click()
  await expect(last.locator('figcaption')).toContainText('nearest')
  await expect(last.getByLabel('Input table')).toHaveValue('data')
})
