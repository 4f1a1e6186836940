import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { readTable } from '../../src/formats/read-table.ts'
import { fixture, refusal, utf8 } from './support.ts'

const latin1 = (text) => Buffer.from(text, 'latin1')
const manyRows = (count) => `a,b,c\n${'1.5,22,word\n'.repeat(count)}`
const packed = gzipSync(manyRows(5000))

test.each([
  ['nothing', '', /^data.csv is empty/],
  ['blank lines', '\n \r\n,,\n', /is empty/],
  ['a long row', 'a,b\n1,2\n3,4,5\n6,7\n', /3 cells instead of 2 on line 3/],
  ['only long rows', 'a,b\n1,2,3\n4,5,6\n', /3 cells instead of 2 on line 2/],
  ['a very long row', 'a,b\n1,2\n1,2,3,4,5,6,7\n', /7 cells instead of 2 on line 3/],
  ['a short row', 'a,b,c\n1,2,3\n4,5\n6,7,8\n', /2 cells instead of 3 on line 3.*shortRows/],
  ['only short rows', 'a,b,c\n1,2\n4,5\n', /2 cells instead of 3 on line 2/],
  ['a short row of words', 'a,b,c\nx,y\nu,v,w\n', /2 cells instead of 3 on line 2/],
  ['a short row far down', `${manyRows(50_000)}1\n2,3,x\n`, /1 cell instead of 3 on line 50002/],
  ['a short row after a line break in quotes', 'a,b\r\n"x\r\ny",1\r\n2\r\n3,4\r\n', /on line 4/],
  ['a cut in a row', 'a,b,c\n1,2,3\n4,5', /cut off.*line 3/],
  ['a cut in quotes', 'a,b\n1,"x"\n2,"y\nz', /cut off.*line 3/],
  ['a cut in the quotes of the only row', 'a,b\n1,"x', /cut off.*line 2/],
  ['a cut in the header', '"a","b', /cut off.*line 1/],
  ['a quote that would swallow rows', 'a,b\n1,"x\n2,y\n3,"z"\n', /never closed on line 2/],
  ['a giant cell', `a,b\n1,${'x'.repeat(2 ** 24 + 9)}\n`, /more than 16 MB on line 2/],
  ['binary data', Uint8Array.from({ length: 4000 }, (_, at) => (at * 167) % 256), /binary.*line 1/],
  ['zeros', new Uint8Array(4000), /binary/],
  ['binary data after text', latin1(`a,b\n1,2\n${'\x01\x02\x90'.repeat(50)}`), /binary.*line 3/],
  ['binary data far down', latin1(`${manyRows(5000)}1,2,${'\x01\x02\x90'.repeat(500)}`), /binary.*line 5002/],
  ['cut gzip', packed.subarray(0, -20), /gzip.*cut off or damaged/],
  ['gzip with a wrong checksum', packed.with(-6, packed.at(-6) ^ 1), /gzip.*cut off or damaged/],
  ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), /UTF-32/],
])('%s is refused', async (_, source, message) => {
  await expect(readTable(source, { name: 'data.csv' })).rejects.toMatchObject(
    refusal('unreadable-file', message),
  )
})

test.each([
  ['old Excel.*Save it as an Excel workbook', latin1(`\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1${'\0'.repeat(600)}`)],
  ['OpenDocument', zipSync({ 'META-INF/manifest.xml': utf8('<manifest/>') })],
  ['xlsb', zipSync({ 'xl/workbook.bin': utf8('x') })],
  ['pickled Python objects', fixture('objects.npy')],
  ['128-bit integers', fixture('int128.arrow')],
  ['pickle', latin1('\x80\x05\x95\x01')],
  ['archive inside', zipSync({ 'a.zip': zipSync({ 'a.csv': utf8('a\n1\n') }) })],
  ['web page', '<!DOCTYPE html><title>Not found</title>'],
])('%s is recognised by content', async (title, source) => {
  await expect(readTable(source, { name: 'a.csv' })).rejects.toMatchObject(refusal('unsupported', title))
})

test.each([
  ['many-rows.parquet', /101,000,000 rows/],
  ['long-texts.parquet', /unpacks to more than 1 GB/],
  ['long-texts.feather', /unpacks to more than 1 GB/],
])('%s is refused before it is unpacked', async (name, message) => {
  await expect(readTable(fixture(name))).rejects.toMatchObject(refusal('limit-exceeded', message))
})

test('a Parquet page with a run of billions is refused', async () => {
  const bytes = Buffer.from(fixture('shop-none.parquet'))
  // The levels of a column with no missing values: their length, then a run of 24 ones.
  bytes.set([0xfe, 0xff, 0xff, 0xff, 0x07], bytes.indexOf(Buffer.of(2, 0, 0, 0, 48, 1)) + 4)
  await expect(readTable(bytes)).rejects.toMatchObject({
    ...refusal('unreadable-file', /Parquet.*damaged/),
    cause: { message: 'A run is longer than its page.' },
  })
})

test('an Arrow decimal with a scale of millions is refused', async () => {
  const bytes = Buffer.from(fixture('kinds.feather'))
  const precisionAndScale = Buffer.from(Int32Array.of(20, 2).buffer)
  bytes.writeInt32LE(9e7, bytes.lastIndexOf(precisionAndScale) + 4)
  await expect(readTable(bytes)).rejects.toMatchObject({ cause: { message: 'A scale is impossible.' } })
})

test.each([6, 9])(
  'gzip members that add up to gigabytes, the first at level %i, are refused unopened',
  async (level) => {
    const plain = Buffer.alloc(2 ** 22, 'a,b\n')
    const [first, member] = [gzipSync(plain, { level }), gzipSync(plain)]
    // Unpacking would stop at the damaged first member, with another message.
    const bomb = Buffer.concat([first.with(30, ~first[30]), ...Array(300).fill(member)])
    await expect(readTable(bomb)).rejects.toMatchObject(
      refusal('limit-exceeded', /unpacks to more than 1 GB/),
    )
  },
)

test('a gzip file stored within another is not taken for a member of it', async () => {
  const zip = zipSync({ 'a.csv.gz': gzipSync('a\n1\n', { level: 0 }) }, { level: 0 })
  expect((await readTable(gzipSync(zip, { level: 0 }))).rowCount).toBe(1)
})

test.each([
  ['admits', 2 ** 31, 'limit-exceeded', /unpacks to more than 1 GB/],
  ['hides', 100, 'unreadable-file', /damaged/],
])('a zip entry that %s its size is refused', async (_, size, code, message) => {
  const zip = Buffer.from(zipSync({ 'a.csv': utf8(manyRows(50_000)) }))
  zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24)
  await expect(readTable(zip)).rejects.toMatchObject(refusal(code, message))
})

test('20,000 columns are read, and one more is refused', async () => {
  const wide = (count) =>
    `${Array.from({ length: count }, (_, at) => `c${at}`).join()}\n${'1,'.repeat(count)}\n`
  expect((await readTable(wide(20_000))).columns).toHaveLength(20_000)
  await expect(readTable(wide(20_001))).rejects.toMatchObject(refusal('limit-exceeded', /20,000 columns/))
})

test('too many cells are refused, but blank lines are not cells', async () => {
  const header = `${Array.from({ length: 1000 }, (_, at) => `c${at}`).join()}\n`
  await expect(readTable(header + '1\n'.repeat(100_001), { headerRow: 1 })).rejects.toMatchObject(
    refusal('limit-exceeded', /100 million cells/),
  )
  expect((await readTable(`${header}${'1,'.repeat(1000)}${'\n'.repeat(200_000)}`)).rowCount).toBe(1)
})

test('a Blob over 1 GB is refused unread', async () => {
  const huge = Object.defineProperty(new Blob(['a']), 'size', { value: 2 ** 30 + 1 })
  await expect(readTable(huge)).rejects.toMatchObject(refusal('limit-exceeded', /1 GB/))
})

test('a small gzip file that unpacks to gigabytes is refused without being kept', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24, '1,2\n'))
  const bomb = Buffer.concat(Array.from({ length: 256 }, () => member))
  const before = process.resourceUsage().maxRSS
  await expect(readTable(bomb)).rejects.toMatchObject(refusal('limit-exceeded', /unpacks to more than 1 GB/))
  expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(400)
})

test.each([
  [{ delimiter: ',' }, /no parameter "delimiter".*separator/],
  [{ separator: 'tab' }, /separator must be.*got "tab"/],
  [{ encoding: 'klingon' }, /encoding must be.*got "klingon"/],
  [{ headerRow: -1 }, /headerRow must be/],
  [{ headerRow: 9 }, /has no line 9/],
  [{ skipLines: [0] }, /skipLines must be/],
  [{ decimal: ';' }, /decimal must be "." or ","/],
  [{ missing: 'NA' }, /missing must be a list/],
  [{ columns: { a: { type: 'float' } } }, /Column "a": type must be "number"/],
  [{ columns: { a: 'number' } }, /Column "a".*must be an object/],
  [null, /must be an object/],
])('the options %j are refused', async (options, message) => {
  await expect(readTable('a\n1\n', options)).rejects.toMatchObject(refusal('invalid-parameter', message))
})

test('an unknown column and a source of the wrong kind are named', async () => {
  await expect(readTable('a\n1\n', { columns: { b: {} } })).rejects.toMatchObject(
    refusal('unknown-column', /"b"/),
  )
  await expect(readTable(42)).rejects.toMatchObject(refusal('invalid-input', /got 42/))
})

test('progress rises to 1, and the source is left unchanged', async () => {
  const bytes = utf8(manyRows(100_000))
  const fractions = []
  await readTable(bytes, { onProgress: (fraction) => fractions.push(fraction) })
  expect(fractions.length).toBeGreaterThan(5)
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b))
  expect(fractions.at(-1)).toBe(1)
  expect(Buffer.compare(bytes, utf8(manyRows(100_000)))).toBe(0)
})

test('cancelling stops the read at the next slice', async () => {
  const controller = new AbortController()
  const fractions = []
  const onProgress = (fraction) => {
    fractions.push(fraction)
    controller.abort()
  }
  const reading = readTable(manyRows(100_000), { signal: controller.signal, onProgress })
  await expect(reading).rejects.toMatchObject({ code: 'cancelled' })
  expect(fractions).toHaveLength(1)
})
