import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { penguinCells } from '../../tests/support/penguin-cells.ts'
import {
  allDone,
  button,
  cell,
  drop,
  expectStatus,
  linkTo,
  seriousViolations,
  test,
  type,
} from './support.ts'

const saved = (page) => expect(page.getByText('Saved', { exact: true })).toBeVisible()
const titles = (page) => page.locator('.saved-list a')
const field = (page, name) => page.getByRole('textbox', { name, exact: true })

const countIn = (page, store) =>
  page.evaluate(
    (name) =>
      new Promise((resolve) => {
        indexedDB.open('coppice').onsuccess = ({ target: { result } }) => {
          result.transaction(name).objectStore(name).count().onsuccess = ({ target }) =>
            resolve(target.result)
        }
      }),
    store,
  )

test('a notebook and its file survive a reload, and a tab closed in the middle of training', async ({
  page,
  context,
}) => {
  await page.goto('/')
  await drop(page, 'digits.csv')
  await allDone(page)
  await saved(page)
  await page.reload()
  await expect(cell(page, 'data')).toContainText('1,797 rows')
  await button(page, 'Any step').click()
  await page.getByRole('searchbox').fill('t-SNE')
  await page.keyboard.press('Enter')
  await expectStatus(page.locator('[data-cell]').last(), 'running')
  await page.close()

  const next = await context.newPage()
  await next.goto('/')
  await titles(next).click()
  await allDone(next)
  await expect(next.getByRole('heading', { name: 't-SNE' })).toBeVisible()
  await next.goBack()
  await expect(titles(next)).toHaveText(['digits.csv'])
})

test('the list renames, duplicates, deletes and undoes, and erases a file with its last notebook', async ({
  page,
}) => {
  await page.goto('/')
  await drop(page, 'iris.csv')
  await saved(page)
  await button(page, 'Coppice').click()
  await button(page, 'Rename iris.csv').click()
  await type(page, 'New title', 'Flowers')
  await button(page, 'Duplicate Flowers').click()
  await expect(titles(page)).toHaveText(['Flowers (copy)', 'Flowers'])
  expect(await seriousViolations(page)).toEqual([])
  await button(page, 'Back to your notebook').click()
  await expect(field(page, 'Title')).toHaveValue('Flowers')

  await button(page, 'Coppice').click()
  await button(page, 'Delete Flowers').click()
  await expect(titles(page)).toHaveText(['Flowers (copy)'])
  await button(page, 'Undo').click()
  await expect(titles(page)).toHaveCount(2)
  for (const [title, filesLeft] of [
    ['Flowers', 1],
    ['Flowers (copy)', 0],
  ]) {
    await button(page, `Delete ${title}`).click()
    await button(page, 'Dismiss').click()
    await expect.poll(() => countIn(page, 'notebooks')).toBe(filesLeft)
    expect(await countIn(page, 'files')).toBe(filesLeft)
  }
})

async function twoTabs(page, context, prepare = () => {}) {
  await page.goto(linkTo(penguinCells))
  await type(page, 'Title', 'Shared')
  await expect(page).toHaveURL(/#notebook=/)
  const other = await context.newPage()
  await other.addInitScript(prepare)
  await other.goto(page.url())
  await allDone(other)
  return other
}

test("two tabs follow each other's edits", async ({ page, context }) => {
  const other = await twoTabs(page, context)
  await type(page, 'Maximum depth', '5')
  await expect(field(other, 'Maximum depth')).toHaveValue('5')
  await type(other, 'Title', 'Both')
  await expect(field(page, 'Title')).toHaveValue('Both')
  await page.reload()
  await expect(field(page, 'Maximum depth')).toHaveValue('5')
  expect(await countIn(page, 'notebooks')).toBe(1)
})

test('when two tabs edit before hearing of each other, both versions are kept', async ({ page, context }) => {
  const other = await twoTabs(page, context, () => (BroadcastChannel.prototype.addEventListener = () => {}))
  await type(page, 'Maximum depth', '5')
  await saved(page)
  await type(other, 'Maximum depth', '1')
  await expect(other.getByText('Both are kept')).toBeVisible()
  await saved(other)
  for (const [title, depth] of [
    ['Shared', '5'],
    ['Shared (copy)', '1'],
  ]) {
    await page.goto('/')
    await page.getByRole('link', { name: title, exact: true }).click()
    await expect(field(page, 'Maximum depth')).toHaveValue(depth)
  }
})

async function expectRescue(page, reason) {
  await drop(page, 'ames.csv')
  await expect(page.getByRole('alert')).toContainText(reason)
  await expect(page.getByText('Not saved', { exact: true })).toBeVisible()
  await expectStatus(cell(page, 'data'), 'done')
  const [rescued] = await Promise.all([
    page.waitForEvent('download'),
    button(page.getByRole('alert'), 'Download').click(),
  ])
  const { cells, files } = JSON.parse(readFileSync(await rescued.path(), 'utf8'))
  expect(Object.keys(files)).toEqual([cells[0].params.sha256])
}

test('a full store is reported, with a download that holds the data', async ({ page, context, baseURL }) => {
  const tools = await context.newCDPSession(page)
  await tools.send('Storage.overrideQuotaForOrigin', { origin: baseURL, quotaSize: 200_000 })
  await page.goto('/')
  await expectRescue(page, 'storage is full')
})

test('an unavailable store is reported, and the app works without it', async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Access is denied.', 'SecurityError')
    }
  })
  await page.goto('/')
  await expectRescue(page, 'storage is unavailable')
})

test('the database of format 1 opens whole', async ({ page }) => {
  await page.route('/blank', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel=icon href=data:,>' }),
  )
  await page.goto('/blank')
  await page.evaluate(
    ({ version, notebooks, files }) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('coppice', version)
        opening.onupgradeneeded = () => {
          const stores = [
            opening.result.createObjectStore('notebooks', { keyPath: 'id' }),
            opening.result.createObjectStore('files'),
          ]
          for (const record of notebooks) stores[0].put(record)
          for (const [sha256, text] of Object.entries(files)) stores[1].put(new Blob([text]), sha256)
        }
        opening.onsuccess = () => resolve(opening.result.close())
      }),
    JSON.parse(readFileSync('tests/fixtures/stored/database-1.json', 'utf8')),
  )
  await page.goto('/')
  await expect(titles(page)).toHaveText(['Received', 'Format 1'])
  await titles(page).last().click()
  await allDone(page)
  await expect(cell(page, 'own')).toContainText('6 rows')
  await expect(cell(page, 'clusters')).toContainText('inertia 1277.93')
  await page.goBack()
  await titles(page).first().click()
  await expect(button(page, 'Load from example.org')).toBeVisible()
})
