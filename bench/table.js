// How the built app copes with a long table and a wide one: loading, scrolling, sorting, and a chart of every row.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Random } from '../dist/lib/core/random.js'
import { withBuiltApp } from '../scripts/built-app.js'
import { open, startReport, summary, watchLongTasks } from './page-timing.js'

const FRAMES = 180
const SHAPES = [
  {
    rows: 1_000_000,
    columns: 10,
    moves: { 'down, 40 px a frame': [0, 40], 'down, end to end': [0, 44_000] },
  },
  {
    rows: 200,
    columns: 20_000,
    moves: { 'across, 40 px a frame': [40, 0], 'across, end to end': [12_000, 0] },
  },
]

/** Numbers, but for a last column of classes. */
function writeTable(path, { rows, columns }) {
  const random = new Random(1)
  const line = (cell, last) => `${Array.from({ length: columns - 1 }, cell).join()},${last}\n`
  const number = () => random.normal().toFixed(4)
  const lines = Array.from({ length: rows }, (_, row) => line(number, 'abc'[row % 3]))
  writeFileSync(path, line((_, column) => `x${column + 1}`, 'kind') + lines.join(''))
}

/** Runs in the page. Scrolls once a frame, and counts the frames in which a cell in sight was still blank. */
async function scrollFrames(grid, [left, top, frames]) {
  const nextFrame = () => new Promise(requestAnimationFrame)
  const gaps = []
  let blank = 0
  for (let before = await nextFrame(); gaps.length < frames;) {
    grid.scrollBy(left, top)
    const now = await nextFrame()
    gaps.push(now - before)
    before = now
    if (grid.querySelector('[role=row]:not([data-no-export]) [role=gridcell]:empty')) blank++
  }
  grid.scrollTo(0, 0)
  return { gaps, blank }
}

/** Runs in the page. */
function timeSort(heading) {
  const before = heading.ariaSort
  return globalThis.timeUntil(
    () => heading.click(),
    () => heading.ariaSort !== before,
  )
}

async function measure(page, path, { rows, columns, moves }, report) {
  await page.locator('[data-demo]').waitFor()
  const tasksSince = await watchLongTasks(page)
  async function say(what, result) {
    const longest = Math.max(...(await tasksSince()))
    report(
      `${rows} × ${columns}: ${what}`,
      `${result}; longest task ${longest > 0 ? longest : 'under 50'} ms`,
    )
  }
  async function timed(what, work) {
    const start = performance.now()
    await work()
    await say(what, `${Math.round(performance.now() - start)} ms`)
  }
  const grid = page.getByRole('grid')
  await timed(`${Math.round(statSync(path).size / 1e6)} MB file to rows on screen`, async () => {
    await page.setInputFiles('input[type=file]', path)
    await page.waitForFunction(() => document.querySelector('[role=gridcell]:not(:empty)'), null, {
      timeout: 0,
    })
  })
  for (const [name, move] of Object.entries(moves)) {
    const { gaps, blank } = await grid.evaluate(scrollFrames, [...move, FRAMES])
    await say(`frames, scrolling ${name}`, `${summary(gaps)}; ${blank} of ${FRAMES} with blank cells`)
  }
  const sorts = []
  for (const name of ['x1', 'x2', 'x3']) {
    sorts.push(await grid.locator(`[role=columnheader]:has(:text-is("${name}"))`).evaluate(timeSort))
  }
  await say('click to sorted rows', summary(sorts))
  for (const [step, mark] of [
    ['Describe', '[role=gridcell]'],
    ['Scatter plot', 'canvas[width]:not([data-painting])'],
  ]) {
    await page.locator('button[aria-label="Look at the data"]').click()
    await timed(step, async () => {
      await page.locator(`[role=menuitem]:text-is("${step}")`).click()
      await page.locator(`section[aria-label="${step}"] ${mark}`).first().waitFor({ timeout: 0 })
    })
  }
}

const folder = mkdtempSync(join(tmpdir(), 'coppice-bench-'))
try {
  await withBuiltApp(async (browser, url) => {
    const report = startReport(browser)
    for (const shape of SHAPES) {
      const path = join(folder, 'table.csv')
      writeTable(path, shape)
      const page = await open(browser, url)
      await measure(page, path, shape, report)
      await page.close()
    }
  })
} finally {
  rmSync(folder, { recursive: true })
}
