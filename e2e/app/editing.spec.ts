import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  chooseAction,
  drop,
  expectStatus,
  linkTo,
  sampleCell,
  test,
  type,
} from './support.ts'

const cells = [
  sampleCell('penguins'),
  { id: 'split', op: 'Split', inputs: { table: 'data' } },
  { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'split.train' }, params: { maxDepth: 2 } },
  { id: 'score', op: 'Evaluate', inputs: { model: 'tree', table: 'split.test' } },
]
const order = (page) => page.locator('[data-cell]').evaluateAll((all) => all.map((card) => card.dataset.cell))

test.use({ reducedMotion: 'reduce' })
test.beforeEach(async ({ page }) => {
  await page.goto(linkTo(cells))
  await allDone(page)
})

test('a slider refits as it moves, and undo and redo follow', async ({ page }) => {
  const tree = cell(page, 'tree')
  await tree.getByRole('slider', { name: 'Maximum depth' }).press('ArrowLeft')
  await expect(tree).toContainText('2 leaves, depth 1')
  await page.keyboard.press('Control+z')
  await expect(tree).toContainText('4 leaves, depth 2')
  await button(page, 'Redo').click()
  await expect(tree).toContainText('2 leaves, depth 1')
})

test('cells can be added, rewired, moved, folded and deleted, and it can all be undone', async ({ page }) => {
  await button(page, 'Any step').click()
  await page.getByRole('searchbox').fill('note')
  await page.keyboard.press('Enter')
  await cell(page, 'note').getByRole('textbox').fill('**Bold** <img src=x onerror=alert(1)>')
  await button(cell(page, 'note'), 'Done').click()
  await expect(cell(page, 'note').locator('.prose')).toHaveText('Bold <img src=x onerror=alert(1)>')

  await cell(page, 'score').getByLabel('Input table').selectOption('split.train')
  await expect(cell(page, 'score')).toContainText('trained on 258 of these rows')
  await chooseAction(page, 'note', 'Move up')
  await button(cell(page, 'tree'), 'Hide').click()
  await expect(cell(page, 'tree').locator('figure')).toHaveCount(0)
  await chooseAction(page, 'split', 'Delete')
  await expect(cell(page, 'score')).toContainText('right on 344 rows')
  expect(await order(page)).toEqual(['data', 'tree', 'note', 'score'])

  while (await button(page, 'Undo').isEnabled()) await button(page, 'Undo').click()
  expect(await order(page)).toEqual(['data', 'split', 'tree', 'score'])
  await expect(cell(page, 'score')).toContainText('right on 86 rows it has not seen')
})

test('a number as the target turns the classifier into a regressor', async ({ page }) => {
  await cell(page, 'tree').getByLabel('Split by').selectOption('entropy')
  await cell(page, 'tree').getByLabel('Target', { exact: true }).selectOption('body_mass_g')
  await expect(cell(page, 'score')).toContainText(/R² 0\.\d+/)
})

test('a bad parameter is explained in its cell, and the notebook survives', async ({ page }) => {
  await type(cell(page, 'tree'), 'Maximum depth', '-3')
  await expect(cell(page, 'tree').getByRole('alert')).toContainText(/maxDepth must be a whole number.*got -3/)
  await expectStatus(cell(page, 'split'), 'done')
  await expect(cell(page, 'score')).toContainText('Waiting for Decision tree')
  await type(cell(page, 'tree'), 'Maximum depth', 'no limit')
  await allDone(page)
})

test('an unreadable file is explained in its cell, and can be replaced', async ({ page }) => {
  await drop(page, 'photo.csv', Buffer.from(Array.from({ length: 999 }, (_, index) => (index * index) % 251)))
  await expect(cell(page, 'file').getByRole('alert')).toContainText('photo.csv')
  await expectStatus(cell(page, 'score'), 'done')
  await cell(page, 'file').locator('input[type=file]').setInputFiles('public/samples/iris.csv')
  await expect(cell(page, 'file')).toContainText('150 rows')
})

test('a picture downloads as SVG and PNG', async ({ page }) => {
  async function downloaded(action) {
    const [download] = await Promise.all([page.waitForEvent('download'), chooseAction(page, 'tree', action)])
    return readFileSync(await download.path())
  }
  await expect(cell(page, 'tree').locator('.node')).toHaveCount(7)
  const svg = await downloaded('Download as SVG')
  expect(String(svg)).toMatch(/^<svg .*Chinstrap.*flipper_length_mm.*<image/s)
  const png = await downloaded('Download as PNG')
  expect(png.subarray(1, 4).toString()).toBe('PNG')
  expect(png.length).toBeGreaterThan(30_000)

  // Without the page's font, the caption's sentences still keep apart.
  await page.goto(`data:image/svg+xml;base64,${svg.toString('base64')}`)
  const boxes = await page
    .locator(':root > text')
    .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().toJSON()))
  const neighbours = boxes.slice(1).map((box, index) => [boxes[index], box])
  const onOneLine = neighbours.filter(([before, after]) => Math.abs(before.top - after.top) < 3)
  expect(onOneLine.length).toBeGreaterThan(0)
  for (const [before, after] of onOneLine) expect(before.right).toBeLessThan(after.left + 1)
})

test('nothing spills over the side of a phone', async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 800 })
  await expect.poll(() => page.evaluate('document.documentElement.scrollWidth')).toBe(375)
})
