import { expect } from '@playwright/test'
import { CORS, pageWith, test } from './static-host.ts'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, type } from './support.ts'

const on = (op, params = {}) => ({ id: 'it', op, params, inputs: { table: 'data' } })

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: 'reduce' }))

test('keys are inserted, found, removed and traversed in both trees', async ({ page }) => {
  const data = { id: 'data', op: 'Inline', params: { csv: 'n\n1\n2\n3\n4\n5\n6' }, view: { folded: true } }
  await page.goto(linkTo([data, on('BinarySearchTree', { column: 'n' })]))
  await allDone(page)
  const trees = cell(page, 'it')
  const [plain, balanced] = ['Plain', 'Balanced (AVL)'].map((name) => trees.getByRole('group', { name }))
  await expect(button(trees, 'Insert')).toBeDisabled()
  await trees.getByLabel('Key', { exact: true }).fill('7')
  await button(trees, 'Insert').click()
  await expect(plain).toContainText('7 is added, after 6 comparisons')
  await expect(balanced.getByRole('img')).toHaveAccessibleName(/4, 2, 1, 3, 6, 5, 7$/)
  await button(trees, 'Step').click()
  await expect(balanced).toContainText('7 > 4: go right')
  await expect(plain.locator('[data-state=focus] text')).toHaveText('1')
  await balanced.locator('.key-node', { hasText: '4' }).click()
  await button(trees, 'Remove').click()
  await expect(balanced.getByRole('img')).toHaveAccessibleName(/5, 2, 1, 3, 6, 7$/)
  await button(trees, 'Find').click()
  await expect(balanced).toContainText('4 is not there, after 3 comparisons')
  await button(trees, 'Post-order').click()
  await expect(balanced).toContainText('1, 3, 2, 7, 6, 5')
  await trees.getByLabel('Show').selectOption('building')
  await expect(plain).toContainText('Built with 15 comparisons')
  expect(await seriousViolations(page)).toEqual([])
})

test('a query is dragged over each spatial tree, which shows what it prunes', async ({ page }) => {
  await page.goto(linkTo([sampleCell('penguins'), on('SpatialTree')]))
  await allDone(page)
  const tree = cell(page, 'it')
  const [caption, diagram] = [tree.locator('figcaption'), tree.getByRole('img', { name: /^A tree of/ })]
  await tree.getByLabel('Timeline').press('Home')
  await expect(diagram).toHaveAccessibleName('A tree of 63 boxes: 0 opened, 0 measured, 0 pruned')
  await button(tree, 'Step').click()
  await expect(caption).toContainText('halved at the median')

  await tree.locator('.query-mark').hover()
  const { x, y } = await tree.locator('.query-mark').boundingBox()
  await page.mouse.down()
  await page.mouse.move(x - 100, y - 20, { steps: 3 })
  await page.mouse.up()
  await expect(tree.getByRole('textbox', { name: 'Search from' })).toHaveValue(/^3\d[.\d]*, 1\d[.\d]*$/)
  await expect(caption).toContainText(/5 nearest rows by measuring \d\d of 342\. \d+ boxes pruned/)

  await tree.getByLabel('Tree', { exact: true }).selectOption('Quadtree')
  await tree.getByLabel('Find', { exact: true }).selectOption('All within a radius')
  await type(tree, 'Search from', '500, 500')
  await expect(caption).toContainText('Found 0 rows within 2.75 by measuring 0 of 342')
  await expect(diagram).toHaveAccessibleName(/0 opened, 0 measured, 1 pruned$/)
  expect(await seriousViolations(page)).toEqual([])
})

test('a tree can be worked in a widget', async ({ page, host }) => {
  const { app } = await host({ folder: 'dist/app', headers: CORS })
  const cells = [sampleCell('iris'), on('BinarySearchTree', { count: 0 })]
  const body = `<script type="module" src="${app}embed.js"></script>
    <coppice-notebook src="tree.json" cells="it"></coppice-notebook>`
  const files = { '/index.html': pageWith(body), '/tree.json': JSON.stringify({ version: 1, cells }) }
  await page.goto((await host({ files })).origin)
  await page.getByLabel('Key', { exact: true }).fill('5')
  await button(page, 'Insert').click()
  await expect(page.locator('.key-node text')).toHaveText(['5', '5'])
  await expect(page.locator('.key-trees')).toHaveCSS('display', 'grid')
})
