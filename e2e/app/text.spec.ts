import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, test } from './support.ts'

const reviews = [
  sampleCell('food-reviews'),
  {
    id: 'some',
    op: 'SampleRows',
    inputs: { table: 'data' },
    params: { by: 'count', count: 300 },
    view: { folded: true },
  },
]

test('a forest reads reviews, its text settings can be changed, and a typed review gets an answer', async ({
  page,
}) => {
  const model = {
    id: 'model',
    op: 'RandomForestClassifier',
    inputs: { table: 'some' },
    params: { nEstimators: 10 },
  }
  await page.goto(linkTo([...reviews, model]))
  await allDone(page)
  const card = cell(page, 'model')
  const limit = card.getByText(/reads only the 1,000 most frequent/)
  await expect(limit).toBeVisible()
  await button(card, 'Read the text').click()
  const before = await limit.textContent()
  await card.getByLabel('Stem words').click()
  await expect(limit).not.toHaveText(before)
  await allDone(page)

  await button(card, 'Try a row').click()
  const answer = card.locator('.try-answer')
  await expect(answer).toContainText('%')
  const ofNothing = await answer.textContent()
  await card.getByRole('textbox', { name: 'review' }).fill('I love it, the best ever, great and delicious')
  await expect(answer).not.toHaveText(ofNothing)
  expect(await seriousViolations(page)).toEqual([])
})

test('documents are mapped by truncated SVD and t-SNE', async ({ page }) => {
  await page.goto(linkTo(reviews))
  await allDone(page)
  await button(page, 'Map the rows with t-SNE').click()
  await expect(page.getByText(/50 components with/).first()).toBeVisible()
  await allDone(page)
  await expect(page.locator('[data-cell][data-status=done]')).toHaveCount(4)
})
