// All of MNIST through t-SNE and UMAP in the built app: the wait for a picture, peak memory and the map's quality.
// With --pixels the maps take the 784 pixels as they are, not 50 principal components.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { deflateRawSync, gzipSync } from 'node:zlib'
import { fit, readTable } from '../dist/lib/index.js'
import { withBuiltApp } from '../scripts/built-app.js'
import { rendererBytes } from './in-browser.js'
import { PIXELS, readMnist } from './mnist.js'
import { open } from './page-timing.js'
import { cache } from './processes.js'

const NAME = 'mnist-70k.csv.gz'
const NEIGHBOURS = 10
const FOLDS = 10
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { pixels: { type: 'boolean' } },
})

function writeImages() {
  const { pixels, labels } = readMnist()
  const header = [...Array.from({ length: PIXELS }, (_, at) => `pixel${at}`), 'digit'].join()
  const lines = Array.from(
    labels,
    (label, row) => `${pixels.subarray(row * PIXELS, (row + 1) * PIXELS).join()},${label}`,
  )
  mkdirSync(cache, { recursive: true })
  writeFileSync(join(cache, NAME), gzipSync([header, ...lines].join('\n'), { level: 1 }))
}

/** Runs in the page: notes when each cell starts and ends, and the frame after the map's points are first painted. */
function keepTimes() {
  const times = (globalThis.times = {})
  function look() {
    for (const { dataset } of document.querySelectorAll('[data-cell]'))
      times[`${dataset.cell} ${dataset.status}`] ??= performance.now()
    if (document.querySelector('[data-cell=map] canvas:not([data-painting])'))
      requestAnimationFrame(() => (times.picture ??= performance.now()))
  }
  new MutationObserver(look).observe(document.body, { subtree: true, childList: true, attributes: true })
}

/** How often a point's nearest on the map, among the other folds, vote for its own digit. */
async function neighbourAccuracy(points) {
  const features = points.columns.slice(1, 3).map(({ name }) => name)
  const rows = Array.from({ length: points.rowCount }, (_, row) => row)
  let right = 0
  for (let fold = 0; fold < FOLDS; fold++) {
    const [known, held] = [false, true].map((isHeld) =>
      points.take(rows.filter((row) => (row % FOLDS === fold) === isHeld)),
    )
    const model = await fit('KNeighborsClassifier', known, {
      features,
      target: 'digit',
      params: { nNeighbors: NEIGHBOURS },
    })
    const votes = (await model.predict(held)).values('prediction')
    right += votes.filter((vote, row) => vote === held.values('digit')[row]).length
  }
  return right / points.rowCount
}

async function measure(op, browser, url) {
  const view = { folded: true }
  const cells = [
    { id: 'data', op: 'File', params: { name: NAME }, target: 'digit', view },
    ...(flags.pixels
      ? []
      : [{ id: 'pca', op: 'PCA', inputs: { table: 'data' }, params: { nComponents: 50 }, view }]),
    { id: 'map', op, inputs: { table: flags.pixels ? 'data' : 'pca' } },
  ]
  const page = await open(
    browser,
    `${url}#nb=${deflateRawSync(JSON.stringify({ version: 1, cells })).toString('base64url')}`,
  )
  page.setDefaultTimeout(0)
  await page.locator('[data-cell=data][data-status=error]').waitFor()
  await page.evaluate(keepTimes)
  await page.locator('[data-cell=data] input[type=file]').first().setInputFiles(join(cache, NAME))
  const map = page.locator('[data-cell=map]')
  await page.addLocatorHandler(page.getByRole('button', { name: /^(Run it|Go on)$/ }), (button) =>
    button.click(),
  )
  await map.and(page.locator('[data-status=done], [data-status=error]')).waitFor()
  if ((await map.getAttribute('data-status')) === 'error') throw new Error(await map.innerText())
  await page.waitForFunction(() => !document.querySelector('[data-playing=true], [data-painting]'))
  await page.waitForTimeout(1000)
  const peak = await rendererBytes(browser, 'VmHWM')
  const times = await page.evaluate(() => globalThis.times)

  await map.locator('.pane-scatter').hover()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    map.getByRole('button', { name: 'Download the points as CSV' }).click(),
  ])
  const accuracy = await neighbourAccuracy(await readTable(readFileSync(await download.path())))
  const seconds = (from, to) => ((times[to] - times[from]) / 1000).toFixed(2)
  const figures = [
    seconds('map running', 'picture'),
    seconds('data done', 'picture'),
    seconds('map running', 'map done'),
  ]
  console.log(
    `| ${[op, ...figures, Math.round(peak / 1e6), accuracy.toFixed(4), browser.version()].join(' | ')} |`,
  )
}

writeImages()
console.log(`70,000 images, as ${flags.pixels ? 'pixels' : '50 principal components'}. Memory is the whole tab's, file reading included.

| Map | First picture (s) | The same, from the loaded table (s) | Finished (s) | Peak memory (MB) | 10-neighbour accuracy | Chromium |
| --- | --- | --- | --- | --- | --- | --- |
| Target | 2 | | | 1,500 | 0.95 | |`)
// A browser for each, so that each has its own peak.
for (const op of positionals.length > 0 ? positionals : ['TSNE', 'UMAP'])
  await withBuiltApp((browser, url) => measure(op, browser, url))
