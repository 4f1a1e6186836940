// How the built app responds: long tasks on the page while models train, Stop, and a slider's delay.
import { readdirSync } from 'node:fs'
import { deflateRawSync } from 'node:zlib'
import { withBuiltApp } from '../scripts/built-app.js'
import { open, startReport, summary, watchLongTasks } from './page-timing.js'

const TRIES = 10
const linkTo = (cells) => `#nb=${deflateRawSync(JSON.stringify({ version: 1, cells })).toString('base64url')}`
const mnist = { id: 'data', op: 'Sample', params: { name: 'mnist-10k' }, view: { folded: true } }
const model = (op, params) => ({ id: 'model', op, inputs: { table: 'data' }, params })

async function untilDone(page) {
  await page.locator('.panes').first().waitFor({ timeout: 0 })
  const unfinished = '[data-cell]:not([data-status=done]), [data-playing=true]'
  await page.waitForFunction((selector) => !document.querySelector(selector), unfinished, {
    polling: 200,
    timeout: 0,
  })
}

async function longTasks(browser, url, file) {
  const page = await open(browser, url)
  await page.locator('[data-demo]').waitFor()
  const tasksSince = await watchLongTasks(page)
  await page.setInputFiles('input[type=file]', `public/examples/${file}`)
  await untilDone(page)
  const durations = await tasksSince()
  await page.close()
  return durations.length > 0 ? durations.map((duration) => `${duration} ms`).join(', ') : 'none'
}

async function stopDelays(browser, url, cell, stepMs) {
  const page = await open(browser, url + linkTo([mnist, cell]))
  const running = page.locator('[data-cell=model][data-status=running]')
  // Heavy work in a link waits for a click.
  const consent = page.getByRole('button', { name: /^(Run it|Go on)$/ })
  await running.or(consent).first().waitFor()
  if (await consent.isVisible()) await consent.click()
  await running.waitFor()
  const delays = []
  for (let attempt = 0; attempt < TRIES; attempt++) {
    await page.waitForTimeout(attempt * stepMs)
    const press = (text, awaited) =>
      page.evaluate(
        ([pressed, wanted]) => {
          const find = (label) =>
            [...document.querySelectorAll('.run-status button')].find((button) =>
              button.textContent.includes(label),
            )
          return (
            find(pressed) &&
            globalThis.timeUntil(
              () => find(pressed).click(),
              () => find(wanted),
            )
          )
        },
        [text, awaited],
      )
    const delay = await press('Stop', 'Run again')
    if (delay === undefined) break
    delays.push(delay)
    await press('Run again', 'Stop')
  }
  await page.close()
  return `${summary(delays)} (${delays.length} tries)`
}

async function sliderDelays(browser, url, cell, label) {
  const line = (_, row) =>
    [1, 2, 3, 4].map((step) => Math.sin(row * step * 1.7).toFixed(4)).join() +
    `,${'abc'[((row * row) % 7) % 3]}`
  const csv = ['a,b,c,d,kind', ...Array.from({ length: 1000 }, line)].join('\n')
  const page = await open(
    browser,
    url +
      linkTo([{ id: 'data', op: 'Inline', params: { csv }, target: 'kind', view: { folded: true } }, cell]),
  )
  await untilDone(page)
  const delays = []
  for (let stop = 2; stop < 2 + TRIES; stop++) {
    const delay = await page.getByRole('slider', { name: label }).evaluate((slider, value) => {
      const finding = () => document.querySelector('[data-cell=model] figure').ariaLabel
      const before = finding()
      return globalThis.timeUntil(
        () => {
          slider.valueAsNumber = value
          slider.dispatchEvent(new Event('input', { bubbles: true }))
        },
        () => finding() !== before,
      )
    }, stop)
    delays.push(delay)
    await page.waitForTimeout(200)
  }
  await page.close()
  return summary(delays)
}

await withBuiltApp(async (browser, url) => {
  const report = startReport(browser)
  for (const file of readdirSync('public/examples').filter((name) => name.endsWith('.coppice.json'))) {
    report(`Tasks over 50 ms, opening and running ${file.split('.')[0]}`, await longTasks(browser, url, file))
  }
  const stoppable = [
    { op: 'DecisionTreeClassifier', params: {}, stopStepMs: 15 },
    { op: 'KMeans', params: { nClusters: 50, nInit: 100 }, stopStepMs: 100 },
    { op: 'PCA', params: {}, stopStepMs: 40 },
    { op: 'TSNE', params: { maxIter: 10_000 }, stopStepMs: 400 },
    { op: 'MLPClassifier', params: {}, stopStepMs: 100 },
  ]
  for (const { op, params, stopStepMs } of stoppable) {
    report(`Stop, ${op} on mnist-10k`, await stopDelays(browser, url, model(op, params), stopStepMs))
  }
  report(
    'Slider to picture, tree on 1,000 rows',
    await sliderDelays(browser, url, model('DecisionTreeClassifier', { maxDepth: 1 }), 'Maximum depth'),
  )
  report(
    'Slider to picture, k-means on 1,000 rows',
    await sliderDelays(browser, url, model('KMeans', { nClusters: 2 }), 'Clusters'),
  )
})
