import { expect } from '@playwright/test'
import { penguinCells } from '../../tests/support/penguin-cells.ts'
import { allDone, button, cell, downloaded, linkTo, seriousViolations, test } from './support.ts'

const folded = penguinCells.map((one) => ({ ...one, view: { folded: true } }))

test('a model is explained on its held-out rows, from its worst row to the parts of that answer', async ({
  page,
}) => {
  await page.goto(linkTo(folded))
  await allDone(page)
  await button(page, 'Explain this model').click()
  await allDone(page)
  const explain = cell(page, 'explain')
  const caption = explain.locator('figcaption')
  async function open(name, words) {
    await explain.getByRole('tab', { name }).click()
    await expect(caption).toContainText(words)
  }
  await expect(caption).toContainText(/It leans most on (flipper|bill)_length_mm.*86 held-out rows/)

  await open('Dependence', 'the average probability of Adelie goes from')
  await explain.getByRole('combobox', { name: 'Column' }).selectOption('year')
  await expect(caption).toContainText('year does not move')

  await open('Worst rows', 'of 86 held-out rows')
  const worst = explain.locator('tbody tr').first()
  const [row, actual, predicted, probability] = await worst.locator('th, td').allTextContents()
  expect(actual).not.toBe(predicted)
  await worst.getByRole('button', { name: /^Why/ }).click()
  await expect(explain).toContainText(`Row ${row}: predicted ${predicted}, in fact ${actual}`)
  const waterfall = explain.getByRole('img', { name: /^Row \d+: the probability/ })
  await expect(waterfall).toHaveAccessibleName(
    new RegExp(`of ${predicted} starts at .* ends at ${probability}`),
  )
  const dot = explain.locator('.beeswarm circle').first()
  await dot.click({ force: true })
  await expect(explain.getByRole('combobox', { name: 'Row' })).not.toHaveValue(row)
  expect(await seriousViolations(page)).toEqual([])

  await open('Groups', 'On 86 held-out rows')
  const dream = explain.getByRole('row', { name: /^Dream/ })
  await dream.getByRole('button').click()
  await expect(explain).toContainText(`${await dream.locator('td').first().textContent()} of 86 rows`)
  expect(await seriousViolations(page)).toEqual([])
  expect((await downloaded(page, 'explain', 'Download groups as CSV'))[1]).toMatch(
    /column,group,rows,accuracy[^]*island,Dream,/,
  )
})
