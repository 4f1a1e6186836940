import { expect } from '@playwright/test'
import { allDone, button, cell, expectStatus, linkTo, sampleCell, test, type } from './support.ts'

const model = (op, params = {}) => ({ id: 'model', op, inputs: { table: 'data' }, params })
const finding = (page) => cell(page, 'model').locator('figure').first()

/** Runs in the page: keeps its workers within reach. */
function watchWorkers() {
  const Original = Worker
  globalThis.workers = []
  globalThis.Worker = class extends Original {
    constructor(...values) {
      super(...values)
      globalThis.workers.push(this)
    }
  }
}

/** As the browser would end it: with no event. Resolves once the page has started another. */
async function killWorker(page) {
  const count = await page.evaluate(() => {
    globalThis.workers.at(-1).terminate()
    return globalThis.workers.length
  })
  await page.waitForFunction((before) => globalThis.workers.length > before, count)
}

test.beforeEach(({ page }) => page.addInitScript(watchWorkers))

test('after the worker is killed, the notebook runs again with its edits and its undo', async ({ page }) => {
  await page.goto(linkTo([sampleCell('iris'), model('KMeans', { nClusters: 3 })]))
  await allDone(page)
  await type(cell(page, 'model'), 'Clusters', '4')
  await expect(finding(page)).toHaveAccessibleName(/4 clusters/)
  await allDone(page)
  const before = await finding(page).getAttribute('aria-label')

  await killWorker(page)
  await expect(page.getByText('The engine stopped and was started again')).toBeVisible()
  await allDone(page)
  await expect(finding(page)).toHaveAccessibleName(before)
  await button(page, 'Undo').click()
  await expect(finding(page)).toHaveAccessibleName(/3 clusters/)
})

test('work during which the worker dies twice waits to be asked for again', async ({ page }) => {
  await page.goto(linkTo([sampleCell('digits'), model('TSNE', { maxIter: 50_000 })]))
  const map = cell(page, 'model')
  for (let death = 0; death < 2; death++) {
    await expectStatus(map, 'running')
    await map.locator('canvas').first().waitFor()
    await killWorker(page)
  }
  await expect(map.getByRole('alert')).toContainText('The engine stopped twice')
  await button(map, 'Run again').click()
  await expectStatus(map, 'running')
  const label = map.locator('.transport-label')
  await expect(label).not.toHaveText(await label.innerText())
})

/** Runs in the worker: while `traps` is set, every kernel loaded from now on ends in a real trap. */
function armKernels() {
  // A module whose one function, "f", is the instruction `unreachable`.
  const bytes = [
    0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 7, 5, 1, 1, 102, 0, 0, 10, 5, 1, 3, 0, 0, 11,
  ]
  const trap = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports.f
  const { instantiate } = WebAssembly
  const arm = ([name, kernel]) => [name, (...values) => (globalThis.traps ? trap() : kernel(...values))]
  WebAssembly.instantiate = async (...values) => {
    const { module, instance } = await instantiate(...values)
    return { module, instance: { exports: Object.fromEntries(Object.entries(instance.exports).map(arm)) } }
  }
}

test('a trap in a kernel fails one cell, which can be run again', async ({ page }) => {
  await page.goto('/')
  await page.locator('[data-demo]').waitFor()
  const worker = page.workers().find((found) => found.url().startsWith('http'))
  await worker.evaluate(armKernels)
  await page.goto(linkTo([sampleCell('iris'), model('KMeans', { nClusters: 3 })]))
  await allDone(page)

  await worker.evaluate('traps = true')
  await type(cell(page, 'model'), 'Clusters', '4')
  await expect(cell(page, 'model').getByRole('alert')).toContainText('fault in WebAssembly (unreachable)')
  await expectStatus(cell(page, 'data'), 'done')
  await worker.evaluate('traps = false')
  await button(cell(page, 'model'), 'Run again').click()
  await allDone(page)
  await expect(finding(page)).toHaveAccessibleName(/4 clusters/)
})

/** Runs in the page: while `spoils` is set, pictures come from the worker without their points. */
function spoilPictures() {
  const original = Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data')
  Object.defineProperty(MessageEvent.prototype, 'data', {
    get() {
      const data = original.get.call(this)
      if (globalThis.spoils) delete data?.value?.picture?.cloud
      return data
    },
  })
}

// React logs what it catches, which the usual page would count as a failure.
test('a picture that throws is replaced by a message, until the next one comes', async ({ context }) => {
  const page = await context.newPage()
  await page.addInitScript(spoilPictures)
  await page.goto(linkTo([sampleCell('iris'), model('KMeans', { nClusters: 3 })]))
  await allDone(page)
  await page.evaluate('spoils = true')
  await type(cell(page, 'model'), 'Clusters', '4')
  await expect(finding(page).getByRole('alert')).toContainText('The picture could not be drawn')
  await expect(cell(page, 'data')).toBeVisible()

  await page.evaluate('spoils = false')
  await type(cell(page, 'model'), 'Clusters', '5')
  await expect(finding(page).locator('canvas').first()).toBeVisible()
  await expect(page.getByRole('alert')).toHaveCount(0)
})

test('a picture whose code cannot be fetched leaves the others alone', async ({ context }) => {
  const page = await context.newPage()
  await page.route('**/clusters-view-*.js', (route) => route.abort())
  const tree = { ...model('DecisionTreeClassifier'), id: 'tree' }
  await page.goto(linkTo([sampleCell('iris'), model('KMeans'), tree]))
  await expect(finding(page).getByRole('alert')).toContainText('The picture could not be drawn')
  await expect(cell(page, 'tree').locator('canvas').first()).toBeVisible()
})
