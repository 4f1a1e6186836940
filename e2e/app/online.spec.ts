import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, seriousViolations, test, type } from './support.ts'

test.use({ reducedMotion: 'reduce' })

async function open(page, data, op, params) {
  const model = { id: 'model', op, inputs: { table: 'data' }, prepare: { scale: 'standard' }, params }
  await page.goto(linkTo([{ id: 'data', ...data }, model]))
  await allDone(page)
  return cell(page, 'model')
}

const generated = (shape) => ({ op: 'Generate', params: { shape }, view: { folded: true } })

test('an online model marks each change of a stream, as far as the replay has come', async ({ page }) => {
  const params = { learningRate: 'constant', eta0: 0.05, maxIter: 1, shuffle: false }
  const card = await open(page, { op: 'DriftingStream' }, 'SGDClassifier', params)
  const marks = card.locator('[data-detector=ADWIN] .drift-mark')
  await expect(marks).toHaveCount(2)
  await expect(
    card.getByRole('img', { name: /% wrong at first sight.*ADWIN at row 1,0\d\d and 2,0\d\d/ }),
  ).toBeVisible()
  expect(await seriousViolations(page)).toEqual([])

  const scrubber = card.locator('.transport').getByRole('slider')
  await scrubber.press('Home')
  await expect(card).toContainText('of 15 rows at first sight')
  await expect(marks).toHaveCount(0)
  await scrubber.press('End')
  await type(cell(page, 'data'), 'Changes', '3')
  await expect(marks).toHaveCount(3)

  await cell(page, 'data').getByLabel('Target', { exact: true }).selectOption({ label: 'An amount' })
  await expect(card).toContainText(/Off by [\d.]+ on average over 3,000 rows/)
  await type(card, 'Learning rate', '50')
  await expect(card).toContainText('lower the learning rate (eta0 is 50; try 5)')
  await expect(card).not.toContainText('NaN')
})

test('a Bayesian network shows its draws and its band, and how sure it is of a tried row', async ({
  page,
}) => {
  const card = await open(page, generated('wave'), 'BayesianMLPRegressor', { maxIter: 30 })
  await expect(card.locator('.drawn-network')).toHaveCount(12)
  await expect(card.locator('.fitted-band')).toBeVisible()
  await button(card, 'Try a row').click()
  await expect(card).toContainText(/Give or take 0\.\d+ \(one standard deviation\)/)
})

test('a mixture shows who answers where, and its loss', async ({ page }) => {
  const card = await open(page, generated('moons'), 'MixtureOfExpertsClassifier', { maxIter: 30 })
  await type(card, 'Experts', '3')
  await expect(card.locator('.expert-key .legend-item')).toHaveCount(3)
  await expect(card.getByLabel(/expert that the gate trusts most: expert 1 has \d+%/).first()).toBeVisible()
  expect(await seriousViolations(page)).toEqual([])
  await card.getByRole('tab', { name: 'Who answers' }).press('ArrowRight')
  await expect(card.getByRole('img', { name: /^loss by epoch/ })).toBeVisible()
})

test('an autoencoder draws a map beside what it has yet to rebuild', async ({ page }) => {
  const card = await open(page, generated('swissRoll'), 'Autoencoder', { maxIter: 30 })
  await expect(card).toContainText(/Rebuilds \d\d\.\d% of the variance after 30 epochs/)
  await expect(card.getByRole('img', { name: /^share of the variance lost by epoch/ })).toBeVisible()
})
