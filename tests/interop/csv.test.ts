import { expect, test } from 'vitest'
import { tableFrom, writeCsv } from '../../src/index.ts'
import { inPython } from './programs.ts'

test('pandas reads our CSV, with quotes, line breaks, non-Latin text and missing values', async () => {
  const columns = { 'say "hi"': ['a,b', 'two\nlines', null], 重さ: [0.1 + 0.2, null, -1e-300] }
  const read = await inPython(
    `import pandas as pd
frame = pd.read_csv("table.csv", float_precision="round_trip")
result = frame.astype(object).where(frame.notna(), None).to_dict("list")`,
    { files: { 'table.csv': new Uint8Array(await (await writeCsv(tableFrom(columns))).arrayBuffer()) } },
  )
  expect(read).toEqual(columns)
})
