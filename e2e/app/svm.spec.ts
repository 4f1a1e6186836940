import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, test } from './support.ts'

const shapeCell = (shape) => ({ id: 'data', op: 'Generate', params: { shape }, view: { folded: true } })

async function open(page, source, op) {
  await page.goto(
    linkTo([source, { id: 'model', op, inputs: { table: 'data' }, prepare: { scale: 'standard' } }]),
  )
  await allDone(page)
  return cell(page, 'model')
}

async function supportCount(card) {
  return Number(/(\d+) support vectors/.exec(await card.locator('figcaption').innerText())[1])
}

test('rings and margins follow C and the kernel', async ({ page }) => {
  const card = await open(page, shapeCell('moons'), 'SVC')
  const ringCount = async () => (await card.locator('.rings').getAttribute('d')).split('M').length - 1
  const soft = await supportCount(card)
  expect(await ringCount()).toBe(soft)
  await expect(card.locator('.contours.guide')).toBeVisible()

  await card.getByRole('slider', { name: /^Cost of a mistake/ }).press('End')
  await expect.poll(() => supportCount(card)).toBeLessThan(soft / 2)
  await allDone(page)
  expect(await ringCount()).toBe(await supportCount(card))

  await card.getByRole('combobox', { name: 'Kernel' }).selectOption({ label: 'Linear' })
  await expect(card.getByRole('slider', { name: 'Gamma' })).toHaveCount(0)
  // A straight boundary is as long as the distance between its ends.
  const detour = () =>
    card.locator('.contours.outline').evaluate((path: SVGPathElement) => {
      const [start, end] = [0.01, 0.99].map((share) => path.getPointAtLength(share * path.getTotalLength()))
      return (0.98 * path.getTotalLength()) / Math.hypot(end.x - start.x, end.y - start.y)
    })
  await expect.poll(detour).toBeCloseTo(1, 2)

  await button(card, 'Try a row').click()
  await expect(card).toContainText('Scores, not probabilities.')
  expect(await seriousViolations(page)).toEqual([])
})

test('a regressor is suited to its target by a button, and shows its tube', async ({ page }) => {
  const card = await open(page, sampleCell('diabetes'), 'SVR')
  await button(card, 'Suit them to the target').click()
  await expect(card).toContainText('Choose progression as “Up” to see the tube of ±8')
  await expect(button(card, 'Suit them to the target')).toHaveCount(0)
  await card.getByRole('combobox', { name: 'Up' }).selectOption('progression')
  await expect(card.locator('.fitted-band')).toBeVisible()
})
