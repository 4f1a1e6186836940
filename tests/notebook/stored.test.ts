// What a release has written must open in all later ones, so the fixtures are added to and never changed.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { runNotebook } from '../../src/index.ts'
import { packFiles, unpackFiles } from '../../src/notebook/packed-files.ts'
import { notebookOf, samples } from '../support/notebooks.ts'
import { snippetsIn } from '../support/snippets.ts'

const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex')
const holding = (sha256, extras = {}) =>
  notebookOf([{ id: 'data', op: 'File', params: { name: 'own.csv', sha256 } }], extras)

test.each(['notebook-1.coppice.json', 'link-1.txt'])(
  '%s opens whole, with the file inside it',
  async (name) => {
    const { cells } = await runNotebook(readFileSync(`tests/fixtures/stored/${name}`, 'utf8'), { samples })
    expect(Object.values(cells).map(({ status }) => status)).toEqual(Array(6).fill('done'))
    expect(cells.score.summary).toMatchObject({ rows: 6, accuracy: 1 })
    expect(cells.clusters.summary.inertia).toBeCloseTo(1277.93, 2)
  },
)

test("the manual's notebook runs, and so does the link that its function makes", async () => {
  const [json] = snippetsIn('file-format', 'json')
  const { linkTo } = await import(`data:text/javascript;base64,${btoa(snippetsIn('file-format', 'js')[0])}`)
  const { cells } = await runNotebook(json, { samples })
  expect(cells.score.summary.accuracy).toBeGreaterThan(0.9)
  expect((await runNotebook(linkTo(JSON.parse(json)), { samples })).cells).toEqual(cells)
})

test.each([0, 1, 2 ** 18, 2 ** 18 + 1])('a file of %i bytes is carried unchanged', async (length) => {
  const bytes = Uint8Array.from({ length }, (_, index) => (index * index) % 251)
  const sha256 = sha256Of(bytes)
  const packed = await packFiles({ notebook: holding(sha256), files: new Map([[sha256, new Blob([bytes])]]) })
  const { notebook, files } = await unpackFiles(JSON.parse(JSON.stringify(packed)))
  expect(notebook).toEqual(holding(sha256))
  expect(Buffer.from(await files.get(sha256).arrayBuffer()).equals(bytes)).toBe(true)
})

test.each([
  ['other bytes', () => gzipSync('a\n2\n').toString('base64'), /"own.csv".* is damaged/],
  ['cut off', () => gzipSync('a\n1\n').subarray(0, 12).toString('base64'), /is damaged/],
  ['not base64', () => '!!', /is damaged/],
  ['too big', () => gzipSync(Buffer.alloc(129 * 2 ** 20), { level: 1 }).toString('base64'), /128 MB/],
])('a carried file that is %s is refused', async (_, packed, message) => {
  const sha256 = sha256Of('a\n1\n')
  await expect(unpackFiles(holding(sha256, { files: { [sha256]: packed() } }))).rejects.toThrow(message)
})
