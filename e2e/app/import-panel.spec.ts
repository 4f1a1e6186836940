import { expect } from '@playwright/test'
import { allDone, button, cell, drop, expectStatus, seriousViolations, test, type } from './support.ts'

async function openPanel(page, content, name = 'data.csv') {
  await page.goto('/')
  await drop(page, name, Buffer.from(content))
  await page.getByRole('button', { name: 'Import choices' }).click()
  return page.getByRole('dialog')
}
const menu = (panel, name) => panel.getByRole('combobox', { name, exact: true })
const columnRow = (panel, name) =>
  panel.getByRole('listitem').filter({ has: menu(panel.page(), `Type of ${name}`) })
const lines = (count, line) => Array.from({ length: count }, (_, row) => line(row)).join('\n')

test('guesses are shown, and a choice is marked, undone and reset', async ({ page }) => {
  const panel = await openPanel(page, 'size;kind\n1,5;a\n-999;b\n3,5;a\n')
  await expect(menu(panel, 'Separator')).toHaveValue(';')
  await expect(menu(panel, 'Separator')).toHaveAccessibleDescription('guessed')
  await expect(menu(panel, 'Decimal mark')).toHaveValue(',')
  await type(panel, 'Missing markers', '-999')
  await expect(columnRow(panel, 'size')).toContainText('1.5 · 3.5')
  await expect(panel.getByLabel('Missing markers', { exact: true })).toHaveAccessibleDescription('chosen')
  await menu(panel, 'Role of kind').selectOption('target')
  await expect(panel.getByRole('status')).toHaveText('3 rows · 2 columns · target kind')
  expect(await seriousViolations(page)).toEqual([])

  await menu(panel, 'Role of kind').press('Control+z')
  await expect(panel.getByRole('status')).toHaveText('3 rows · 2 columns')
  await button(panel, 'Reset missing markers').click()
  await expect(columnRow(panel, 'size')).toContainText('1.5 · -999 · 3.5')
  await expect(button(panel, 'Reset all')).toBeDisabled()
})

test('a file that could not be read is mended in the panel', async ({ page }) => {
  const panel = await openPanel(page, 'a,b,c\n1,2,3\n4,5,6\n7,8\n9,10,11\n')
  await expect(panel.getByRole('alert')).toContainText('line 4')
  await expect(panel.getByRole('region', { name: 'The first lines' })).toContainText('9,10,11')
  expect(await seriousViolations(page)).toEqual([])
  await type(panel, 'Header row', 'top')
  await expect(panel.getByRole('alert')).toContainText('headerRow must be')
  await button(panel, 'Reset header row').click()
  await menu(panel, 'Short rows').selectOption('fill')
  await expect(panel.getByRole('status')).toHaveText('4 rows · 3 columns')
  await expectStatus(cell(page, 'data'), 'done')
})

test('thousands of columns are changed at once, and only those that match the search', async ({ page }) => {
  const names = Array.from({ length: 20_000 }, (_, column) => `${column % 2 ? 'odd' : 'even'}${column}`)
  const panel = await openPanel(
    page,
    `${names.join()}\n${lines(3, (row) => names.map(() => row / 2).join())}`,
  )
  await panel.getByLabel('Select all 20,000 columns').check()
  await panel.getByLabel('Find columns').fill('odd')
  await expect(panel.getByLabel('Select all 10,000 columns')).toBeChecked()
  await menu(panel, 'Role of the selected columns').selectOption('meta')
  await panel.getByLabel('Find columns').fill('feature')
  await expect(menu(panel, 'Role of even0')).toHaveValue('feature')
  await expect(panel.getByLabel('Select all 10,000 columns')).toBeVisible()
  await panel.getByLabel('Find columns').fill('odd19999')
  await expect(menu(panel, 'Role of odd19999')).toHaveValue('meta')
})

test('the remedies for columns add up', async ({ page }) => {
  const cells = {
    when: (row) => `0${(row % 9) + 1}/04/2024`,
    ['__proto__']: (row) => ['cat', 'cat', 'Cat', 'dog'][row % 4],
    amount: (row) => `"${row + 1},234"`,
    region: (row) => ['NA', 'EU', 'US'][row % 3],
    zip: (row) => `0${1000 + row}`,
    share: (row) => `${row}%`,
    weight: (row) => (row === 1 ? 'lost' : 3 * row),
    score: (row) => (row % 3 === 1 ? 'absent' : 7 * row),
    date: (row) => 20240101 + 2 * (row % 9),
  }
  const body = lines(24, (row) =>
    Object.values(cells)
      .map((make) => make(row))
      .join(),
  )
  const panel = await openPanel(page, `${Object.keys(cells).join()}\n${body}`)
  const remedies = [
    ['Read the day first', 'when', '2024-04-01 · 2024-04-02'],
    ['Merge them', '__proto__', 'cat · dog'],
    ['Read it as 1.234', 'amount', '1.234 · 2.234'],
    ['Read "NA" as missing', 'region', /regionEU · US/],
    ['Read as numbers', 'zip', '1000 · 1001'],
    ['Keep the cells as written', 'share', '0% · 1%'],
    ['Read the column as labels', 'weight', '0 · lost'],
    ['Read as numbers, and the rest as missing', 'score', '0 · 14 · 21'],
    ['Read as dates', 'date', '2024-01-01'],
  ]
  for (const [remedy, name, shown] of remedies) {
    await expect(columnRow(panel, name)).not.toContainText(shown)
    await button(panel, remedy).click()
    await expect(button(panel, remedy)).toHaveCount(0)
  }
  for (const [, name, shown] of remedies) await expect(columnRow(panel, name)).toContainText(shown)
})

const numbers = lines(6, (row) => `${row + 0.5},${3 * row}`)
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))
for (const [subject, content, remedies, field, value] of [
  [
    'units and totals',
    `a,b\nkg,cm\n${numbers}\nTotal,45\n`,
    ['Keep it', 'Leave it out'],
    'Lines to leave out',
    '9',
  ],
  ['totals and units', `a,b\nkg,cm\n${numbers}\nTotal,45\n`, ['Leave it out'], 'Lines to leave out', '2, 9'],
  ['a preamble', `Report,\n\na,b\n${numbers}`, ['Use line 1 as the header'], 'Header row', '1'],
  [
    'a missing header',
    `${numbers}\n7.5,x`,
    ['Read the column as labels', 'Use it as the header'],
    'Header row',
    '1',
  ],
  [
    'a code page',
    bytes('a,b\ncaf', [0xe9], ',1\nth', [0xe9], ',2\n'),
    [/^Read as /],
    'Encoding',
    /^(?!windows-1252)/,
  ],
  [
    'stray bytes',
    bytes(`a,b\n${lines(40, () => 'café,1')}\nth`, [0xe9], ',2\n'),
    [/^Read the whole/],
    'Encoding',
    'windows-1252',
  ],
]) {
  test(`the remedies for ${String(subject)} work from the cell`, async ({ page }) => {
    await page.goto('/')
    await drop(page, 'data.csv', Buffer.from(content))
    for (const remedy of remedies) {
      await button(page, remedy).click()
      await expect(button(page, remedy)).toHaveCount(0)
      await allDone(page)
    }
    await page.getByRole('button', { name: /^Import choices \(/ }).click()
    await expect(page.getByLabel(field, { exact: true })).toHaveValue(value)
  })
}

test('choices for columns that another header removes can be forgotten', async ({ page }) => {
  const panel = await openPanel(page, `a,b\n${numbers}`)
  await menu(panel, 'Type of a').selectOption('text')
  await type(panel, 'Header row', '0')
  await button(panel, 'Forget the unused choices').click()
  await expect(panel.getByText('were not used')).toHaveCount(0)
  await expect(menu(panel, 'Type of column1')).toBeVisible()
})
