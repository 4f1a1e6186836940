import { expect } from '@playwright/test'
import { withSoftwareAdapter } from '../engine/gpu-fixtures.ts'
import { allDone, button, cell, linkTo, sampleCell, test } from './support.ts'

test.use({ launchOptions: withSoftwareAdapter, permissions: ['clipboard-read', 'clipboard-write'] })

test('a cell says that it ran on WebGPU, and "This device" races the engines', async ({ page }) => {
  const model = { id: 'model', op: 'KNeighborsClassifier', inputs: { table: 'data' } }
  await page.goto(linkTo([sampleCell('iris'), model], { backend: 'webgpu' }))
  await allDone(page)
  await expect(cell(page, 'model')).toHaveAttribute('data-backend', 'webgpu')
  await expect(cell(page, 'model').getByText('WebGPU', { exact: true })).toBeVisible()

  await button(page, 'Settings').click()
  await page.getByRole('link', { name: 'This device' }).click()
  await expect(page.getByText('Software only')).toBeVisible()
  await button(page, 'Start').click()
  await expect(page.getByRole('listitem').first()).toContainText(/times as fast|About level/)
  await button(page, 'Stop').click()
  await button(page, 'Copy results').click()
  await expect(page.getByText('Copied the results')).toBeVisible()
  const { gpu, races } = JSON.parse(await page.evaluate(() => navigator.clipboard.readText()))
  expect(gpu.kind).toBe('software')
  expect(races[0].wasm.quality).toMatch(/^inertia \d/)
  expect(races[0].webgpu).toEqual({ seconds: expect.any(Number), quality: races[0].wasm.quality })

  await button(page, 'Back to your notebook').click()
  await expect(cell(page, 'model')).toBeVisible()
})
