import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { strFromU8, unzipSync } from 'fflate'
import { penguinCells } from '../../tests/support/penguin-cells.ts'
import { allDone, button, linkTo, seriousViolations, test } from './support.ts'

test('the dialog shows a notebook as code, names what is left out, and downloads it with its data', async ({
  page,
}) => {
  await page.goto(linkTo([...penguinCells, { id: 'chart', op: 'Histogram', inputs: { table: 'data' } }]))
  await allDone(page)
  await button(page, 'Share').click()
  await page.getByRole('tab', { name: 'Code' }).click()
  const code = page.getByRole('textbox', { name: 'Code' })
  const differences = page.getByRole('region', { name: 'Differences from the notebook' })
  await expect(code).toHaveValue(/from sklearn.tree import DecisionTreeClassifier/)
  await expect(differences).toContainText('Histogram: Left out. The script draws no charts.')
  expect(await seriousViolations(page)).toEqual([])

  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download the code').click(),
  ])
  const files = unzipSync(readFileSync(await saved.path()))
  expect(strFromU8(files['notebook.py'])).toBe(await code.inputValue())
  expect(strFromU8(files['data.csv']).trimEnd().split('\n')).toHaveLength(345)

  await page.getByRole('combobox', { name: 'Language' }).selectOption('typescript')
  await expect(code).toHaveValue(/await runStep\('Histogram'/)
  await expect(differences).toHaveCount(0)
})
