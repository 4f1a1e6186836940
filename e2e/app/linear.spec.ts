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

const tab = (scope, name) => scope.getByRole('tab', { name, exact: true })

async function open(page, sample, op, extras = {}) {
  const model = { id: 'model', op, inputs: { table: 'data' }, prepare: { scale: 'standard' }, ...extras }
  await page.goto(linkTo([sampleCell(sample), model]))
  await allDone(page)
  return cell(page, 'model')
}

test('a stronger lasso drops coefficients, and moves its mark along the path', async ({ page }) => {
  const card = await open(page, 'diabetes', 'Lasso')
  await expect(card).toContainText('7 of 10 features')
  await expect(card.locator('.fitted')).toBeVisible()
  await expect(card.getByRole('img', { name: /Largest first: bmi, s5, bp/ })).toBeVisible()
  await tab(card, 'Path').click()
  await expect(card.locator('.path-line')).toHaveCount(10)
  const before = await card.locator('.chosen-strength').getAttribute('d')
  await type(card, 'Penalty (α)', '30')
  await expect(card).toContainText('2 of 10 features')
  await expect(card.getByRole('img', { name: /with α = 30 marked/ })).toBeVisible()
  await expect(card.locator('.chosen-strength')).not.toHaveAttribute('d', before)
})

test('Bayesian regression has a band and whiskers, and says how sure it is of a tried row', async ({
  page,
}) => {
  const card = await open(page, 'diabetes', 'BayesianRidge')
  await expect(card.locator('.fitted-band')).toBeVisible()
  await expect(card.locator('.whisker')).toHaveCount(10)
  await button(card, 'Try a row').click()
  await expect(card).toContainText(/Give or take 54\.\d \(one standard deviation\)/)
})

test('a Bayesian classifier shows its doubt, for all classes or one', async ({ page }) => {
  const card = await open(page, 'iris', 'BayesianLogisticRegression')
  await expect(card).toContainText('dashed lines')
  await expect(card.locator('.whisker')).toHaveCount(12)
  await card.getByRole('combobox', { name: 'For' }).selectOption('virginica')
  await expect(card.locator('.whisker')).toHaveCount(4)
  await expect(card.getByRole('img', { name: /^Change in score of virginica/ })).toBeVisible()
})

test('pixels are shown as images, and a long list scrolls by keyboard and is cut to its pane in a download', async ({
  page,
}) => {
  const card = await open(page, 'digits', 'LinearDiscriminantAnalysis')
  await expect(card.locator('.templates rect')).toHaveCount(10)
  await tab(card, 'Components').click()
  await expect(card.getByRole('tabpanel')).toContainText('component 2')
  await tab(card, 'Coefficients').click()
  const list = card.getByRole('region', { name: 'Coefficients' })
  await list.press('End')
  await expect(list.getByText(/^Not shown/)).toBeInViewport()
  expect(await seriousViolations(page)).toEqual([])
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    chooseAction(page, 'model', 'Download as SVG'),
  ])
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/viewBox="[^"]+"><svg class="coefficients"/)
})
