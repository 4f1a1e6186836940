import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  chooseAction,
  drop,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
} from './support.ts'

const split = { id: 'split', op: 'Split', inputs: { table: 'data' }, view: { folded: true } }
const modelCell = (op, extras = {}) => ({ id: 'model', op, inputs: { table: 'split.train' }, ...extras })
const score = { id: 'score', op: 'Evaluate', inputs: { model: 'model', table: 'split.test' } }
const tab = (scope, name) => scope.getByRole('tab', { name, exact: true })
const field = (scope, name) => scope.getByRole('textbox', { name, exact: true })
const answerIn = (scope) => scope.getByRole('region', { name: 'Try a row' }).getByRole('status')

async function open(page, cells, suffix = '') {
  await page.goto(linkTo(cells) + suffix)
  await allDone(page)
}

test('the wave is drawn with its fitted curve, and its residuals are a click away', async ({ page }) => {
  await page.goto('/')
  await button(page, 'Wave').click()
  await expect(cell(page, 'model').locator('.fitted')).toBeVisible()
  await tab(cell(page, 'score'), 'Residuals').click()
  await expect(cell(page, 'score').getByRole('img', { name: /^The mean residual is/ })).toBeVisible()
  await tab(cell(page, 'score'), 'Scores').click()
  await expect(cell(page, 'score').getByRole('row', { name: /^RMSE/ })).toContainText(/0\.\d+\s*0\.7/)
})

test('a surface names its categories and what is held, and follows the tried row, in a widget', async ({
  page,
}) => {
  const model = modelCell('KNeighborsClassifier', { prepare: { scale: 'standard' } })
  await open(page, [sampleCell('penguins'), split, model], '&embed=model')
  const card = cell(page, 'model')
  await card.getByRole('combobox', { name: 'Up' }).selectOption('island')
  await expect(card.locator('.axes').first()).toContainText('BiscoeDreamTorgersen')
  await expect(card).toContainText('The other 5 columns are held at typical values')

  await button(card, 'Try a row').click()
  const mark = card.locator('.tried-mark')
  const before = await mark.getAttribute('transform')
  for (const [name, value] of Object.entries({
    flipper_length_mm: '225',
    body_mass_g: '5600',
    bill_depth_mm: '14',
  }))
    await field(card, name).fill(value)
  await expect(answerIn(card)).toHaveText(/Predicted species\s+Gentoo/)
  await expect(card.getByRole('list', { name: 'Probabilities' })).toContainText(/Gentoo\s*100\.0%/)
  await expect(mark).not.toHaveAttribute('transform', before)
  await field(card, 'body_mass_g').fill('heavy')
  await expect(card).toContainText('Not a number, so taken as missing')
  await button(card, 'Random real row').click()
  await expect(card).toContainText(/Row \d+, which the model learned from/)
  await button(card, 'Typical row').click()
  await expect(card).toContainText('A typical row')
  await expect(mark).toHaveAttribute('transform', before)
  // A typical row lies among real ones.
  await mark.click()
  await expect(card).toContainText(/Row \d+, which the model learned from/)
  expect(await seriousViolations(page)).toEqual([])
  await button(card, 'Try a row').click()
  await expect(mark).toHaveCount(0)
})

test('a row of many columns is searched, and one of pixels is drawn', async ({ page }) => {
  const view = { tryRow: true }
  await open(page, [
    sampleCell('ames'),
    { id: 'price', op: 'DecisionTreeRegressor', inputs: { table: 'data' }, params: { maxDepth: 4 }, view },
    { ...sampleCell('digits'), id: 'digits' },
    { id: 'digit', op: 'KNeighborsClassifier', inputs: { table: 'digits' }, view },
  ])
  const price = cell(page, 'price')
  await expect(price.locator('.try-field')).toHaveCount(12)
  await expect(answerIn(price)).toContainText(/\d{3},\d{3}/)
  const typical = await answerIn(price).textContent()
  await price.getByRole('searchbox', { name: 'Find a column' }).fill('gr_liv')
  await field(price, 'Gr_Liv_Area').fill('3000')
  await expect(answerIn(price)).not.toHaveText(typical)

  const digit = cell(page, 'digit')
  await expect(answerIn(digit)).toHaveText(/Predicted digit\s+0/)
  await button(digit, 'Clear, to draw your own').click()
  const { x, y, width, height } = await digit
    .getByRole('img', { name: /^The row as a picture/ })
    .boundingBox()
  await page.mouse.move(x + width * 0.52, y + 5)
  await page.mouse.down()
  await page.mouse.move(x + width * 0.52, y + height - 5, { steps: 4 })
  await page.mouse.up()
  await expect(answerIn(digit)).toHaveText(/Predicted digit\s+1/)
})

test('Titanic warns of boat, which a button leaves out, and the threshold moves the matrix', async ({
  page,
}) => {
  await open(page, [
    sampleCell('titanic'),
    split,
    modelCell('DecisionTreeClassifier', { params: { maxDepth: 3 } }),
    score,
  ])
  const card = cell(page, 'score')
  await expect(card.locator('.verdict strong')).toHaveText(/^9\d\.\d%/)
  await button(page, 'Leave out "boat"').click()
  await expect(card.locator('.verdict strong')).toHaveText(/^[78]\d\.\d%/)
  await expect(cell(page, 'model')).not.toContainText('gives away')
  const accuracy = await card.locator('.verdict strong').innerText()

  await tab(card, 'Scores').click()
  await expect(card.getByRole('row', { name: /^Balanced accuracy/ })).toContainText('50.0%')
  expect(await seriousViolations(page)).toEqual([])
  await tab(card, 'Curves').click()
  await expect(card.getByRole('img', { name: /^ROC area 0\.[78]/ })).toBeVisible()
  await tab(card, 'Calibration').click()
  await expect(card.getByRole('img', { name: /percentage points from what happened/ })).toBeVisible()
  await tab(card, 'Threshold').click()
  await expect(card.locator('dd').first()).toHaveText(accuracy)
  await card.getByRole('slider', { name: 'Threshold' }).press('End')
  await expect(card.locator('dd')).toHaveText(['61.9%', '–', '0.0%', '0.000'])
  await expect(
    card.getByRole('img', { name: 'Confusion matrix, with 125 rows off the diagonal' }),
  ).toBeVisible()

  await button(page, 'More models').click()
  await page.getByRole('menuitem', { name: 'Ask the nearest neighbours' }).click()
  await allDone(page)
  await expect(cell(page, 'nearest-neighbours')).not.toContainText('gives away')
})

test('a dropped file goes through the scaler and the model, and its predictions download', async ({
  page,
}) => {
  const scaler = {
    id: 'scaler',
    op: 'StandardScaler',
    inputs: { table: 'split.train' },
    view: { folded: true },
  }
  await open(page, [
    sampleCell('iris'),
    split,
    scaler,
    modelCell('DecisionTreeClassifier', { inputs: { table: 'scaler' } }),
  ])
  await drop(
    page,
    'found.csv',
    'petal_width,petal_length,sepal_length,sepal_width\n0.2,1.4,5.1,3.5\n2.4,6.1,7.2,3.1\n',
  )
  await button(page, 'Predict for found.csv').click()
  await allDone(page)
  await expect(cell(page, 'predict').locator('.message')).toHaveCount(0)
  await expect(button(page, 'Predict for found.csv')).toHaveCount(0)
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    chooseAction(page, 'predict', 'Download as CSV'),
  ])
  const lines = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\n')
  expect(lines.map((line) => line.split(',')[0])).toEqual(['prediction', 'setosa', 'virginica'])
})
