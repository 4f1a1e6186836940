import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { deflateRawSync } from 'node:zlib'
import { test as base, expect } from '@playwright/test'

/** Fails any test during which the page logs an error. */
export const test = base.extend({
  viewport: { width: 1440, height: 1200 },
  // Storing the whole app for offline use takes longer than most tests, so only those about it allow that.
  storesOffline: [false, { option: true }],
  context: async ({ context, storesOffline }, provide) => {
    if (!storesOffline) await context.addInitScript('delete Navigator.prototype.serviceWorker')
    await provide(context)
  },
  page: async ({ page }, provide) => {
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    await provide(page)
    expect(errors).toEqual([])
  },
})

export const cell = (page, id) => page.locator(`[data-cell="${id}"]`)
export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const sampleCell = (name) => ({ id: 'data', op: 'Sample', params: { name }, view: { folded: true } })

export function linkTo(cells, extras = {}) {
  return `/#nb=${deflateRawSync(JSON.stringify({ version: 1, cells, ...extras })).toString('base64url')}`
}

export async function expectStatus(locator, status) {
  await expect(locator.page().locator('[data-behind=true]')).toHaveCount(0)
  await expect(locator).toHaveAttribute('data-status', status, { timeout: 90_000 })
}

/** Waits until every cell is done and every replay has ended. */
export async function allDone(page) {
  await expect(page.locator('[data-cell]').first()).toBeVisible()
  const unfinished =
    '[data-cell]:not([data-status=done]), [data-playing=true], [data-stale=true], [data-behind=true]'
  await expect(page.locator(unfinished)).toHaveCount(0, { timeout: 90_000 })
}

/** Drops a file on the window, as from a file manager. */
export async function drop(page, name, bytes = readFileSync(`public/samples/${name}`)) {
  await expect(page.getByText(/WASM SIMD/)).toBeAttached()
  const dataTransfer = await page.evaluateHandle(
    ([fileName, base64]) => {
      const transfer = new DataTransfer()
      transfer.items.add(
        new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], fileName),
      )
      return transfer
    },
    [name, Buffer.from(bytes).toString('base64')],
  )
  await page.dispatchEvent('body', 'drop', { dataTransfer })
}

export async function type(scope, label, text) {
  const field = scope.getByRole('textbox', { name: label, exact: true })
  await field.fill(text)
  await field.press('Enter')
}

export async function chooseAction(page, id, action) {
  await cell(page, id)
    .getByRole('button', { name: /^Actions for/ })
    .click()
  await page.getByRole('menuitem', { name: action }).click()
}

/** The name and text of what a cell's action downloads. */
export async function downloaded(page, id, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), chooseAction(page, id, action)])
  return [download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]
}

export async function seriousViolations(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core'), 'utf8'))
  const { violations } = await page.evaluate('axe.run()')
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' ')}`)
}
