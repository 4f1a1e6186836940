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

/** The number in the caption and the number of rings, read at one moment. */
function supportCounts(card): Promise<number[]> {
  return card.evaluate((element: HTMLElement) => [
    Number(/(\d+) support vectors/.exec(element.textContent)?.[1]),
    element.querySelector('.rings').getAttribute('d').split('M').length - 1,
  ])
}

/** Early frames of training have few support vectors, so this waits for a count in the range. */
function expectRings(card, least: number, most: number) {
  return expect(async () => {
    const [said, drawn] = await supportCounts(card)
    expect(drawn).toBe(said)
    expect(drawn).toBeGreaterThanOrEqual(least)
    expect(drawn).toBeLessThanOrEqual(most)
  }).toPass({ timeout: 30_000 })
}

test('rings and margins follow C and the kernel', async ({ page }) => {
  const card = await open(page, shapeCell('moons'), 'SVC')
  await expectRings(card, 40, 70)
  await expect(card.locator('.contours.guide')).toBeVisible()

  await card.getByRole('slider', { name: /^Cost of a mistake/ }).press('End')
  await allDone(page)
  await expectRings(card, 5, 20)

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
