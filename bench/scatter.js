// The longest task on the page while a scatter plot of a million points is explored, on the clock and in processor time.
import { deflateRawSync } from 'node:zlib'
import { withBuiltApp } from '../scripts/built-app.js'
import { open, startReport } from './page-timing.js'

const STEPS = 20
const PATIENCE_MS = 120_000
const PLOTS = [
  [
    { shape: 'blobs', classes: 8 },
    { x: 'x1', y: 'x2', colour: 'y' },
  ],
  [{ shape: 'swissRoll' }, { x: 'x1', y: 'x2', z: 'x3', colour: 'y' }],
]

async function longestTask(browser, page, act) {
  await browser.startTracing(page, { categories: ['toplevel'] })
  await act()
  await page.waitForTimeout(200)
  await page.waitForFunction(() => !document.querySelector('[data-painting], [aria-busy=true]'), null, {
    timeout: PATIENCE_MS,
  })
  const events = JSON.parse((await browser.stopTracing()).toString()).traceEvents
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain')
  const tasks = events.filter(
    (event) => event.tdur && threads.some(({ pid, tid }) => pid === event.pid && tid === event.tid),
  )
  const longest = (key) => Math.round(tasks.reduce((most, task) => Math.max(most, task[key]), 0) / 1000)
  return `longest task ${longest('dur')} ms; in processor time ${longest('tdur')} ms`
}

async function explore(browser, url, [points, params], report) {
  const page = await open(browser, url)
  const { mouse, keyboard } = page
  const measure = async (what, act) =>
    report(`${params.z ? '3D' : '2D'}: ${what}`, await longestTask(browser, page, act))
  const cells = [
    { id: 'data', op: 'Generate', params: { ...points, rows: 1_000_000 } },
    { id: 'plot', op: 'Scatter', inputs: { table: 'data' }, params },
  ].map((cell) => ({ ...cell, view: { folded: true } }))
  await page.goto(`${url}#nb=${deflateRawSync(JSON.stringify({ version: 1, cells })).toString('base64url')}`)
  await page.locator('[data-cell=plot][data-status=done]').waitFor({ timeout: PATIENCE_MS })
  await measure('first picture', async () => {
    await page.locator('[data-cell=plot] [aria-expanded=false]').first().click()
    await page.locator('.plot-keys').waitFor({ timeout: PATIENCE_MS })
  })
  const box = await page.locator('.plot-keys').boundingBox()
  const at = (x, y) => [box.x + box.width * x, box.y + box.height * y]
  async function drag(first, ...others) {
    await mouse.move(...first)
    await mouse.down()
    for (const place of others) await mouse.move(...place, { steps: STEPS / others.length })
    await mouse.up()
  }
  await measure('hover', () => mouse.move(...at(0.6, 0.6), { steps: STEPS }))
  await measure('lasso', async () => {
    await keyboard.down('Shift')
    await drag(at(0.1, 0.1), at(0.5, 0.1), at(0.55, 0.5), at(0.5, 0.9), at(0.1, 0.9))
    await keyboard.up('Shift')
    await page.locator('.differences').waitFor({ timeout: PATIENCE_MS })
  })
  await measure('zoom', async () => {
    await mouse.move(...at(0.5, 0.5))
    for (let step = 0; step < STEPS; step++) await mouse.wheel(0, -12)
  })
  await measure(params.z ? 'turn' : 'pan', () => drag(at(0.3, 0.5), at(0.6, 0.6)))
  await measure('neighbours', async () => {
    for (const key of ['PageDown', 'n']) await keyboard.press(key)
  })
  if (!params.z) {
    await measure('labels', () => page.locator('[aria-label=Labels]').click())
    await measure('hide a class', () => page.locator('.legend-item').first().click())
  }
  await page.close()
}

await withBuiltApp(async (browser, url) => {
  const report = startReport(browser)
  for (const plot of PLOTS) await explore(browser, url, plot, report)
})
