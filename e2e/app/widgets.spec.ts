import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect } from '@playwright/test'
import { build, createServer } from 'vite'
import { penguinCells, withCell } from '../../tests/support/penguin-cells.ts'
import { snippetsIn } from '../../tests/support/snippets.ts'
import { CORS, pageWith, test } from './static-host.ts'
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

const [penguins] = snippetsIn('file-format', 'json')
const [elementSnippet, frameSnippet] = snippetsIn('embedding', 'html')
const notebookOf = (cells) => JSON.stringify({ version: 1, cells })
const widget = (page, index) => page.locator('coppice-notebook').nth(index)
const styleOf = (locator, property) =>
  locator.evaluate((element, name) => getComputedStyle(element)[name], property)

/** Opens a page on one origin, with Coppice on another. Neither is isolated. */
async function openDocs({ page, host }, body, files = {}, headersFor = () => ({})) {
  const coppice = await host({ folder: 'dist/app', headers: CORS })
  const html = pageWith(body.replaceAll('https://example.org/coppice/', coppice.app))
  const docs = await host({
    files: { '/index.html': html, '/penguins.coppice.json': penguins, ...files },
    headers: headersFor(coppice),
  })
  await page.goto(docs.origin)
  return { coppice, docs }
}

test('three live widgets from another origin share one engine, and start when scrolled to', async ({
  page,
  host,
}) => {
  const map = [sampleCell('digits'), { id: 'map', op: 'TSNE', inputs: { table: 'data' } }]
  const { coppice } = await openDocs(
    { page, host },
    `<style>* { color: rgb(255, 0, 0); letter-spacing: 3px } button, h2 { display: none }</style><p class="card">Text</p>
    ${elementSnippet}
    <coppice-notebook src="https://example.org/coppice/examples/wine-clusters.coppice.json" cells="clusters,score" theme="dark"></coppice-notebook>
    <div style="height: 3000px"></div>
    <coppice-notebook src="https://example.org/coppice${linkTo(map)}" cells="map" controls=""></coppice-notebook>`,
  )
  await expect(widget(page, 0)).toContainText('depth 3')
  await expect(widget(page, 0).locator('[data-cell]')).toHaveCount(1)
  await expect(widget(page, 0).locator('.field')).toHaveCount(1)
  await widget(page, 0).getByRole('slider', { name: 'Maximum depth' }).press('ArrowLeft')
  await expect(widget(page, 0)).toContainText('depth 2')
  await widget(page, 0).getByRole('tab', { name: 'Rules' }).click()
  await expect(widget(page, 0).locator('.rules li')).toHaveCount(4)
  await expect(widget(page, 1)).toContainText('inertia 1277.93')
  expect(coppice.served.some(({ path }) => path.includes('digits'))).toBe(false)
  await widget(page, 2).scrollIntoViewIfNeeded()
  await expectStatus(cell(page, 'map'), 'done')
  await expect(widget(page, 2).locator('.field')).toHaveCount(0)
  expect(page.workers()).toHaveLength(1)

  const heading = widget(page, 0).getByRole('heading')
  expect([await styleOf(heading, 'color'), await styleOf(heading, 'letterSpacing')]).toEqual([
    'rgb(28, 33, 29)',
    'normal',
  ])
  expect(await styleOf(page.getByText('Text', { exact: true }), 'borderTopWidth')).toBe('0px')
  const surfaces = () =>
    Promise.all([0, 1].map((index) => styleOf(widget(page, index).locator('.card'), 'backgroundColor')))
  expect(await surfaces()).toEqual(['rgb(255, 255, 255)', 'rgb(27, 31, 28)'])
  await page.emulateMedia({ colorScheme: 'dark' })
  await widget(page, 1).evaluate((element) => element.setAttribute('theme', 'light'))
  expect(await surfaces()).toEqual(['rgb(27, 31, 28)', 'rgb(255, 255, 255)'])
  expect((await widget(page, 0).boundingBox()).height).toBe(
    (await widget(page, 0).locator('.card').boundingBox()).height,
  )

  const [opened] = await Promise.all([
    page.context().waitForEvent('page'),
    widget(page, 0).getByRole('link', { name: 'Open in Coppice' }).click(),
  ])
  await allDone(opened)
  await expect(opened.getByRole('textbox', { name: 'Maximum depth' })).toHaveValue('2')
})

test('removing a widget stops its work, and removing the last ends the engine', async ({ page, host }) => {
  const endless = {
    id: 'net',
    op: 'MLPClassifier',
    inputs: { table: 'data' },
    params: { maxIter: 10_000, tol: 0, nIterNoChange: 1000 },
  }
  await openDocs(
    { page, host },
    `${elementSnippet}<coppice-notebook src="busy.json" cells="net"></coppice-notebook>`,
    {
      '/busy.json': notebookOf([sampleCell('digits'), endless]),
    },
  )
  await expectStatus(cell(page, 'net'), 'running')
  // Work keeps the worker's event loop in slices of 12 ms, so few turns of it fit in a moment.
  const turns = () =>
    page.workers()[0].evaluate(async () => {
      let count = 0
      for (const end = performance.now() + 500; performance.now() < end; count++)
        await new Promise((resolve) => setTimeout(resolve))
      return count
    })
  const whileBusy = await turns()
  await widget(page, 1).evaluate((element) => element.remove())
  await expect.poll(turns).toBeGreaterThan(2 * whileBusy)
  await type(widget(page, 0), 'Maximum depth', '1')
  await expect(widget(page, 0)).toContainText('2 leaves')
  await widget(page, 0).evaluate((element) => element.remove())
  await expect.poll(() => page.workers().length).toBe(0)
})

test('a widget reads a file beside its notebook, under the policy that the manual gives', async ({
  page,
  host,
}) => {
  const own = withCell(penguinCells, 'data', {
    op: 'File',
    params: { name: 'data/my birds.csv' },
    target: 'species',
  })
  await openDocs(
    { page, host },
    elementSnippet.replace('cells="tree" controls="maxDepth"', 'cells="score" controls="tree.maxDepth"'),
    {
      '/penguins.coppice.json': notebookOf(own),
      '/data/my birds.csv': readFileSync('public/samples/penguins.csv'),
    },
    ({ origin }) => ({
      'content-security-policy': `default-src 'self'; script-src ${origin} 'wasm-unsafe-eval'; worker-src ${origin} blob:; connect-src 'self' ${origin}; img-src 'self' data:`,
    }),
  )
  await expect(cell(page, 'score')).toContainText('86 rows')
  const before = await cell(page, 'score').locator('.cell-headline').innerText()
  await type(page, 'Maximum depth', '1')
  await expect(cell(page, 'score').locator('.cell-headline')).not.toHaveText(before)
  await button(page, 'Reset').click()
  await expect(cell(page, 'score').locator('.cell-headline')).toHaveText(before)
})

test("an author's slips are named in the widget", async ({ page, host }) => {
  await openDocs(
    { page, host },
    `${elementSnippet.replace('"tree"', '"bush"').replace('maxDepth', 'depth')}<coppice-notebook src="/"></coppice-notebook>`,
  )
  await expect(page.getByRole('alert')).toHaveText([
    /no cell "bush".*"tree"/,
    /no.* setting "depth"/i,
    /could not be loaded.*web page/,
  ])
})

test('the iframe of the manual runs, and is sized to its content', async ({ page, host }) => {
  await openDocs({ page, host }, frameSnippet)
  const frame = page.frameLocator('iframe')
  await expect(cell(frame, 'data')).toContainText('150 rows')
  const heightOf = async (locator) => Math.ceil((await locator.boundingBox()).height)
  await expect
    .poll(async () => (await heightOf(page.locator('iframe'))) - (await heightOf(frame.locator('.widget'))))
    .toBe(0)
})

test('both snippets of the share dialog show what its preview does', async ({ page, host }) => {
  await page.goto(linkTo(penguinCells))
  await button(page, 'Share').click()
  await page.getByRole('tab', { name: 'Embed' }).click()
  await page.getByRole('checkbox', { name: 'Pruning' }).uncheck()
  await page.getByRole('checkbox', { name: 'Evaluate' }).check()
  async function expectChoices(scope) {
    await expectStatus(cell(scope, 'score'), 'done')
    await expect(scope.locator('[data-cell]')).toHaveCount(2)
    await expect(scope.locator('.field > label')).toHaveText([
      'Maximum depth',
      'Rows per leaf, at least',
      'Split by',
    ])
  }
  await expectChoices(page.frameLocator('iframe'))
  const [element, frame] = await Promise.all(
    ['Element', 'Iframe'].map((name) => page.getByRole('textbox', { name }).inputValue()),
  )
  const docs = await host({ files: { '/element.html': pageWith(element), '/frame.html': pageWith(frame) } })
  await page.goto(`${docs.origin}/element.html`)
  await expectChoices(page)
  await allDone(page)
  expect((await seriousViolations(page)).filter((line) => !line.startsWith('html-has-lang'))).toEqual([])
  await page.goto(`${docs.origin}/frame.html`)
  await expectChoices(page.frameLocator('iframe'))
})

test('coppice-ml/embed works in a Vite project, built and in development', async ({ page, host }, info) => {
  const root = info.outputPath('project')
  for (const folder of ['node_modules/coppice-ml', 'public'])
    mkdirSync(join(root, folder), { recursive: true })
  for (const name of ['package.json', 'dist'])
    symlinkSync(resolve(name), join(root, 'node_modules/coppice-ml', name))
  writeFileSync(join(root, 'package.json'), '{}')
  writeFileSync(join(root, 'main.js'), snippetsIn('embedding', 'js')[0])
  writeFileSync(
    join(root, 'index.html'),
    pageWith(`<link rel="icon" href="data:,">${elementSnippet.replace(/https\S*embed.js/, './main.js')}`),
  )
  writeFileSync(join(root, 'public/penguins.coppice.json'), penguins)
  const config = {
    root,
    base: './',
    configFile: false,
    logLevel: 'error',
    resolve: { preserveSymlinks: true },
  }
  await build(config)
  const development = await (
    await createServer({ ...config, server: { host: '127.0.0.1', port: 0 } })
  ).listen()
  try {
    for (const url of [(await host({ folder: join(root, 'dist') })).app, development.resolvedUrls.local[0]]) {
      await page.goto(url)
      await expectStatus(cell(page, 'tree'), 'done')
      await expect(cell(page, 'tree')).toContainText('Gentoo')
    }
  } finally {
    await page.goto('about:blank')
    await development.close()
  }
})

test('the single file runs from disk with no network: own data, a sample and an address', async ({
  page,
  host,
  browser,
}, info) => {
  const site = await host({ files: { '/wine.csv': readFileSync('public/samples/wine.csv') }, headers: CORS })
  const more = [
    { id: 'map', op: 'TSNE', inputs: { table: 'data' } },
    { id: 'far', op: 'Url', params: { url: `${site.origin}/wine.csv` } },
  ]
  await page.goto(linkTo([...penguinCells, ...more]))
  await page.getByRole('button', { name: /^Load from/ }).click()
  await drop(page, 'iris.csv')
  await expect(page.locator('[data-cell]')).toHaveCount(7)
  await allDone(page)
  const score = await page.getByText(/^\d+\.\d%$/).innerText()
  await button(page, 'Share').click()
  await page.getByRole('tab', { name: 'File' }).click()
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download web page').click(),
  ])
  await saved.saveAs(info.outputPath('notebook.html'))

  const fromDisk = await browser.newPage({ offline: true })
  const requests = []
  fromDisk.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()))
  await fromDisk.goto(`file://${info.outputPath('notebook.html')}`)
  await allDone(fromDisk)
  await expect(fromDisk.getByText(score, { exact: true })).toBeVisible()
  await expect(cell(fromDisk, 'far')).toContainText('178 rows')
  await expect(fromDisk.locator('[data-cell]').last()).toContainText('150 rows')
  await type(cell(fromDisk, 'tree'), 'Maximum depth', '1')
  await expect(cell(fromDisk, 'tree')).toContainText('2 leaves')
  expect(requests).toHaveLength(1)
  await fromDisk.close()
})

test('a forecast is a widget, with its own styles', async ({ page, host }) => {
  const params = { maxOrder: 1 }
  const cells = [sampleCell('sunspots'), { id: 'ahead', op: 'Forecast', inputs: { table: 'data' }, params }]
  await openDocs(
    { page, host },
    `${elementSnippet}<coppice-notebook src="ahead.json" cells="ahead"></coppice-notebook>`,
    { '/ahead.json': notebookOf(cells) },
  )
  await expectStatus(cell(page, 'ahead'), 'done')
  await expect(cell(page, 'ahead').locator('.forecast-plot .forecast-line')).toHaveCSS('fill', 'none')
  await cell(page, 'ahead').getByRole('tab', { name: 'Model' }).click()
  await cell(page, 'ahead').getByRole('button', { name: 'Use ARIMA(0,1,0)', exact: true }).click()
  await expect(cell(page, 'ahead')).toContainText('ARIMA(0,1,0) has an AIC of')
})
