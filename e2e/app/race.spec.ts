import { expect } from '@playwright/test'
import { CORS, pageWith, test as hostedTest } from './static-host.ts'
import { allDone, button, cell, downloaded, drop, linkTo, seriousViolations, test, type } from './support.ts'

const raceCell = (params) => [{ id: 'race', op: 'OptimiserRace', params }]
const rowOf = (scope, name) => scope.getByRole('row', { name: new RegExp(`^${name}`) })
const pathOf = (scope, method) => scope.locator(`.race-map [data-method=${method}] .runner-path`)

test('a race plays, scrubs, restarts where the map is clicked, and downloads', async ({ page }) => {
  await page.goto(linkTo(raceCell({})))
  const card = cell(page, 'race')
  await button(card, 'Pause').click()
  const timeline = card.getByRole('slider', { name: 'Timeline' })
  await timeline.fill('3')
  await expect(pathOf(card, 'newton')).toHaveAttribute('d', /^M[^L]+(L[^L]+){3}$/)
  await expect(rowOf(card, 'Newton')).not.toContainText('arrived')
  await timeline.press('End')
  await expect(rowOf(card, 'Newton')).toContainText('arrived')
  await expect(rowOf(card, 'Gradient descent')).toContainText('out of steps')
  await rowOf(card, 'Adam').hover()
  await expect(card.locator('.race-map .runner:not(.is-dimmed)')).toHaveAttribute('data-method', 'adam')
  expect(await seriousViolations(page)).toEqual([])

  const map = card.getByRole('button', { name: /^Start: / })
  await map.click()
  await expect(map).toHaveAccessibleName(/^Start: -?0(\.0\d*)?, (1|1\.0\d*|0\.99\d*)\. /)
  await map.press('ArrowRight')
  await expect(map).toHaveAccessibleName(/^Start: 0\.(1|09)/)
  expect((await downloaded(page, 'race', 'Download standings as CSV'))[1]).toMatch(/^method,outcome,steps/)
  expect((await downloaded(page, 'race', 'Download as SVG'))[1]).toContain('Newton')
})

test('a typed formula races under a constraint, and its faults are named', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await page.goto(linkTo(raceCell({ landscape: 'formula', maxIter: 200 })))
  await allDone(page)
  const card = cell(page, 'race')
  await card.getByRole('checkbox', { name: 'Momentum' }).uncheck()
  await expect(card.locator('.race-standings tbody tr')).toHaveCount(5)
  await type(card, 'Formula', 'x^2 + z')
  await expect(card).toContainText('There is no variable "z"')
  await type(card, 'Formula', 'x^2 + y^2')
  await type(card, 'Constraints', 'x + y >= 2')
  await expect(card).toContainText('sit out, as they take no constraints')
  await button(card, 'Race those that suit').click()
  await expect(rowOf(card, 'Projected gradient')).toContainText('arrived')
  await expect(card.locator('figcaption')).toContainText('the lowest value found, 2,')
  await expect(card.locator('.race-forbidden')).toBeVisible()
})

test('a race added to a table is for its best line, and can be turned to a function', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await page.goto('/')
  await drop(page, 'sales.csv', Buffer.from('год,売上\n2001,2\n2002,4\n2003,5\n2004,4\n2005,5\n'))
  await expect(page.getByText('Which column would you like')).toBeVisible()
  await button(page, 'Any step').click()
  await page.getByRole('button', { name: /^Optimiser race/ }).click()
  const card = page.locator('[data-cell]').last()
  await expect(card.locator('figcaption')).toContainText('least for "売上" = 0.6 × "год" − 1198')
  await expect(card.locator('.race-map')).toContainText('intercept')
  await expect(card.getByLabel('Function', { exact: true })).toHaveCount(0)
  await button(card, 'Standardise the columns').click()
  await expect(rowOf(card, 'Gradient descent')).toContainText('arrived')
  await card.getByLabel('Input table').selectOption('a function')
  await expect(card.locator('figcaption')).toContainText('first to the minimum, 0,')
  await expect(card.getByLabel('Line from', { exact: true })).toHaveCount(0)
})

for (const width of [1440, 900, 375]) {
  test(`the picture has its height before it arrives, at ${width} px`, async ({ page }) => {
    await page.setViewportSize({ width, height: 1200 })
    let deliver = () => {}
    const measured = new Promise<void>((resolve) => (deliver = resolve))
    await page.route(/race-view/, (route) => measured.then(() => route.continue()))
    await page.goto(linkTo(raceCell({})))
    const figure = cell(page, 'race').locator('figure')
    const { height } = (await figure.boundingBox())!
    deliver()
    await expect(rowOf(page, 'Newton')).toBeVisible()
    expect((await figure.boundingBox())!.height).toBe(height)
  })
}

hostedTest('a race is a widget on another site', async ({ page, host }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  const coppice = await host({ folder: 'dist/app', headers: CORS })
  const body = `<script type="module" src="${coppice.app}embed.js"></script><coppice-notebook src="race.json"></coppice-notebook>`
  const notebook = JSON.stringify({ version: 1, cells: raceCell({ landscape: 'bowl' }) })
  const site = await host({ files: { '/index.html': pageWith(body), '/race.json': notebook } })
  await page.goto(site.origin)
  await expect(page.locator('figcaption')).toContainText('Newton is first to the minimum, 0, in 1 step')
  await expect(pathOf(page, 'newton')).toHaveCSS('fill', 'none')
  await button(page, 'All').click()
  await expect(page.locator('.race-standings tbody tr')).toHaveCount(17)
})
