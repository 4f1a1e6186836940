import { readdirSync, readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { shelves } from '../../src/app/home/examples.ts'
import { allDone, seriousViolations, test } from './support.ts'

const listed = shelves.flatMap(({ examples }) => examples)

test('every example has a card with a picture, on a phone too', async ({ page }) => {
  const files = listed.flatMap(({ name }) => [`${name}.coppice.json`, `${name}.webp`, `${name}-dark.webp`])
  expect(readdirSync('public/examples').toSorted()).toEqual(files.toSorted())
  await page.setViewportSize({ width: 375, height: 800 })
  await page.goto('/')
  await expect(page.locator('.example')).toHaveCount(listed.length)
  for (const card of await page.locator('.example').all()) {
    await card.scrollIntoViewIfNeeded()
    await expect(card.locator('img')).toHaveJSProperty('naturalWidth', 560)
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  expect(await seriousViolations(page)).toEqual([])
})

for (const { name, title } of listed) {
  test(`the example ${name} opens from its card, and runs`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' })
    await page.goto('/')
    await page.getByRole('button', { name: title }).click()
    await allDone(page)
    expect(JSON.parse(readFileSync(`public/examples/${name}.coppice.json`, 'utf8')).title).toBe(title)
    await expect(page.locator('[data-cell] strong', { hasText: /^Try$/ }).first()).toBeVisible()
  })
}
