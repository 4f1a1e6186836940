import { readFileSync } from 'node:fs'
import { constants, deflateRawSync } from 'node:zlib'
import { expect } from '@playwright/test'
import { penguinCells, withCell } from '../../tests/support/penguin-cells.ts'
import { CORS, test } from './static-host.ts'
import {
  allDone,
  button,
  cell,
  drop,
  expectStatus,
  linkTo,
  sampleCell,
  seriousViolations,
  type,
} from './support.ts'

async function shareLink(page, withData = false) {
  await button(page, 'Share').click()
  if (withData) await page.getByLabel('Include my data').check()
  const field = page.getByRole('textbox', { name: 'Link' })
  await expect(field).toHaveValue(/#nb=/)
  const link = await field.inputValue()
  await expect(page.getByRole('dialog')).toContainText(`${link.length.toLocaleString('en')} characters`)
  await button(page, 'Close').click()
  return link
}

async function inCleanProfile(browser, link) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1200 } })
  await page.goto(link)
  return page
}

async function ownPenguins(page) {
  await page.goto('/')
  await drop(page, 'penguins.csv')
  await button(page, 'species').click()
  await allDone(page)
}

/** The words and the drawing of each picture. */
const picturesOn = (page) =>
  page
    .locator('[data-cell] figure')
    .evaluateAll((figures) =>
      figures.map((figure) => [
        figure.innerText,
        ...[...figure.querySelectorAll('path, rect')].map(
          (mark) => mark.getAttribute('d') ?? mark.getAttribute('width'),
        ),
        ...[...figure.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()),
      ]),
    )

test('a link gives the same numbers and pictures in a clean profile, view settings included', async ({
  page,
  browser,
}) => {
  await page.goto(linkTo(penguinCells, { seed: 7 }))
  await allDone(page)
  await type(cell(page, 'tree'), 'Maximum depth', '2')
  await cell(page, 'tree').getByRole('tab', { name: 'Rules' }).click()
  await cell(page, 'tree').getByLabel('Across').selectOption('body_mass_g')
  const other = await inCleanProfile(browser, await shareLink(page))
  await Promise.all([allDone(page), allDone(other)])
  await expect(cell(other, 'tree').getByLabel('Across')).toHaveValue('body_mass_g')
  await expect(cell(other, 'tree').getByRole('tab', { name: 'Rules' })).toHaveAttribute(
    'aria-selected',
    'true',
  )
  await expect(async () => expect(await picturesOn(other)).toEqual(await picturesOn(page))).toPass({
    timeout: 10_000,
  })
  await other.close()
})

test('own data goes into a link only when ticked, and otherwise the reader is asked for the file', async ({
  page,
  browser,
}) => {
  await ownPenguins(page)
  const score = await page.getByText(/^\d+\.\d%$/).innerText()
  const [bare, full] = [await shareLink(page), await shareLink(page, true)]
  expect(bare.length).toBeLessThan(1000)

  const asked = await inCleanProfile(browser, bare)
  await expect(cell(asked, 'data').getByRole('alert')).toContainText('penguins.csv')
  await drop(asked, 'renamed.csv', readFileSync('public/samples/penguins.csv'))
  await expect(asked.getByText(score, { exact: true })).toBeVisible()
  const given = await inCleanProfile(browser, full)
  await expect(given.getByText(score, { exact: true })).toBeVisible()
  await Promise.all([asked.close(), given.close()])
})

test('data too big for a link is left out of it, and travels in a file', async ({ page, browser }) => {
  await page.goto('/')
  await drop(page, 'ames.csv')
  await allDone(page)
  await button(page, 'Share').click()
  await page.getByLabel('Include my data').check()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('over 100 KB')
  await expect(page.getByRole('dialog')).toContainText('none of the data')
  expect(await seriousViolations(page)).toEqual([])
  await page.getByRole('tab', { name: 'File' }).click()
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download notebook with data').click(),
  ])

  const other = await inCleanProfile(browser, page.url().split('#')[0])
  await drop(other, 'ames.coppice (1).json', readFileSync(await saved.path()))
  await expect(cell(other, 'data')).toContainText('2,930 rows')
  await other.close()
})

test('a link opens as a copy, beside the work that was done on it', async ({ page }) => {
  const link = linkTo(penguinCells, { title: 'Theirs' })
  await page.goto(link)
  await type(page, 'Title', 'Mine')
  await expect(page).toHaveURL(/#notebook=/)
  await page.goto(link)
  await expect(page.getByRole('textbox', { name: 'Title' })).toHaveValue('Theirs')
  await button(page, 'Coppice').click()
  await expect(page.locator('.saved-list a')).toHaveText(['Theirs', 'Mine'])
})

test('a faulty link says what is wrong with it', async ({ page }) => {
  const link = linkTo(penguinCells)
  for (const [faulty, message] of [
    [link.slice(0, -40), 'cut off'],
    [`${link.slice(0, 8)}____${link.slice(12)}`, 'damaged'],
    [linkTo([], { version: 2 }), 'newer Coppice'],
    ['/#notebook=elsewhere', 'not in this browser'],
  ]) {
    await page.goto(faulty)
    await expect(page.getByRole('alert')).toContainText(message)
    await expect(page.getByText('Drop a file')).toBeVisible()
  }
})

test('a link that unpacks to 1 GB is refused without unpacking it', async ({ page }) => {
  const megabyte = deflateRawSync(Buffer.alloc(2 ** 20, ' '), { finishFlush: constants.Z_FULL_FLUSH })
  const bomb = Buffer.concat([...Array(1024).fill(megabyte), deflateRawSync('{}')])
  await page.goto(`/#nb=${bomb.toString('base64url')}`)
  await expect(page.getByRole('alert')).toContainText('limit of 32 MB')
})

test('an unknown step is shown as unknown, and is still there when the notebook is shared again', async ({
  page,
}) => {
  await page.goto(
    linkTo([
      sampleCell('iris'),
      { id: 'new', op: 'Oracle', inputs: { table: 'data' }, params: { depth: 3 } },
    ]),
  )
  await expect(cell(page, 'new')).toContainText('no step called "Oracle"')
  await expectStatus(cell(page, 'data'), 'done')
  const [saved] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()])
  expect(JSON.parse(readFileSync(await saved.path(), 'utf8')).cells[1].params).toEqual({ depth: 3 })
})

test('a link contacts another origin only after a click, even when reopened from storage', async ({
  page,
  host,
}) => {
  const site = await host({ files: { '/iris.csv': readFileSync('public/samples/iris.csv') }, headers: CORS })
  const note = { id: 'note', op: 'Note', params: { markdown: `![pixel](${site.origin}/pixel.png)` } }
  await page.goto(linkTo([note, { id: 'data', op: 'Url', params: { url: `${site.origin}/iris.csv` } }]))
  const load = page.getByRole('button', { name: /^Load from 127/ })
  await expect(load).toBeVisible()
  await type(page, 'Title', 'Edited')
  await expect(page.getByText('Saved', { exact: true })).toBeVisible()
  await page.reload()
  await expect(load).toBeVisible()
  await expect(page.getByRole('link', { name: 'pixel' })).toBeVisible()
  expect(site.served).toEqual([])
  await load.click()
  await expect(cell(page, 'data')).toContainText('150 rows')
  expect(site.served.map(({ path }) => path)).toEqual(['/iris.csv'])
})

test('a link starts heavy work only after a click', async ({ page }) => {
  const heavy = {
    id: 'net',
    op: 'MLPClassifier',
    inputs: { table: 'data' },
    params: { hiddenLayerSizes: [1000, 1000], maxIter: 10_000 },
  }
  await page.goto(linkTo([sampleCell('digits'), heavy]))
  await expect(cell(page, 'net')).toContainText('heavy work')
  await expectStatus(cell(page, 'net'), 'waiting')
  await button(page, 'Run it').click()
  await expectStatus(cell(page, 'net'), 'running')
})

test('hostile strings stay text in the app, the list, the snippets and the single file', async ({
  page,
  context,
}, info) => {
  const hostile = `</script></title></textarea><!--<script>hit()</script><img src=x onerror=hit()>'"&amp;`
  const quoted = `"${hostile.replaceAll('"', '""')}"`
  const rows = Array.from({ length: 40 }, (_, row) => `${row},${row < 20 ? quoted : 'b'}`)
  const cells = [
    { id: 'note', op: 'Note', params: { markdown: `${hostile}\n\n[click](javascript:hit())` } },
    ...withCell(withCell(penguinCells, 'tree', { target: 'kind', view: { title: hostile } }), 'data', {
      op: 'Inline',
      params: { csv: [`${quoted},kind`, ...rows].join('\n') },
    }),
    { id: hostile, op: hostile },
  ]
  let hits = 0
  await context.exposeFunction('hit', () => hits++)
  async function expectOnlyText() {
    await expectStatus(cell(page, 'score'), 'done')
    await expect(cell(page, 'tree').getByRole('heading')).toHaveText(hostile)
    await expect(cell(page, 'tree').locator('svg').first()).toBeVisible()
    await expect(cell(page, 'note')).toContainText('<img src=x onerror=hit()>')
    await expect(page.locator('img[src=x], a[href^=javascript]')).toHaveCount(0)
  }
  await page.goto(linkTo(cells, { title: hostile }))
  await expectOnlyText()
  await button(page, 'Share').click()
  await page.getByRole('tab', { name: 'Embed' }).click()
  await expect(page.getByRole('textbox', { name: 'Iframe' })).toHaveValue(
    /title="&lt;\/script&gt;[^"<]*" loading/,
  )
  await page.getByRole('tab', { name: 'File' }).click()
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download web page').click(),
  ])
  await saved.saveAs(info.outputPath('hostile.html'))
  await page.goto('/')
  await expect(page.locator('.saved-list a')).toHaveText([hostile])
  await page.goto(`file://${info.outputPath('hostile.html')}`)
  await expect(page).toHaveTitle(hostile)
  await expectOnlyText()
  expect(hits).toBe(0)
})
