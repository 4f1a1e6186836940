import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, seriousViolations, test, type } from './support.ts'

const CSV = 'x,y,kind\n0,0,oak\n3,4,oak\n6,8,elm\n20,0,elm\n20,9,elm'

test('the neighbours follow the pointer, the list and the tried row', async ({ page }) => {
  const data = { id: 'data', op: 'Inline', params: { csv: CSV }, target: 'kind', view: { folded: true } }
  const model = {
    id: 'model',
    op: 'KNeighborsClassifier',
    inputs: { table: 'data' },
    params: { nNeighbors: 3 },
    view: { row: 0 },
  }
  await page.goto(linkTo([data, model]))
  await allDone(page)
  const card = cell(page, 'model')
  const listFor = (subject) => card.getByRole('list', { name: `Nearest to ${subject}` })
  await expect(listFor('row 1 (oak)').getByRole('button')).toHaveText([
    /2oak\D+5$/,
    /3elm\D+10$/,
    /4elm\D+20$/,
  ])
  await expect(card).toContainText('elm has 2 of 3 votes.')

  const first = await card.locator('.neighbourhood > circle.outline').last().boundingBox()
  await button(card, 'Row 3 elm at distance 10').click()
  await expect(listFor('row 3 (elm)')).toBeVisible()
  await page.mouse.move(first.x + first.width / 2, first.y + first.height / 2)
  await expect(listFor('row 1 (oak)')).toBeVisible()
  await page.mouse.move(0, 0)
  await expect(listFor('row 3 (elm)')).toBeVisible()

  await button(card, 'Try a row').click()
  await type(card, 'x', '20')
  await type(card, 'y', '1')
  await expect(card).toContainText('elm has 3 of 3 votes.')
  await button(listFor('the tried row'), 'Row 5 elm at distance 8').click()
  await expect(card.getByRole('textbox', { name: 'y', exact: true })).toHaveValue('9')
  expect(await seriousViolations(page)).toEqual([])
})
