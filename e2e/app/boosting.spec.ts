import { expect } from '@playwright/test'
import { allDone, cell, linkTo, sampleCell, test } from './support.ts'

test.use({ reducedMotion: 'reduce' })

test('stopping early adds a validation curve and ends the trees sooner', async ({ page }) => {
  const params = { maxIter: 60, learningRate: 0.5 }
  const model = { id: 'model', op: 'HistGradientBoostingRegressor', inputs: { table: 'data' }, params }
  await page.goto(linkTo([sampleCell('diabetes'), model]))
  await allDone(page)
  const card = cell(page, 'model')
  const validation = card.getByRole('img', { name: /^loss by round: .*validation/ })
  await expect(card).toContainText('Tree 60 of 60')
  await expect(validation).toHaveCount(0)

  const stopEarly = card.getByRole('combobox', { name: 'Stop early' })
  await stopEarly.selectOption('Always')
  await expect(card).toContainText(/[12]\d trees, stopped early/)
  await expect(validation).toBeVisible()
  await stopEarly.selectOption('Never')
  await expect(card).toContainText('Tree 60 of 60')
})
