import { expect, test } from 'vitest'
import { exportModel } from '../../src/index.ts'
import {
  AMOUNT,
  awkwardTree,
  CLASSES,
  deepTree,
  KIND,
  LEVELS,
  rows,
  treeCases,
} from '../support/awkward-trees.ts'
import { inPython, runProgram } from './programs.ts'

/** Python's SQLite takes the values as parameters, so none passes through our quoting. */
async function inSqlite(model, names: string[], values: unknown[][]) {
  return inPython<unknown[]>(
    `import sqlite3
database = sqlite3.connect(":memory:")
names = ['"' + name.replace('"', '""') + '"' for name in given["names"]]
database.execute(f"CREATE TABLE data ({', '.join(names)})")
database.executemany(f"INSERT INTO data VALUES ({', '.join('?' * len(names))})", given["values"])
result = [row[-1] for row in database.execute(given["sql"])]`,
    { given: { names, values, sql: await exportModel(model, 'sql') } },
  )
}

/** As SQLite's own date() and datetime() write them. */
const asText = (date: Date) =>
  date
    .toISOString()
    .replace('T', ' ')
    .replace(/( 00:00:00)?\.000Z/, '')

test.each(treeCases)('SQLite predicts as the tree does: $algorithm, $prepare', async (given) => {
  const { model, predictions } = await awkwardTree(given)
  const values = rows.map((row) =>
    Object.values(row).map((value) => (value instanceof Date ? asText(value) : value)),
  )
  expect(await inSqlite(model, Object.keys(rows[0]), values)).toEqual(predictions)
})

test('SQLite takes a very deep tree, and refuses a table that lacks a column', async () => {
  const { model, x, y } = await deepTree()
  const values = x.map((value) => [value])
  expect(await inSqlite(model, ['x'], values)).toEqual(y)
  await expect(inSqlite(model, ['other'], values)).rejects.toThrow('no such column')
})

test('dot lays out every node, and draws each name as it is', async () => {
  const { model } = await awkwardTree(treeCases[2])
  const { objects, edges } = JSON.parse(
    await runProgram('dot', ['-Tjson'], { input: await exportModel(model, 'dot') }),
  )
  const drawn = (parts) => parts.flatMap((part) => part._ldraw_.flatMap(({ text }) => text?.trim() ?? []))
  expect([objects.length, edges.length]).toEqual([
    2 * model.attributes.nLeaves - 1,
    2 * model.attributes.nLeaves - 2,
  ])
  expect(drawn(objects)).toEqual(expect.arrayContaining([AMOUNT, KIND, '__proto__', ...CLASSES]))
  for (const level of LEVELS) expect(drawn(edges).join('\n')).toContain(level.replace('\n', ' '))
})
