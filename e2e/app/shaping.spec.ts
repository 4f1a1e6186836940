import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  expectStatus,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
  type,
} from './support.ts'

const inline = (id, csv) => ({ id, op: 'Inline', params: { csv }, view: { folded: true } })
const choose = (scope, name, label) =>
  scope.getByRole('combobox', { name, exact: true }).selectOption({ label })
const item = (scope, name) => scope.getByRole('group', { name, exact: true })
const expectFinding = (card, text) =>
  expect(card.locator('figure')).toHaveAttribute('aria-label', new RegExp(text))

async function open(page, op, params = {}, source = sampleCell('penguins')) {
  await page.goto(linkTo([source, { id: 'step', op, inputs: { table: 'data' }, params }]))
  await allDone(page)
  return cell(page, 'step')
}

async function add(page, title) {
  await page.getByRole('button', { name: 'Any step' }).click()
  await page.getByRole('searchbox').last().fill(title)
  await page.getByRole('dialog').getByText(title, { exact: true }).click()
  await expect(page.getByRole('region', { name: title, exact: true })).toBeVisible()
  await allDone(page)
  return page.getByRole('region', { name: title, exact: true })
}

test.use({ reducedMotion: 'reduce' })
test.afterEach(async ({ page }) => {
  await allDone(page)
  await expect.poll(() => seriousViolations(page)).toEqual([])
})

test('a filter is built without code, and the next step takes the rows kept', async ({ page }) => {
  const filter = await open(page, 'Filter')
  await button(filter, 'Add condition').click()
  const first = item(filter, 'condition 1')
  await expect(first.getByRole('combobox', { name: 'Column' })).toBeFocused()
  await choose(first, 'Value', 'Adelie')
  await expectFinding(filter, '152 of 344 rows kept')
  await choose(first, 'Test', 'is one of')
  await first.getByRole('checkbox', { name: 'Gentoo' }).check()
  await first.getByRole('checkbox', { name: 'Chinstrap' }).check()
  await expectFinding(filter, '192 of 344')
  await button(filter, 'Add condition').click()
  await choose(item(filter, 'condition 2'), 'Column', 'sex')
  await choose(item(filter, 'condition 2'), 'Test', 'is missing')
  await expectFinding(filter, '^5 of 344')
  await button(filter, 'Remove condition 1').click()
  await expectFinding(filter, '^11 of 344')
  await expectFinding(await add(page, 'Sort'), '^11 rows')
})

test('a formula is put together from the list, and a slip is explained', async ({ page }) => {
  const formula = await open(page, 'Formula')
  const box = formula.getByRole('textbox', { name: 'Formula' })
  await formula.getByRole('button', { name: /^sqrt/ }).click()
  await formula
    .getByRole('button', { name: /^body_mass_g/ })
    .first()
    .click()
  await expect(box).toHaveValue('sqrt(body_mass_g)')
  await button(formula, 'Apply').click()
  await expectFinding(formula, 'Added formula, a number column')
  await type(formula, 'Formula', 'body_mas_g > 4000')
  await expectStatus(formula, 'error')
  await expect(formula.getByRole('alert')).toContainText('Did you mean body_mass_g?')
  await type(formula, 'Formula', 'body_mass_g > 4000')
  await type(formula, 'Column name', 'heavy')
  await expectFinding(formula, 'Added heavy, a category column')
})

test('groups are summarised', async ({ page }) => {
  const groups = await open(page, 'GroupBy')
  await expectFinding(groups, '344 rows in 3 groups by species')
  await choose(item(groups, 'summary 2'), 'Function', 'Maximum')
  await choose(item(groups, 'summary 2'), 'Column', 'body_mass_g')
  await type(groups, 'Name', 'heaviest')
  await expect(groups.locator('figure')).toContainText(/heaviest.*6,?300/s)
})

test('a new join takes two different tables, and keys with different names', async ({ page }) => {
  await page.goto(linkTo([sampleCell('penguins'), inline('islands', 'place,area\nBiscoe,478\nDream,2\n')]))
  await allDone(page)
  const join = await add(page, 'Join')
  await expect(join.getByLabel('Input table')).toHaveValue('data')
  await expect(join.getByLabel('Input other')).toHaveValue('islands')
  await expect(join).toContainText('no column name in common')
  await button(join, 'Add key').click()
  await choose(join, 'In the first table', 'island')
  await expectFinding(join, '292 of 344 rows matched on island')
  await expect(join).toContainText('52 rows of the first table with no match, such as island "Torgersen"')
})

test('a new concatenation takes both parts of a filter', async ({ page }) => {
  await open(page, 'Filter', { expression: 'species == "Adelie"' })
  await expectFinding(await add(page, 'Concatenate'), '152 \\+ 192 = 344 rows')
})

test('columns are renamed and given roles, and rows sorted', async ({ page }) => {
  const select = await open(page, 'SelectColumns')
  await button(select, 'Add change').click()
  await choose(item(select, 'change 1'), 'Column', 'body_mass_g')
  await type(select, 'New name', 'mass')
  await choose(select, 'Role', 'Target')
  await expectFinding(select, '1 renamed · target mass')
  const sort = await add(page, 'Sort')
  await button(sort, 'Add column').click()
  await choose(item(sort, 'column 1'), 'Column', 'mass')
  await choose(sort, 'Direction', 'Descending')
  await expectFinding(sort, 'sorted by mass \\(descending\\)')
})

test('bins show only the settings that matter, and dates come apart', async ({ page }) => {
  const bin = await open(
    page,
    'Bin',
    {},
    inline('data', 'age,seen\n7,2024-03-31\n40,2023-01-02\n71,2022-07-09\n'),
  )
  await choose(bin, 'Cut by', 'Given edges')
  await expect(bin.getByRole('slider', { name: 'Bins' })).toHaveCount(0)
  await type(bin, 'Edges', '18, 65')
  await type(bin, 'Labels', 'child, adult, senior')
  await expect(bin.locator('figure')).toContainText(/child.*adult.*senior/s)
  const parts = await add(page, 'Date parts')
  await parts.getByRole('checkbox', { name: 'Quarter' }).check()
  await expectFinding(parts, 'year, quarter, month, day and weekday of seen')
})

test('a malformed list in a link is an error that the editor can mend', async ({ page }) => {
  const params = { conditions: [null, { column: {}, operator: [], value: { a: 1 } }] }
  await page.goto(
    linkTo([sampleCell('penguins'), { id: 'step', op: 'Filter', inputs: { table: 'data' }, params }]),
  )
  await expectStatus(cell(page, 'step'), 'error')
  await button(page, 'Remove condition 2').click()
  await button(page, 'Remove condition 1').click()
  await expectFinding(cell(page, 'step'), '344 of 344')
})
