import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, test } from './support.ts'

const passengers = { target: 'survived', features: ['pclass', 'sex', 'age', 'fare'] }

async function open(page, sample, model) {
  await page.goto(linkTo([sampleCell(sample), { id: 'model', inputs: { table: 'data' }, ...model }]))
  await allDone(page)
  return cell(page, 'model')
}

const tab = (scope, name) => scope.getByRole('tab', { name, exact: true })

test.use({ reducedMotion: 'reduce', permissions: ['clipboard-read', 'clipboard-write'] })

test('a tree compares its splits, gives its rules, explains a row and is pruned from its path', async ({
  page,
}) => {
  const tree = await open(page, 'titanic', {
    op: 'DecisionTreeClassifier',
    ...passengers,
    params: { maxDepth: 8 },
  })
  await tab(tree, 'Splits').click()
  await expect(tree.locator('.gains li').first()).toContainText(/sex is \w*male.*0\.132/)
  await tree.getByRole('button', { name: /^sex is male: 843 rows/ }).click()
  await expect(tree).toContainText('at this node (843 rows)')
  await tree.getByRole('radio', { name: /^fare/ }).check()
  await expect(tree.getByRole('img', { name: /gain at each threshold of fare/ })).toBeVisible()
  expect(await seriousViolations(page)).toEqual([])

  await tab(tree, 'Pruning').click()
  await tree.getByRole('slider', { name: 'Size of the pruned tree' }).fill('1')
  await button(tree, 'Prune to 2 leaves').click()
  await expect(tree.locator('figcaption')).toContainText(/Selected: sex is male → 0/)
  await button(tree, 'Clear').click()
  await expect(tree).toContainText('2 leaves, depth 1')

  await tab(tree, 'Rules').click()
  await button(tree, 'Copy as text').click()
  await expect(tree.getByText('Copied')).toBeVisible()
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'If sex is male then 0 (843 rows)\nIf sex is female then 1 (466 rows)',
  )

  await tab(tree, 'Tree').click()
  await button(tree, 'Try a row').click()
  await expect(tree).toContainText('The tried row gets 0 for survived because sex is male.')
  await tree.getByRole('region', { name: 'Try a row' }).getByLabel('sex').selectOption('female')
  await expect(tree).toContainText('The tried row gets 1 for survived because sex is female.')
  await expect(tree.locator('.node-button.is-lit')).toHaveAccessibleName(/^sex is female/)
})

test('a tree of 3,000 nodes opens, zooms, pans and folds, by pointer and by keyboard', async ({ page }) => {
  const features = ['Gr_Liv_Area', 'Year_Built', 'Neighborhood']
  const tree = await open(page, 'ames', {
    op: 'DecisionTreeRegressor',
    features,
    params: { maxLeafNodes: 1500 },
  })
  await button(tree, 'Open all').click()
  const leafDots = async () => (await tree.locator('.tree-outline').innerHTML()).split('h0.01').length - 1
  await expect.poll(leafDots).toBe(1500)

  await tree.locator('.tree-backdrop').click()
  const focused = tree.locator('.node-button:focus')
  await expect(focused).toBeInViewport()
  expect(await tree.locator('.node').count()).toBeLessThan(100)
  const current = tree.locator('.node-button[tabindex="0"]')
  const before = await current.boundingBox()
  await page.mouse.down()
  await page.mouse.move(before.x + 200, before.y, { steps: 4 })
  await page.mouse.up()
  expect((await current.boundingBox()).x).toBeGreaterThan(before.x + 100)
  await expect(tree).not.toContainText('Selected:')

  await current.focus()
  for (let level = 0; level < 40; level++) await page.keyboard.press('ArrowUp')
  await expect(focused).toHaveAccessibleName(/^All rows: 2,930 rows, splits on Neighborhood/)
  const { width } = await focused.boundingBox()
  await page.keyboard.press('+')
  await expect.poll(async () => (await focused.boundingBox()).width).toBeGreaterThan(1.5 * width)
  await page.keyboard.press('0')
  await expect.poll(leafDots).toBe(1500)
  await page.keyboard.press('f')
  await expect(focused).toHaveAttribute('aria-expanded', 'false')
  await page.keyboard.press('ArrowDown')
  await expect(tree.locator('.node')).toHaveCount(7)
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await expect(tree).toContainText('Selected: Neighborhood is')
})

test('a forest shows its out-of-bag curve, and how its trees vote on a clicked row', async ({ page }) => {
  const params = { nEstimators: 15, oobScore: true }
  const forest = await open(page, 'penguins', {
    op: 'RandomForestClassifier',
    target: 'species',
    params,
    view: { tree: 2 },
  })
  await expect(forest).toContainText('Tree 3 of 15')
  await expect(forest).toContainText(/Its out-of-bag accuracy is 9\d\.\d%/)
  await expect(forest.getByRole('img', { name: /^out-of-bag accuracy by trees/ })).toBeVisible()
  await forest.locator('.pane-scatter').click()
  await expect(forest).toContainText(
    /This row gets \w+ from this tree because .* the answer of \d+ of 15 trees/,
  )
  await tab(forest, 'Rules').click()
  await forest.getByRole('radio').first().check()
  await expect(forest.getByRole('group', { name: 'Selection' })).toBeVisible()
})

test("on a phone, a booster's trees are browsed beside its surface and its curve", async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 1400 })
  const params = { maxIter: 12, trackValidation: true }
  const model = await open(page, 'titanic', { op: 'HistGradientBoostingClassifier', ...passengers, params })
  await expect(model).toContainText('Tree 12 of 12')
  await expect(model.getByRole('img', { name: /^loss by round: training .*, validation/ })).toBeVisible()
  await model.getByRole('slider', { name: 'Training timeline' }).fill('2')
  await expect(model).toContainText('Tree 3 of 3')
  await model.getByRole('slider', { name: 'Tree', exact: true }).fill('1')
  await button(model, 'Previous tree').click()
  await expect(model).toContainText('Tree 1 of 3')
  await expect(model.getByRole('button', { name: /^All rows: 1,309 rows, splits on sex/ })).toBeVisible()

  await button(model, 'Try a row').click()
  await expect(model).toContainText(/The tried row gets −0\.\d+ from this tree because sex is male/)
  await expect(model.getByRole('img', { name: 'What each tree answers for this row' })).toBeVisible()
  expect(await seriousViolations(page)).toEqual([])
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375)
})

test('choosing a column of weights takes it from the features, and changes the tree', async ({ page }) => {
  const tree = await open(page, 'titanic', {
    op: 'DecisionTreeClassifier',
    ...passengers,
    params: { maxDepth: 2 },
  })
  await button(tree, 'More settings').click()
  await tree.getByLabel('Weigh rows by').selectOption('fare')
  await expect(tree).toContainText('Left out 18 rows in which the weight "fare" is zero or missing.')
  await expect(tree.getByRole('button', { name: /1,291 rows/ }).first()).toBeVisible()
  await expect(button(tree, 'Features')).toContainText('3 of')
  await tree.getByLabel('Weigh rows by').selectOption('All alike')
  await expect(tree.getByRole('button', { name: /1,309 rows/ }).first()).toBeVisible()
})
