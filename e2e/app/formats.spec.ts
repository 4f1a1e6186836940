import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect } from '@playwright/test'
import { zipSync } from 'fflate'
import { cell, drop, expectStatus, test, type } from './support.ts'

const fixture = (name) => readFileSync(`tests/fixtures/formats/${name}`)
const menu = (panel, name) => panel.getByRole('combobox', { name, exact: true })

async function openPanel(page, name, bytes = fixture(name)) {
  await page.goto('/')
  await drop(page, name, bytes)
  await expectStatus(cell(page, 'data'), 'done')
  await page.getByRole('button', { name: 'Import choices' }).click()
  return page.getByRole('dialog')
}

const ARFF = '@relation r\n@attribute x real\n@attribute city {Oslo,Zürich}\n@data\n{0 2, 1 Zürich}\n{}\n'

for (const [name, size, bytes] of [
  ['shop.xlsx', '24 rows · 6 columns'],
  ['shop-pandas.parquet', '24 rows · 6 columns'],
  ['shop-lz4.feather', '24 rows · 6 columns'],
  ['shop.npy', '24 rows · 6 columns'],
  ['shop.jsonl.gz', '24 rows · 6 columns', gzipSync(fixture('shop-epochs.jsonl'))],
  ['sparse.arff', '2 rows · 2 columns', Buffer.from(ARFF)],
] as const) {
  test(`${name} is dropped and read`, async ({ page }) => {
    const panel = await openPanel(page, name, bytes)
    await expect(panel.getByRole('status')).toContainText(size)
    await expect(panel.getByRole('listitem').filter({ has: menu(page, 'Type of city') })).toContainText(
      'Zürich',
    )
  })
}

test('an entry of an archive is picked, and then a sheet', async ({ page }) => {
  const others = ['shop-zstd.parquet', 'shop-gzip.parquet', 'shop-brotli.parquet', 'shop-zstd.feather']
  const files = Object.fromEntries(['report.xlsx', ...others].map((name) => [`2024/${name}`, fixture(name)]))
  const panel = await openPanel(page, 'all.zip', zipSync({ ...files, '__MACOSX/._x': new Uint8Array(9) }))
  const entries = menu(panel, 'File in the archive')
  await expect(entries.getByRole('option')).toHaveText(Object.keys(files))
  await expect(menu(panel, 'Sheet')).toHaveValue('Sales & costs')
  await type(panel, 'Lines to leave out', '2, 8')
  await menu(panel, 'Sheet').selectOption('Staff')
  await expect(panel.getByRole('status')).toHaveText('2 rows · 2 columns')
  for (const name of others) {
    await entries.selectOption(`2024/${name}`)
    await expect(panel.getByRole('status')).toHaveText('24 rows · 6 columns')
    await entries.selectOption('2024/report.xlsx')
    await expect(panel.getByRole('status')).toHaveText('3 rows · 6 columns')
  }
})
