import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { CORS, pageWith, test } from './static-host.ts'
import {
  allDone,
  button,
  cell,
  chooseAction,
  drop,
  linkTo,
  sampleCell,
  seriousViolations,
} from './support.ts'

const penguins = { ...sampleCell('penguins'), view: {} }
const step = (id, op, params = {}) => ({ id, op, inputs: { table: 'data' }, params })
const heading = (scope, name) => scope.getByRole('columnheader', { name: new RegExp(`^${name}\\b`) })
const cellAt = (scope, row, column) =>
  scope.locator(`[aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`)

test('the table sorts and scrolls by keyboard alone', async ({ page }) => {
  await page.goto(linkTo([penguins]))
  const grid = page.getByRole('grid')
  await expect(heading(grid, 'bill_length_mm')).toContainText(/32.1 to 59.6.*2 missing/)
  for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await grid.press(key)
  await expect(cellAt(grid, 1, 3)).toHaveText('32.1')
  await grid.press('Enter')
  await expect(heading(grid, 'bill_length_mm')).toHaveAttribute('aria-sort', 'descending')
  await expect(cellAt(grid, 1, 3)).toHaveText('59.6')
  await grid.press('Control+End')
  await expect(cellAt(grid, 344, 8)).toBeInViewport()
  await expect(cellAt(grid, 344, 8)).toHaveId(await grid.getAttribute('aria-activedescendant'))
  await expect(cellAt(grid, 344, 3)).toHaveText('missing')
  await heading(grid, 'bill_length_mm').click()
  await expect(cellAt(grid, 1, 3)).toHaveText('39.1')
})

const LARGE = {
  'more rows than a page can be tall': [300_000, 2],
  '20,000 columns': [2, 20_000],
}
for (const [name, [rows, columns]] of Object.entries(LARGE)) {
  test(`the last cell is in reach of a table with ${name}`, async ({ page }) => {
    const line = (text) => Array.from({ length: columns }, (_, column) => text(column + 1)).join()
    const lines = Array.from({ length: rows }, (_, row) => line((column) => (row + 1) * column))
    await page.goto('/')
    await drop(page, 'large.csv', [line((column) => `c${column}`), ...lines].join('\n'))
    const grid = page.getByRole('grid')
    await grid.press('Control+End')
    await expect(cellAt(grid, rows, columns)).toHaveText(String(rows * columns))
    await expect(cellAt(grid, rows, columns)).toBeInViewport({ ratio: 0.9 })
    expect(await grid.getByRole('gridcell').count()).toBeLessThan(100)
  })
}

test("a formula's column comes into view, rounded, with the whole value on hover", async ({ page }) => {
  await page.goto(
    linkTo([
      sampleCell('penguins'),
      step('new', 'Formula', { name: 'share', expression: 'body_mass_g / 7' }),
    ]),
  )
  const first = cellAt(cell(page, 'new'), 1, 9)
  await expect(first).toHaveText('535.7')
  await expect(first).toBeInViewport({ ratio: 0.95 })
  await expect(first).toHaveAttribute('title', String(3750 / 7))
})

test('a dropped file gets a profile, and every chart on offer starts with a finding', async ({ page }) => {
  await page.goto('/')
  await drop(page, 'penguins.csv')
  await button(page, 'species').click()
  await expect(cell(page, 'describe')).toContainText('8 columns · 5 with missing values')
  await expect(cell(page, 'decision-tree').locator('figure')).toBeInViewport({ ratio: 1 })
  await button(cell(page, 'describe'), 'Show').click()
  await expect(cell(page, 'describe').getByRole('row', { name: /^bill_length_mm/ })).toContainText('43.92')
  const findings = {
    Histogram: 'bill_length_mm runs from 32.1 to 59.6',
    'Box plot': 'highest for Chinstrap (49.55)',
    'Bar chart': 'The most common species is Adelie',
    'Scatter plot': '(correlation -0.24)',
    'Scatter matrix': 'body_mass_g rises closely with flipper_length_mm',
    Correlation: '(correlation 0.87)',
  }
  for (const [name, finding] of Object.entries(findings)) {
    await button(page, 'Look at the data').click()
    await page.getByRole('menuitem', { name }).click()
    await expect(
      page.getByRole('region', { name, exact: true }).getByRole('img', { name: finding }),
    ).toBeVisible()
  }
  const bins = cell(page, 'histogram').getByRole('slider', { name: 'Bin', exact: true })
  await bins.press('ArrowRight')
  await expect(bins).toHaveAttribute('aria-valuetext', /^34.6 to 37.1: 35 rows\sAdelie: 35/)
  await allDone(page)
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme })
    expect(await seriousViolations(page)).toEqual([])
  }
  await button(page, 'Find clusters').click()
  await expect(cell(page, 'k-means')).toContainText('penguins.csv')
})

test('each of a cell’s tables downloads as CSV that runs nothing', async ({ page }) => {
  async function saved(id, action) {
    const [download] = await Promise.all([page.waitForEvent('download'), chooseAction(page, id, action)])
    return [download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]
  }
  const csv = '=name,change\n=1+1,-2.5\n@home,3\nplain,-4\nmore,5\n'
  await page.goto(
    linkTo([
      { id: 'data', op: 'Inline', params: { csv }, view: { title: 'odd.csv' } },
      step('split', 'Split'),
    ]),
  )
  await allDone(page)
  expect(await saved('data', 'Download as CSV')).toEqual(['odd.csv', csv.replaceAll(/^[=@]/gm, "'$&")])
  expect(await saved('split', 'Download test as CSV')).toEqual([
    'Split test.csv',
    expect.stringMatching(/^'=name,change\n.+\n$/),
  ])
})

test('one part of a split can be shown as a table', async ({ page }) => {
  await page.goto(linkTo([sampleCell('penguins'), step('split', 'Split')]))
  await allDone(page)
  await chooseAction(page, 'split', 'Show test as a table')
  await expect(page.getByRole('grid')).toHaveAccessibleName(/^86 rows/)
})

test('a widget styles its table and its chart', async ({ page, host }) => {
  const { app } = await host({ folder: 'dist/app', headers: CORS })
  const link = new URL(linkTo([penguins, step('boxes', 'BoxPlot')]).slice(1), app)
  const body = `<script type="module" src="${app}embed.js"></script><coppice-notebook src="${link}"></coppice-notebook>`
  await page.goto((await host({ files: { '/index.html': pageWith(body) } })).origin)
  await expect(cellAt(page, 1, 1)).toHaveCSS('position', 'absolute')
  await expect(page.locator('.box rect')).toHaveCSS('fill-opacity', '0.25')
  await heading(page, 'body_mass_g').click()
  await expect(cellAt(page, 1, 6)).toHaveText('2700')
})
