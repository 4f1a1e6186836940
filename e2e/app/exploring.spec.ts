import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, test } from './support.ts'

const inputs = { table: 'data' }
// Rows 1 to 25 on a grid, line by line from the bottom. Those in the two left columns are of kind a.
const grid = Array.from(
  { length: 25 },
  (_, row) => `${row % 5},${Math.floor(row / 5)},${(row * 7) % 5},${row % 5 < 2 ? 'a' : 'b'}`,
)
const data = { id: 'data', op: 'Inline', params: { csv: ['x,y,z,kind', ...grid].join('\n') }, target: 'kind' }
const plot = { id: 'plot', op: 'Scatter', inputs, params: { x: 'x', y: 'y', colour: 'kind' } }

const selection = (page) => page.getByRole('group', { name: 'Selection' })
const expectSelected = (page, count) =>
  expect(selection(page).getByRole('status')).toContainText(new RegExp(`^${count} of \\d+ rows selected`))

/** Gives the place on the page of a point of the grid, as it lies before any zoom. */
async function open(page, cells, id = 'plot') {
  await page.goto(linkTo(cells))
  await allDone(page)
  await cell(page, id).locator('.pane-scatter').hover()
  const keys = cell(page, id).getByRole('application')
  const box = await keys.boundingBox()
  const share = (value) => (value + 0.16) / 4.32
  return {
    keys,
    at: (x, y): [number, number] => [box.x + box.width * share(x), box.y + box.height * (1 - share(y))],
  }
}

async function drag({ mouse }, [first, ...others]) {
  await mouse.move(...first)
  await mouse.down()
  for (const place of others) await mouse.move(...place)
  await mouse.up()
}

const around = (at, left, bottom, right, top) => [
  at(left, bottom),
  at(right, bottom),
  at(right, top),
  at(left, top),
]

test('a lasso lights its rows everywhere, is described, downloads, and becomes a saved table', async ({
  page,
}) => {
  const { at } = await open(page, [data, plot, { id: 'bars', op: 'BarChart', inputs }])
  await drag(page, around(at, -0.1, -0.1, 1.5, 1.5))
  await expectSelected(page, 4)
  await expect(selection(page).getByRole('listitem').filter({ hasText: 'kind' })).toContainText(
    '100.0%, the rest 28.6%',
  )
  await expect(cell(page, 'bars').locator('.selected-share')).toHaveCount(1)
  await expect(cell(page, 'data').getByRole('row', { selected: true }).getByRole('rowheader')).toHaveText([
    '1',
    '2',
    '6',
    '7',
  ])
  await page.getByLabel('Only selected rows').check()
  await expect(cell(page, 'data').getByRole('rowheader')).toHaveText(['1', '2', '6', '7'])
  expect(await seriousViolations(page)).toEqual([])

  await cell(page, 'plot').locator('.pane-scatter').hover()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download the points as CSV').click(),
  ])
  expect(
    readFileSync(await download.path(), 'utf8')
      .split(/\r?\n/)
      .slice(0, 4),
  ).toEqual(['row,x,y,kind,selected', '1,0,0,a,1', '2,1,0,a,1', '3,2,0,b,0'])

  await button(page, 'Make a table').click()
  await expect(page.getByRole('grid', { name: '4 of 25 rows kept' })).toBeVisible()
  await expect(page).toHaveURL(/#(?!nb=)./)
  await expect(page.getByText('Saved', { exact: true })).toBeVisible()
  await page.reload()
  await expect(page.getByRole('grid', { name: '4 of 25 rows kept' })).toBeVisible()
})

test('the legend filters, and zoom carries the overlays along', async ({ page }) => {
  const near = { id: 'plot', op: 'KNeighborsClassifier', inputs, features: ['x', 'y'], view: { row: 12 } }
  const { at } = await open(page, [{ ...data, view: { folded: true } }, near])
  await page.getByRole('checkbox', { name: 'a', exact: true }).click()
  await drag(page, around(at, -0.1, -0.1, 2.5, 4.1))
  await expectSelected(page, 5)
  await page.mouse.move(...at(3, 3))
  await page.mouse.wheel(0, -240)
  await expect(button(page, 'Zoom out')).toBeEnabled()
  // Doubled about (3, 3) and dragged right, the middle point lies where (2, 1) did.
  await drag(page, [at(1.5, 2.5), at(2.5, 2.5)])
  await page.mouse.move(...at(2, 1.02))
  await expect(page.locator('.tooltip dd').first()).toHaveText('13')
  const ring = await page.locator('.neighbourhood circle').boundingBox()
  const hovered = await page.locator('svg[role=img] > circle.outline').boundingBox()
  expect(ring.x + ring.width / 2).toBeCloseTo(hovered.x + hovered.width / 2, 0)
  expect(ring.y + ring.height / 2).toBeCloseTo(hovered.y + hovered.height / 2, 0)
})

test('the keyboard visits points, finds neighbours, lassos and turns', async ({ page }) => {
  const deep = { ...plot, id: 'deep', params: { ...plot.params, z: 'z' } }
  const { keys } = await open(page, [data, plot, deep])
  const press = async (...names) => {
    for (const name of names) await page.keyboard.press(name)
  }
  await keys.focus()
  await press('PageDown', 'PageDown')
  await expect(page.locator('.tooltip dd').first()).toHaveText('2')
  await press('n')
  await expect(selection(page)).toContainText('row 2 and its 10 nearest in 3 features')
  await expect(cell(page, 'plot').locator('.spokes')).toBeAttached()
  await press('c')
  await expectSelected(page, 10)
  await press(
    'ArrowDown',
    'ArrowLeft',
    'Space',
    'ArrowRight',
    'ArrowRight',
    'Space',
    'ArrowUp',
    'ArrowUp',
    'ArrowUp',
    'ArrowLeft',
    'Enter',
  )
  await expectSelected(page, 1)
  await press('Escape')
  await expect(selection(page)).toHaveCount(0)
  await press('Tab', 'ArrowRight', 'Enter')
  await expectSelected(page, 25)

  const points = () =>
    cell(page, 'deep')
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  await cell(page, 'deep').getByRole('application').focus()
  await press('Shift+ArrowRight')
  await expect(button(cell(page, 'deep'), 'Reset the view')).toBeEnabled()
  const turned = await points()
  await press('Shift+ArrowRight')
  await expect.poll(points).not.toBe(turned)
})

test('a leaf, a cell of the matrix and a row of a table each select their rows', async ({ page }) => {
  const tree = { id: 'tree', op: 'DecisionTreeClassifier', inputs, params: { maxDepth: 1 } }
  await open(
    page,
    [
      { ...sampleCell('iris'), view: {} },
      tree,
      { id: 'score', op: 'Evaluate', inputs: { ...inputs, model: 'tree' } },
    ],
    'tree',
  )
  await cell(page, 'tree').locator('.node-button').nth(1).click()
  await expect(selection(page)).toContainText('50 of 150 rows selected where petal_length ≤ 2.45')
  await expect(cell(page, 'score').locator('.selected-share')).toHaveCount(1)
  const matrix = cell(page, 'score').getByRole('slider')
  for (const key of ['End', 'ArrowLeft', 'Enter']) await matrix.press(key)
  await expect(selection(page)).toContainText(
    /50 of 150 rows selected where \S*virginica was predicted as \S*versicolor/,
  )
  await expect(cell(page, 'tree').locator('.node-button[aria-pressed=true]')).toHaveCount(0)
  await expect(cell(page, 'tree').locator('.branch.is-selected')).toHaveCount(1)
  await expect(cell(page, 'data').getByRole('row', { selected: true })).toHaveCount(0)
  await cell(page, 'data').getByRole('rowheader', { name: '2', exact: true }).click()
  await expectSelected(page, 51)
  for (const name of ['150 rows (51 selected)', '≤ 2.45: 50 rows (1 selected)', '100 rows (50 selected)'])
    await expect(cell(page, 'tree').getByRole('button', { name })).toBeVisible()
})

test.describe('on a phone', () => {
  test.use({ viewport: { width: 375, height: 900 }, hasTouch: true })

  test('a tap shows a row, the lasso tool selects, and a pinch zooms', async ({ page, context }) => {
    const { at } = await open(page, [{ ...data, view: { folded: true } }, plot])
    const device = await context.newCDPSession(page)
    async function touch(...moments) {
      for (const [index, places] of [...moments, []].entries()) {
        const type = index === moments.length ? 'touchEnd' : ((['touchStart'] as const)[index] ?? 'touchMove')
        // Fingers that lift in motion start a fling, and the browser spends the next tap on stopping it.
        if (type === 'touchEnd') await page.waitForTimeout(200)
        await device.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: places.map(([x, y], id) => ({ x, y, id })),
        })
      }
    }
    await page.touchscreen.tap(...at(2, 2))
    await expect(page.locator('.tooltip dd').first()).toHaveText('13')
    await button(page, 'Lasso').tap()
    await touch(...around(at, 0.5, 0.5, 3.5, 2.5).map((place) => [place]))
    await expectSelected(page, 6)
    await touch([at(1.5, 2), at(2.5, 2)], [at(1, 2), at(3, 2)], [at(0.4, 2), at(3.6, 2)])
    await button(page, 'Select the points in view').tap()
    await expectSelected(page, 1)
  })
})
