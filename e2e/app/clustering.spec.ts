import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, seriousViolations, test } from './support.ts'

// Squares of side 1 with corners at x = 0, 4 and 20, and one row far from them all.
const SQUARES = [0, 4, 20].flatMap((x) => [`${x},0`, `${x + 1},0`, `${x},1`, `${x + 1},1`])
const csv = ['x,y', ...SQUARES, '50,1'].join('\n')
const data = { id: 'data', op: 'Inline', params: { csv }, view: { folded: true } }
const modelCell = (id, op, params) => ({ id, op, params, inputs: { table: 'data' } })

async function dragTo(page, slider, share) {
  await slider.scrollIntoViewIfNeeded()
  const [box, pill] = [await slider.boundingBox(), await slider.locator('.level-pill').boundingBox()]
  await page.mouse.move(pill.x + 10, pill.y + 10)
  await page.mouse.down()
  await page.mouse.move(pill.x + 10, box.y + share * box.height, { steps: 4 })
}

test('the radius and the cut are set on their charts', async ({ page }) => {
  const cells = [
    modelCell('dense', 'DBSCAN', { eps: 0.5, minSamples: 3 }),
    modelCell('tree', 'AgglomerativeClustering', { linkage: 'single' }),
  ]
  await page.goto(linkTo([data, ...cells]))
  await allDone(page)
  const [dense, tree] = [cell(page, 'dense'), cell(page, 'tree')]
  await expect(dense).toContainText('0 clusters and 13 rows of noise.')
  await dense.getByRole('button', { name: /^Widen the radius to 1/ }).click()
  await expect(dense).toContainText('3 clusters and 1 row of noise.')
  await expect(dense.locator('.row-kinds')).toHaveText('12 core0 border1 noise')
  await dragTo(page, dense.getByRole('slider', { name: 'Radius on the curve' }), 0)
  await expect(dense).toContainText('2 clusters and 1 row of noise.')
  await page.mouse.up()

  const cut = tree.getByRole('slider', { name: 'Cut', exact: true })
  const setting = tree.getByRole('textbox', { name: 'Clusters', exact: true })
  await dragTo(page, cut, 0.75)
  await expect(tree.getByRole('checkbox')).toHaveCount(3)
  await expect(setting).toHaveValue('2')
  await page.mouse.up()
  await expect(setting).toHaveValue('3')
  await cut.press('ArrowDown')
  await expect(tree.locator('figure')).toHaveAttribute(
    'aria-label',
    /4 clusters.*4 rows, 1 row, 4 rows and 4 rows/,
  )

  const { x, y } = await cut.locator('.level-pill').boundingBox()
  const touch = await page.context().newCDPSession(page)
  const top = (await cut.boundingBox()).y
  for (const share of [0, 0.25, 0.5, 1]) {
    const touchPoints = [{ x: x + 10, y: y + 10 + share * (top - y) }]
    await touch.send('Input.dispatchTouchEvent', {
      type: share === 0 ? 'touchStart' : 'touchMove',
      touchPoints,
    })
  }
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] })
  await expect(setting).toHaveValue('1')
  expect(await seriousViolations(page)).toEqual([])
})

test('outliers are listed, outlined and selected, and HDBSCAN colours the branches that it keeps', async ({
  page,
}) => {
  const cells = [
    modelCell('odd', 'LocalOutlierFactor', { nNeighbors: 3 }),
    modelCell('dense', 'HDBSCAN', { minClusterSize: 3 }),
  ]
  await page.goto(linkTo([data, ...cells]))
  await allDone(page)
  const [odd, dense] = [cell(page, 'odd'), cell(page, 'dense')]
  await expect(odd).toContainText('1 outlier among 13 rows')
  await expect(odd.locator('.contours')).toHaveAttribute('d', /L/)
  const first = odd.getByRole('list', { name: 'Strangest rows' }).getByRole('button').first()
  await expect(first).toContainText('Row 13high x')
  await button(odd, 'Select the outliers').click()
  await expect(first).toHaveAttribute('aria-pressed', 'true')
  await expect(dense.locator('.condensed-band title').filter({ hasText: 'Cluster' })).toHaveText([
    /4 rows/,
    /4 rows/,
    /4 rows/,
  ])
  expect(await seriousViolations(page)).toEqual([])
})
