import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { penguinCells } from '../../tests/support/penguin-cells.ts'
import { allDone, button, cell, drop, linkTo, seriousViolations, test, type } from './support.ts'

async function exported(page, format) {
  await button(page, 'Export Decision tree').press('Enter')
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: new RegExp(`^${format}`) }).press('Enter'),
  ])
  return [download.suggestedFilename(), readFileSync(await download.path())] as const
}

test('an exported model, dropped on the page, predicts, and lasts through a reload and a link', async ({
  page,
  browser,
}) => {
  await page.goto(linkTo(penguinCells))
  await allDone(page)
  await expect(button(page, 'Export Decision tree')).toBeEnabled()
  const [sqlName, sql] = await exported(page, 'SQL')
  expect([sqlName, String(sql)]).toEqual(['Decision tree.sql', expect.stringContaining('WHEN data."')])
  const [name, bytes] = await exported(page, 'Model file')

  await page.goto('/')
  await drop(page, name, bytes)
  await expect(cell(page, 'model')).toContainText('species: Adelie, Chinstrap or Gentoo')
  const answer = (where) =>
    cell(where, 'model').getByRole('region', { name: 'Try a row' }).getByRole('status')
  async function expectGentoo(where) {
    await type(cell(where, 'model'), 'flipper_length_mm', '225')
    await type(cell(where, 'model'), 'bill_depth_mm', '14')
    await expect(answer(where)).toContainText('Gentoo')
  }
  await expect(answer(page)).not.toContainText('Gentoo')
  await expectGentoo(page)

  await drop(page, 'penguins.csv')
  await button(page, 'Predict for penguins.csv').click()
  await button(page, 'Evaluate on penguins.csv').click()
  await allDone(page)
  await expect(cell(page, 'predict')).toContainText('probability:Gentoo')
  await expect(cell(page, 'evaluate')).toContainText(/9\d\.\d%/)
  expect(await seriousViolations(page)).toEqual([])

  await expect(page.getByText('Saved', { exact: true })).toBeVisible()
  await page.reload()
  await allDone(page)
  await expectGentoo(page)

  await button(page, 'Share').click()
  await page.getByLabel('Include my data').check()
  const field = page.getByRole('textbox', { name: 'Link' })
  await expect(field).toHaveValue(/#nb=.{3000}/)
  const other = await browser.newPage()
  await other.goto(await field.inputValue())
  await allDone(other)
  await expectGentoo(other)
  await drop(other, 'cut.safetensors', bytes.subarray(0, -1))
  await expect(other.getByRole('alert')).toContainText('cut.safetensors is cut off')
  await other.close()
})
