import { execSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { BUDGET_BYTES, weigh } from '../../scripts/vite/size-budget.js'
import { snippetsIn } from '../../tests/support/snippets.ts'
import { CORS, pageWith, test } from './static-host.ts'
import { allDone, button, cell, drop, expectStatus, linkTo, sampleCell } from './support.ts'

test.use({ storesOffline: true })

const kept = (page) =>
  page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 60_000 })
const hashOf = (cells) => linkTo(cells).slice(1)
const mapOf = (sample) => [sampleCell(sample), { id: 'map', op: 'TSNE', inputs: { table: 'data' } }]

test('after one visit to a plain host, with the server stopped, a t-SNE never run before runs on threads', async ({
  page,
  host,
  context,
}, info) => {
  execSync(snippetsIn('hosting', 'sh')[0].replace('/var/www/coppice', JSON.stringify(info.outputPath('www'))))
  const { app, origin, stop } = await host({ folder: info.outputPath('www') })
  const requests = []
  context.on('request', (request) => requests.push(new URL(request.url()).origin))
  await page.goto(app)
  await expect(page.getByText('WASM SIMD · 1 thread')).toBeVisible()
  await kept(page)
  stop()

  // The tab that was open all along can load what it has not used yet, too.
  await drop(page, 'penguins.parquet', readFileSync('tests/fixtures/formats/penguins.parquet'))
  await expectStatus(cell(page, 'data'), 'done')
  await page.reload()
  await expectStatus(cell(page, 'data'), 'done')
  await page.goto(app + hashOf(mapOf('digits')))
  await allDone(page)
  await expect(cell(page, 'map').locator('canvas')).toBeVisible()
  expect(await page.evaluate('crossOriginIsolated')).toBe(true)
  const cores = await page.evaluate(() => Math.min(navigator.hardwareConcurrency, 32))
  await expect(page.getByText(`WASM SIMD · ${cores} thread`)).toBeVisible()
  expect(new Set(requests)).toEqual(new Set([origin]))
})

test('big samples are kept on first use, even on the first visit, and are not fetched before', async ({
  page,
  host,
}) => {
  const { app, served, stop } = await host({ folder: 'dist/app' })
  await page.goto(app + hashOf([sampleCell('ames')]))
  await allDone(page)
  await kept(page)
  await page.goto(app + hashOf([sampleCell('food-reviews')]))
  await expect(cell(page, 'data')).toContainText(/food/i)
  await allDone(page)
  await expect
    .poll(() => page.evaluate(async () => (await (await caches.open('coppice-samples')).keys()).length))
    .toBe(2)
  expect(served.filter(({ path }) => path.includes('mnist-10k'))).toEqual([])
  stop()
  for (const name of ['ames', 'food-reviews']) {
    await page.goto('about:blank')
    await page.goto(app + hashOf([sampleCell(name)]))
    await expectStatus(cell(page, 'data'), 'done')
  }
})

test('offline, every example is there, with the pictures that were seen', async ({ page, host }) => {
  const { app, served, stop } = await host({ folder: 'dist/app' })
  const cardOf = (title) => page.getByRole('button', { name: title })
  const [seen, unseen] = [cardOf('Which penguin'), cardOf('How short')]
  await page.setViewportSize({ width: 1440, height: 700 })
  await page.goto(app)
  await kept(page)
  expect(served.filter(({ path }) => /examples\/.*webp/.test(path))).toEqual([])
  await seen.scrollIntoViewIfNeeded()
  await expect(seen.locator('img')).toHaveJSProperty('naturalWidth', 560)
  await page.waitForFunction(() => caches.match('examples/penguin-tree.webp'))
  stop()
  await page.reload()
  await seen.scrollIntoViewIfNeeded()
  await expect(seen.locator('img')).toHaveJSProperty('naturalWidth', 560)
  await unseen.click()
  await allDone(page)
})

test('an update is offered, and waits for a click and for other tabs', async ({ page, host, context }) => {
  const { app, files } = await host({ folder: 'dist/app' })
  await page.goto(app + hashOf([sampleCell('iris')]))
  await kept(page)
  const other = await context.newPage()
  await other.goto(app)
  await page.evaluate('window.isSameLoad = true')
  files['/sub/coppice/service-worker.js'] = `${readFileSync('dist/app/service-worker.js', 'utf8')}\n// newer`
  await page.evaluate(async () => {
    await (await navigator.serviceWorker.ready).update()
  })
  await button(page, 'Update and reload').click()
  await expect(page.getByText('Close your other Coppice tabs')).toBeVisible()
  expect(await page.evaluate('window.isSameLoad')).toBe(true)
  await other.close()
  await Promise.all([page.waitForEvent('load'), button(page, 'Update and reload').click()])
  await expect(cell(page, 'data')).toContainText('150 rows')
  expect(await page.evaluate(async () => (await navigator.serviceWorker.ready).waiting)).toBe(null)
})

test('it is installable, with real icons, and opens the files that it is launched with', async ({
  page,
  host,
  context,
}) => {
  await page.addInitScript(() => {
    const file = { getFile: () => Promise.resolve(new File(['a,b\n1,2\n3,4\n'], 'launched.csv')) }
    Object.defineProperty(window, 'launchQueue', {
      value: { setConsumer: (consume) => consume({ files: [file] }) },
    })
  })
  const { app } = await host({ folder: 'dist/app' })
  await page.goto(app)
  await expect(cell(page, 'data')).toContainText('2 rows')
  const tools = await context.newCDPSession(page)
  const { errors, data } = await tools.send('Page.getAppManifest')
  expect(errors).toEqual([])
  const { icons, file_handlers: handlers } = JSON.parse(data)
  expect(handlers[0].accept['text/csv']).toEqual(['.csv'])
  for (const { src, sizes } of icons) {
    const png = readFileSync(`dist/app/${src}`)
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes)
  }
  const { installabilityErrors } = await tools.send('Page.getInstallabilityErrors')
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([])
})

test('the page refuses inline script and other origins', async ({ browser, host }) => {
  const [{ app }, other] = [await host({ folder: 'dist/app' }), await host({ headers: CORS })]
  const page = await browser.newPage()
  await page.goto(app)
  await expect(page.addScriptTag({ content: 'window.ran = true' })).rejects.toThrow('Content Security Policy')
  await expect(page.evaluate((url) => fetch(url), other.origin)).rejects.toThrow('Failed to fetch')
  expect(other.served).toEqual([])
  await page.close()
})

const weightOf = (...hosts) =>
  hosts.flatMap(({ served }) => served).reduce((sum, { body = '' }) => sum + weigh(body), 0)

test('all that is loaded up to the first live picture is within the budget', async ({ browser, host }) => {
  const page = await browser.newPage({ serviceWorkers: 'block' })
  const coppice = await host({ folder: 'dist/app' })
  // These are asked for once the picture is there, which can be sooner than this test sees it.
  const early = []
  await page.route('**/examples/*.webp', async (route) => {
    if ((await page.locator('[data-demo]').count()) === 0) early.push(route.request().url())
    await route.abort()
  })
  await page.goto(coppice.app, { waitUntil: 'commit' })
  await page.locator('[data-demo] canvas').first().waitFor()
  console.log(`The first screen loaded ${weightOf(coppice)} bytes.`)
  expect(early).toEqual([])
  expect(weightOf(coppice)).toBeLessThanOrEqual(BUDGET_BYTES)
  await page.close()
})

test('all that one tree widget loads is within the budget', async ({ page, host }) => {
  const coppice = await host({ folder: 'dist/app', headers: CORS })
  const html = pageWith(
    snippetsIn('embedding', 'html')[0].replace('https://example.org/coppice/', coppice.app),
  )
  const docs = await host({
    files: { '/index.html': html, '/penguins.coppice.json': snippetsIn('file-format', 'json')[0] },
  })
  await page.goto(docs.origin)
  await allDone(page)
  await expect(page.getByRole('link', { name: 'Open in Coppice' })).toBeVisible()
  console.log(`A tree widget loaded ${weightOf(coppice, docs)} bytes.`)
  expect(weightOf(coppice, docs)).toBeLessThanOrEqual(BUDGET_BYTES)
})
