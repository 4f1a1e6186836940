import { test as quietTest, expect } from '@playwright/test'
import { samples } from '../../src/notebook/samples.ts'
import { fileServer } from '../../tests/support/file-server.ts'
import { allDone, button, cell, expectStatus, linkTo, seriousViolations, test, type } from './support.ts'

const CELLS = 'size\tkind\r\n1.5\ta\r\n2.5\tb\r\n'

async function paste(page, text) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text)
  await page.keyboard.press('ControlOrMeta+v')
}

test('pasted cells become a File cell, on the first screen and in a notebook, but not in a text field', async ({
  page,
}) => {
  await page.goto('/')
  await expect(button(page, 'Iris')).toBeVisible()
  await paste(page, 'a word')
  await expect(page.getByRole('alert')).toContainText('holds no table')
  await paste(page, CELLS)
  await expect(cell(page, 'data')).toContainText('2 rows · 2 columns')
  await expect(cell(page, 'data')).toContainText('Replace the file')
  await paste(page, `${CELLS}3\tc`)
  await expect(cell(page, 'file')).toContainText('3 rows · 2 columns')

  await page.locator('.notebook-title').focus()
  await paste(page, CELLS)
  await expect(page.locator('.notebook-title')).toHaveValue(/size/)
  await button(cell(page, 'data'), 'Paste a table').click()
  await expect(page.getByLabel('Cells')).toBeFocused()
  expect(await seriousViolations(page)).toEqual([])
  await paste(page, `${CELLS}3\tc\n4\td`)
  await expect(cell(page, 'data')).toContainText('4 rows · 2 columns')
  await expect(page.locator('[data-cell]')).toHaveCount(2)
})

// The browser logs each failed request, so errors in the console are expected here.
quietTest(
  'an address is fetched on commit, anonymously, and its failures are explained',
  async ({ page, context }) => {
    const server = await fileServer()
    try {
      await context.addCookies([{ name: 'visitor', value: '1', url: server.origin }])
      await page.goto('/')
      await button(page, 'From a web address').click()
      await type(page, 'Address', `${server.origin}/data.csv`)
      const data = cell(page, 'data')
      await expect(data).toContainText('3 rows · 2 columns')
      await expect(data.getByRole('heading')).toHaveText('data.csv')
      expect(Object.keys(server.requests[0].headers).join()).not.toMatch(/cookie|referer/)

      const address = data.getByLabel('Address')
      await address.fill(server.origin)
      await address.pressSequentially('/closed.csv', { delay: 20 })
      await address.press('Enter')
      await expect(data.getByRole('alert')).toContainText('CORS')
      expect(server.requests.map(({ path }) => path)).toEqual(['/data.csv', '/closed.csv'])
      await button(data, 'Try again').click()
      await expect.poll(() => server.requests.length).toBe(3)

      for (const [path, message] of [
        ['/404', 'HTTP 404'],
        ['/page', 'a web page'],
        ['/huge.csv', '1 GB'],
      ]) {
        await type(data, 'Address', server.origin + path)
        await expect(data.getByRole('alert')).toContainText(message)
      }
      expect(await seriousViolations(page)).toEqual([])
      await type(data, 'Address', `${server.origin}/endless.csv`)
      await expect(data).toContainText('downloaded')
      await button(data, 'Stop').click()
      await expect.poll(() => server.requests.at(-1).isClosed).toBe(true)
    } finally {
      server.close()
    }
  },
)

test('every sample is on the first screen, and only the one that is opened is fetched', async ({
  page,
  context,
}) => {
  const fetched = []
  context.on('request', (request) => {
    // The service worker stores the small samples for offline use, after the first picture.
    if (!request.serviceWorker()) fetched.push(...(/samples\/(.*)/.exec(request.url())?.slice(1) ?? []))
  })
  await page.goto('/')
  for (const { title } of samples) await expect(button(page, title)).toBeVisible()
  expect(await seriousViolations(page)).toEqual([])
  await button(page, 'Sunspots').click()
  await allDone(page)
  await expect(cell(page, 'data')).toContainText('Credit: NOAA')
  expect(fetched).toEqual(['sunspots.csv'])
})

test('one click on a shape gives a model, which follows the shape from classes to a curve', async ({
  page,
}) => {
  await page.goto('/')
  await button(page, 'Moons').click()
  await expect(cell(page, 'score')).toContainText(/(9\d|100)\.\d%/)
  const data = cell(page, 'data')
  await expect(data.getByRole('slider', { name: 'Classes' })).toHaveCount(0)
  await data.getByLabel('Shape', { exact: true }).selectOption('Spirals')
  await type(data, 'Classes', '4')
  await expect(data.getByRole('img', { name: '300 generated points in 4 classes' })).toBeVisible()
  await data.getByLabel('Shape', { exact: true }).selectOption('Parabola')
  await expect(cell(page, 'score')).toContainText('R² 0.9')
  await allDone(page)
  expect(await seriousViolations(page)).toEqual([])
})

test.describe('drawing', () => {
  const treeCell = { id: 'model', op: 'DecisionTreeClassifier', inputs: { table: 'data' }, target: 'y' }
  const choose = (page, name) => page.getByRole('radio', { name, exact: true }).check()

  test('the model refits during a stroke, which is undone as one however slow', async ({ page }) => {
    await page.goto('/')
    await button(page, 'Draw your own').click()
    await allDone(page)
    await expect(cell(page, 'data')).toContainText('The shading is what “Decision tree” predicts')
    expect(await seriousViolations(page)).toEqual([])
    await choose(page, 'Spray')
    await choose(page, 'C')
    const { x, y } = await page.getByRole('application', { name: 'Drawing sheet' }).boundingBox()
    await page.mouse.move(x + 80, y + 300)
    await page.mouse.down()
    await expect(cell(page, 'model').locator('.legend')).toHaveText('yABC')
    await page.waitForTimeout(1200)
    await page.mouse.move(x + 400, y + 300, { steps: 10 })
    await page.mouse.up()
    await expect(cell(page, 'data')).toContainText(/[4-9]\d rows/)
    await page.keyboard.press('Control+z')
    await expect(cell(page, 'data')).toContainText('12 points: 6 A and 6 B.')
    await expect(button(page, 'Undo')).toBeDisabled()
  })

  test('points are dragged, added, relabelled and erased by keyboard', async ({ page }) => {
    await page.goto(linkTo([{ id: 'data', op: 'Draw', params: { points: 'A80,50 B100,50' } }, treeCell]))
    const press = async (...keys) => {
      for (const key of keys) await page.getByRole('application', { name: 'Drawing sheet' }).press(key)
    }
    await press('Space', 'ArrowLeft', 'ArrowLeft', 'Space')
    await expect(cell(page, 'model')).toContainText('≤ 86')
    await press('ArrowUp', 'Enter')
    await expect(cell(page, 'data')).toContainText('3 points: 2 A and 1 B.')
    await choose(page, 'Relabel')
    await choose(page, 'D')
    await press('Enter')
    await expect(cell(page, 'data')).toContainText('3 points: 1 B and 2 D.')
    await choose(page, 'Erase')
    await press('Enter')
    await expect(cell(page, 'data')).toContainText('1 row ')
    await button(page, 'Clear the sheet').click()
    await expectStatus(cell(page, 'model'), 'error')
    await button(page, 'Start again').click()
    await allDone(page)
  })

  test.describe('on a phone', () => {
    test.use({ viewport: { width: 375, height: 700 }, hasTouch: true })
    test('a finger draws without scrolling the page', async ({ page, context }) => {
      await page.goto(linkTo([{ id: 'data', op: 'Draw', params: { points: '' } }, treeCell]))
      await choose(page, 'Spray')
      const { x, y } = await page.getByRole('application', { name: 'Drawing sheet' }).boundingBox()
      const device = await context.newCDPSession(page)
      const touch = (kind, ...touchPoints) =>
        device.send('Input.dispatchTouchEvent', { type: kind, touchPoints })
      await touch('touchStart', { x: x + 100, y: y + 160 })
      for (const down of [130, 100, 70, 40]) await touch('touchMove', { x: x + 100, y: y + down })
      await touch('touchEnd')
      await expect(cell(page, 'data')).toContainText(/[2-9]\d rows/)
      expect(await page.evaluate(() => [scrollY, document.documentElement.scrollWidth])).toEqual([0, 375])
    })
  })
})
