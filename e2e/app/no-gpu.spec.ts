import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, test } from './support.ts'

test('a notebook that asks for WebGPU falls back, and says so', async ({ page }) => {
  const model = { id: 'model', op: 'PCA', inputs: { table: 'data' } }
  await page.goto(linkTo([sampleCell('iris'), model], { backend: 'webgpu' }))
  await allDone(page)
  await expect(cell(page, 'model')).toHaveAttribute('data-backend', 'wasm')
  await expect(cell(page, 'model').getByText('WebAssembly', { exact: true })).toBeVisible()
  await expect(cell(page, 'model')).toContainText('WebGPU is not available here, so this ran on WebAssembly.')
})

test('"This device" says why there is no WebGPU, and times every job on WebAssembly', async ({ page }) => {
  await page.goto('/#device')
  await expect(page.getByText('the browser found no graphics adapter')).toBeVisible()
  await page.getByRole('combobox', { name: 'Size of the jobs' }).selectOption('Small')
  await button(page, 'Start').click()
  await expect(page.getByText('Timed 6 jobs')).toBeAttached({ timeout: 90_000 })
  await expect(page.locator('.lane strong')).toHaveText(Array.from({ length: 6 }, () => /^[\d.]+ m?s$/))
})
