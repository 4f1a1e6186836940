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
  type,
} from './support.ts'

const tree = { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'data' }, target: 'species' }

/** The history's label counts every trial, and the table lists only the best. */
async function trialCount(tune) {
  const label = await tune.getByRole('img', { name: /^Accuracy of/ }).getAttribute('aria-label')
  return Number(/of ([\d,]+) trial/.exec(label)[1].replace(',', ''))
}

test("a stranger's long search waits for a click, and is stopped, continued, finished and applied", async ({
  page,
}) => {
  const space = {
    maxDepth: { type: 'integer', low: 2, high: 9 },
    ccpAlpha: { type: 'real', low: 0, high: 0.3 },
  }
  const params = { space, trials: 10_000, folds: 3 }
  await page.goto(
    linkTo([sampleCell('penguins'), tree, { id: 'tune', op: 'Tune', inputs: { model: 'tree' }, params }]),
  )
  const tune = cell(page, 'tune')
  await button(tune, 'Run it').click()
  await expect(tune.getByRole('img', { name: /^What moves the score/ })).toBeVisible({ timeout: 60_000 })
  await button(tune, 'Stop').click()
  await expect(button(tune, 'Continue')).toBeVisible()
  const kept = await trialCount(tune)
  expect(kept).toBeGreaterThanOrEqual(5)
  const [, csv] = await downloaded(page, 'tune', 'Download trials as CSV')
  expect(csv).toMatch(/trial,maxDepth,ccpAlpha,accuracy,status,seconds(\s+\d+,.*,complete,.*){5}/)

  await button(tune, 'Continue').click()
  await expectStatus(tune, 'running')
  await expect.poll(() => trialCount(tune), { timeout: 60_000 }).toBeGreaterThan(kept + 3)
  await button(tune, 'Stop').click()
  await button(tune, 'Finish here').click()
  await allDone(page)
  await expect(tune.locator('.verdict')).toContainText('on 69 rows that the search never saw')

  const finished = await trialCount(tune)
  const best = await tune.locator('tr[data-best=true] td').allTextContents()
  await button(tune, 'Apply the best').click()
  await expect(button(tune, 'The best is applied')).toBeDisabled({ timeout: 60_000 })
  await expect(cell(page, 'tree').getByRole('textbox', { name: /depth/i })).toHaveValue(best[1])
  await button(tune, 'Try 20 more').click()
  await expect.poll(() => trialCount(tune), { timeout: 60_000 }).toBe(finished + 20)
  await allDone(page)
  expect(await seriousViolations(page)).toEqual([])
})

test('a new cell proposes a space, which can be edited', async ({ page }) => {
  await page.goto(linkTo([sampleCell('penguins'), tree]))
  await allDone(page)
  await button(page, 'Compare').click()
  await page.getByRole('menuitem', { name: 'Tune this model' }).click()
  const tune = cell(page, 'tune')
  await button(tune, 'More settings').click()
  await expect(tune.getByRole('textbox', { name: 'Folds' })).toBeVisible()
  await button(tune, 'Remove setting 2').click()
  await type(tune, 'Highest Maximum depth', '0')
  await expect(tune.getByRole('alert')).toContainText('must have low below high')
  await tune.getByRole('combobox', { name: /^Spacing of/ }).selectOption('List')
  await type(tune, 'Values of Maximum depth', '1, 3, null')
  await allDone(page)
  await expect(tune.locator('tbody tr')).toHaveCount(3)
  await expect(tune.locator('tbody')).toContainText('No limit')
})

test('a clusterer is tuned without folds or a choice of score', async ({ page }) => {
  const model = { id: 'model', op: 'KMeans', inputs: { table: 'data' }, view: { folded: true } }
  await page.goto(
    linkTo([
      sampleCell('iris'),
      model,
      { id: 'tune', op: 'Tune', inputs: { model: 'model' }, params: { trials: 2 } },
    ]),
  )
  const settings = cell(page, 'tune').locator('.settings')
  await button(settings, 'More settings').click()
  await expect(button(settings, 'More settings')).toHaveAttribute('aria-expanded', 'true')
  await expect(settings.getByText(/^(Folds|Score|Cut the rows)$/)).toHaveCount(0)
})
