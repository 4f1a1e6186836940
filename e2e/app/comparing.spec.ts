import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  downloaded,
  expectStatus,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
} from './support.ts'

const split = { id: 'split', op: 'Split', inputs: { table: 'data' }, view: { folded: true } }

test('a leaderboard waits for a click, fills in live on several workers, and keeps its rows when stopped', async ({
  page,
}) => {
  const endless = {
    algorithm: 'RandomForestClassifier',
    params: { nEstimators: 10_000 },
    label: 'Huge forest',
  }
  const params = { models: ['tree', 'neighbours', endless], folds: 10 }
  const workers = []
  page.on('worker', (worker) => workers.push(worker))
  await page.goto(
    linkTo([sampleCell('digits'), { id: 'board', op: 'CompareModels', inputs: { table: 'data' }, params }]),
  )
  const board = cell(page, 'board')
  await button(board, 'Run it').click()
  await expect(board.locator('[data-standing=done] th')).toHaveText(
    [/^Nearest neighbours/, /^Decision tree/],
    { timeout: 90_000 },
  )
  await expectStatus(board, 'running')
  await expect(board.getByRole('row', { name: /Nearest neighbours/ })).toContainText(
    /9\d\.\d% ± \d\.\d\s*[\d.]+ m?s/,
  )
  await expect(board.getByRole('row', { name: /Guessing/ })).toContainText(/10\.\d%/)
  const cores = await page.evaluate(() => navigator.hardwareConcurrency)
  // Only a worker that scores folds loads a learner.
  const hasLearner = () =>
    performance
      .getEntriesByType('resource')
      .some(({ name }) => /\/(forest|k-neighbours|decision-tree)-/.test(name))
  const engines = () =>
    Promise.all(workers.filter((one) => one.url().startsWith('http')).map((one) => one.evaluate(hasLearner)))
  await expect
    .poll(async () => (await engines()).filter(Boolean).length, { timeout: 60_000 })
    .toBe(Math.min(cores, 8))
  await button(board, 'Stop').click()
  await expect(board).toContainText('Stopped')
  await expect(board.locator('[data-standing=done]')).toHaveCount(2)
  const [, csv] = await downloaded(page, 'board', 'Download leaderboard as CSV')
  expect(csv).toMatch(
    /model,algorithm,params,accuracy,std,.*\s+"Nearest neighbours",KNeighborsClassifier,.*,0\.9/,
  )

  await board.getByRole('checkbox', { name: 'Huge forest' }).click()
  await allDone(page)
  await expect(board).toContainText('The best is Nearest neighbours')
  expect(await seriousViolations(page)).toEqual([])
})

test('Find me a model adds its winner once, tested on the rows set aside', async ({ page }) => {
  await page.goto(linkTo([sampleCell('iris'), split]))
  await allDone(page)
  await button(page, 'Compare').click()
  await page.getByRole('menuitem', { name: 'Find me a model' }).click()
  await expect(cell(page, 'evaluate')).toContainText('rows it has not seen', { timeout: 90_000 })
  const [winner] = (await page.locator('[data-best=true] th').textContent()).split(',')
  await expect(page.locator('[data-cell] h2').nth(3)).toHaveText(winner)
  await page.keyboard.press('Control+z')
  await allDone(page)
  await expect(page.locator('[data-cell]')).toHaveCount(3)
})
