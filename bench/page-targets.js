// The built app against its targets: a slider's delay, long tasks, Stop, the first load and the cost of watching.
import { readFileSync } from 'node:fs'
import { deflateRawSync } from 'node:zlib'
import { withBuiltApp } from '../scripts/built-app.js'
import { BUDGET_BYTES, weigh } from '../scripts/vite/size-budget.js'
import { open, summary, watchLongTasks } from './page-timing.js'

const SLIDER_MS = 50
const LONGEST_TASK_MS = 50
const STOP_MS = 100
const WATCHING_SHARE = 0.1

const SLIDER_MOVES = 10
const STOPS = 6
const WATCHED_RUNS = 3

const model = (op, params, table = 'data') => ({ id: 'model', op, inputs: { table }, params })
const folded = (cell) => ({ ...cell, view: { folded: true } })
const mnist = folded({ id: 'data', op: 'Sample', params: { name: 'mnist-10k' } })
const components = folded({ ...model('PCA', { nComponents: 50 }), id: 'components' })

function thousandRows() {
  const line = (_, row) =>
    [1, 2, 3, 4].map((step) => Math.sin(row * step * 1.7).toFixed(4)).join() +
    `,${'abc'[((row * row) % 7) % 3]}`
  const csv = ['a,b,c,d,kind', ...Array.from({ length: 1000 }, line)].join('\n')
  return folded({ id: 'data', op: 'Inline', params: { csv }, target: 'kind' })
}

const sliders = [
  { name: 'a tree', cell: model('DecisionTreeClassifier', { maxDepth: 1 }), label: 'Maximum depth' },
  { name: 'k-means', cell: model('KMeans', { nClusters: 2 }), label: 'Clusters' },
]

/** Each Stop comes `laterMs` further into the run than the last. */
const stoppable = [
  { name: 'a tree', cell: model('DecisionTreeClassifier', {}), laterMs: 25 },
  { name: 'k-means', cell: model('KMeans', { nClusters: 50, nInit: 100 }), laterMs: 130 },
  { name: 'PCA', cell: model('PCA', {}), laterMs: 50 },
  { name: 't-SNE', cell: model('TSNE', { maxIter: 10_000 }), laterMs: 350 },
  { name: 'a network', cell: model('MLPClassifier', {}), laterMs: 100 },
]

const watchable = [
  { name: 'k-means', cells: [mnist, model('KMeans', { nClusters: 20, nInit: 10 })] },
  { name: 'a network', cells: [mnist, model('MLPClassifier', { maxIter: 30, nIterNoChange: 30 })] },
  { name: 't-SNE', cells: [mnist, components, model('TSNE', {}, 'components')] },
]

let notebooksOpened = 0

/** Opens a notebook in the same tab, whose engine stays warm, and agrees to its heavy work. */
async function show(page, cells) {
  const title = `Notebook ${++notebooksOpened}`
  const link = deflateRawSync(JSON.stringify({ version: 1, title, cells })).toString('base64url')
  await page.evaluate((hash) => void (location.hash = hash), `nb=${link}`)
  await page.waitForFunction((wanted) => document.querySelector('h1')?.textContent === wanted, title)
}

/** Resolves to the milliseconds from the start of the model's run until it has the status. */
function timeToStatus(page, status) {
  return page.evaluate(async (wanted) => {
    const card = document.querySelector('[data-cell=model]')
    const consent = () => card.querySelector('[role=status] button')
    await globalThis.until(() => card.dataset.status !== 'waiting' || consent())
    consent()?.click()
    await globalThis.until(() => card.dataset.status !== 'waiting')
    const start = performance.now()
    await globalThis.until(() => [wanted, 'done', 'error'].includes(card.dataset.status))
    if (card.dataset.status === 'error') throw new Error(card.querySelector('[role=alert]').textContent)
    return performance.now() - start
  }, status)
}

function delayRow(measure, delays, limit) {
  return { measure, result: summary(delays), target: `${limit} ms`, met: Math.max(...delays) <= limit }
}

async function sliderRow(page, { name, cell, label }) {
  await show(page, [thousandRows(), cell])
  await page.locator('[data-cell=model][data-status=done] .panes').waitFor()
  await page.locator('[data-playing=true]').waitFor({ state: 'detached' })
  const delays = []
  for (let stop = 2; stop < 2 + SLIDER_MOVES; stop++) {
    await page.waitForTimeout(300)
    const delay = await page.getByRole('slider', { name: label }).evaluate((slider, value) => {
      const figure = document.querySelector('[data-cell=model] figure')
      const before = figure.ariaLabel
      return globalThis.timeUntil(
        () => {
          slider.valueAsNumber = value
          slider.dispatchEvent(new Event('input', { bubbles: true }))
        },
        () => figure.ariaLabel !== before,
      )
    }, stop)
    delays.push(delay)
  }
  return delayRow(`Slider to picture: ${name} on 1,000 rows`, delays, SLIDER_MS)
}

/** The time from pressing one of a run's buttons until the other shows. Nothing, if the run has ended. */
function press(page, text, awaited) {
  return page.evaluate(
    ([pressed, wanted]) => {
      const buttons = () => [...document.querySelectorAll('[data-cell=model] .run-status button')]
      const find = (label) => buttons().find((button) => button.textContent.includes(label))
      const hasEnded = () => buttons().length === 0
      const button = find(pressed)
      return (
        button &&
        globalThis.timeUntil(
          () => button.click(),
          () => find(wanted) ?? hasEnded(),
        )
      )
    },
    [text, awaited],
  )
}

async function stopRow(page, { name, cell, laterMs }) {
  await show(page, [mnist, cell])
  await timeToStatus(page, 'running')
  const delays = []
  for (let attempt = 0; attempt < STOPS; attempt++) {
    await press(page, 'Run again', 'Stop')
    await page.waitForTimeout(attempt * laterMs)
    const delay = await press(page, 'Stop', 'Run again')
    if (delay === undefined) break
    delays.push(delay)
  }
  if (delays.length === 0) throw new Error(`The run of ${name} ended before it could be stopped.`)
  return delayRow(`Stop: ${name} on mnist-10k`, delays, STOP_MS)
}

/** Runs in the page. While `isUnwatched` is set, a notebook that is opened keeps no frames, as in the library. */
function installWatchingSwitch() {
  // oxlint-disable-next-line typescript/unbound-method -- it is called with its worker below
  const { postMessage } = Worker.prototype
  Worker.prototype.postMessage = function (message, ...rest) {
    if (globalThis.isUnwatched && message.path?.[0] === 'openSession')
      message.argumentList[1].value.watched = false
    postMessage.call(this, message, ...rest)
  }
}

/** The best of a few runs each way, taken in turns. An unwatched cell is folded, and keeps no frames. */
async function watchingRow(page, { name, cells }, tasksSince, longTasks) {
  const best = { watched: Infinity, unwatched: Infinity }
  for (let run = 0; run < 2 * WATCHED_RUNS; run++) {
    const way = run % 2 ? 'watched' : 'unwatched'
    await page.evaluate((value) => void (globalThis.isUnwatched = value), way === 'unwatched')
    await show(page, way === 'watched' ? cells : cells.map(folded))
    await tasksSince()
    best[way] = Math.min(best[way], await timeToStatus(page, 'done'))
    longTasks.push(...(await tasksSince()))
  }
  const share = best.watched / best.unwatched - 1
  const [watched, unwatched] = [best.watched, best.unwatched].map((time) => (time / 1000).toFixed(2))
  return {
    measure: `Cost of watching: ${name} on mnist-10k`,
    result: `${Math.round(100 * share)}% (${watched} s against ${unwatched} s)`,
    target: `${100 * WATCHING_SHARE}%`,
    met: share <= WATCHING_SHARE,
  }
}

function longTaskRow(longTasks) {
  return {
    measure: 'Longest task on the page while training',
    // Browsers report only the tasks that take longer than this.
    result: longTasks.length > 0 ? `${Math.max(...longTasks)} ms` : `under ${LONGEST_TASK_MS} ms`,
    target: `${LONGEST_TASK_MS} ms`,
    met: longTasks.length === 0,
  }
}

async function firstLoadRow(browser, url) {
  const page = await browser.newPage({ serviceWorkers: 'block' })
  const paths = new Set()
  page.on(
    'request',
    (request) => request.url().startsWith('http') && paths.add(new URL(request.url()).pathname),
  )
  await page.goto(url, { waitUntil: 'commit' })
  await page.locator('[data-demo] canvas').first().waitFor()
  // The gallery's pictures are asked for once the live one shows.
  const needed = [...paths].filter((path) => !/^\/examples\/.*\.webp$/.test(path))
  await page.close()
  const sizes = needed.map((path) => weigh(readFileSync(`dist/app${path === '/' ? '/index.html' : path}`)))
  const bytes = sizes.reduce((sum, size) => sum + size, 0)
  return {
    measure: 'First load to a live picture, compressed',
    result: `${Math.ceil(bytes / 1000)} KB`,
    target: `${BUDGET_BYTES / 1000} KB`,
    met: bytes <= BUDGET_BYTES,
  }
}

/** Rows of `{ measure, result, target, met }`. A delay meets its target only if the worst try does. */
export function measurePage() {
  return withBuiltApp(async (browser, url) => {
    const rows = [await firstLoadRow(browser, url)]
    const page = await open(browser, url)
    await page.locator('[data-demo]').waitFor()
    await page.evaluate(installWatchingSwitch)
    for (const slider of sliders) rows.push(await sliderRow(page, slider))
    for (const run of stoppable) rows.push(await stopRow(page, run))
    const tasksSince = await watchLongTasks(page)
    const longTasks = []
    for (const run of watchable) rows.push(await watchingRow(page, run, tasksSince, longTasks))
    return [...rows, longTaskRow(longTasks)]
  })
}
