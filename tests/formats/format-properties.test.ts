import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { CoppiceError } from '../../src/core/errors.ts'
import { unpackRawLz4, unpackZstd } from '../../src/formats/archive/codecs.ts'
import { gunzip } from '../../src/formats/archive/gunzip.ts'
import { Zip } from '../../src/formats/archive/zip.ts'
import { JsonDocument } from '../../src/formats/json/document.ts'
import { ReadJob } from '../../src/formats/read-job.ts'
import { readTable } from '../../src/formats/read-table.ts'
import { widenFloat32 } from '../../src/formats/values/spellings.ts'
import { contents, fixture, SEEDED, utf8 } from './support.ts'

const FEW = { ...SEEDED, numRuns: 100 }
const holds = (parameters, ...property) => fc.assert(fc.asyncProperty(...property), parameters)
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
const label = fc
  .string({ unit: fc.constantFrom(...Array.from(`ab ,'"\\%{}?<&>\n\té東🗼`)) })
  .map((text) => `w${text}w`)
const rows = fc.array(fc.tuple(fc.option(finite), label), { minLength: 1, maxLength: 8 })
const asColumns = (cells) => ({ x: cells.map(([x]) => x), word: cells.map(([, word]) => word) })

test('JSON is read as JSON.parse reads it', async () => {
  const plain = (value) => {
    if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]))
    return Array.isArray(value) ? value.map(plain) : value
  }
  await holds(SEEDED, fc.jsonValue({ stringUnit: 'binary' }), fc.nat(3), async (value, indent) => {
    const text = JSON.stringify([value], null, indent)
    const json = await JsonDocument.open(utf8(text), new ReadJob({}))
    // Integers too long for a double are kept as their digits.
    const isLong = (item) =>
      typeof item === 'number' && /^-?\d+$/.test(String(item)) && !Number.isSafeInteger(item)
    const expected = JSON.parse(text, (_, item) => (isLong(item) ? String(item) : item))
    expect(JSON.stringify(plain(json.value(0)))).toBe(JSON.stringify(expected))
  })
})

test('ARFF is read back, dense or sparse', async () => {
  const quote = (word) => `'${word.replace(/['\\%]/g, '\\$&').replaceAll('\n', '\\n')}'`
  await holds(FEW, rows, fc.boolean(), async (cells, isSparse) => {
    const lines = cells.map(([x, word]) =>
      isSparse ? `{${x === 0 ? '' : `0 ${x ?? '?'}, `}1 ${quote(word)}}` : `${x ?? '?'},${quote(word)}`,
    )
    const text = `@relation r\n@attribute x numeric\n@attribute word string\n@data\n${lines.join('\n')}`
    expect(contents(await readTable(text))).toEqual(asColumns(cells))
  })
})

test('a sheet is read back, with or without prefixes, references and shared strings', async () => {
  const escape = (word) =>
    word.replace(/[<&>🗼]/gu, (mark) => `&#${mark.codePointAt(0)};`).replaceAll('\t', '_x0009_')
  const runs = (word) =>
    `<r><t>${word[0]}</t></r><r><t>${escape(word.slice(1))}</t></r><rPh><t>guide</t></rPh>`
  await holds(
    FEW,
    rows,
    fc.boolean(),
    fc.boolean(),
    fc.boolean(),
    async (cells, isPrefixed, isPlaced, isShared) => {
      const strings = []
      const cell = (value, place) => {
        const start = `<c${isPlaced ? ` r="${place}"` : ''}`
        if (typeof value !== 'string') return value === null ? `${start}/>` : `${start}><v>${value}</v></c>`
        if (!isShared) return `${start} t="inlineStr"><is>${runs(value)}</is></c>`
        return `${start} t="s"><v>${strings.push(`<si>${runs(value)}</si>`) - 1}</v></c>`
      }
      const lines = [['x', 'word'], ...cells].map(
        ([x, word], at) => `<row>${cell(x, `A${at + 1}`)}${cell(word, `B${at + 1}`)}</row>`,
      )
      const xml = (text) => utf8(isPrefixed ? text.replace(/<(\/?)/g, '<$1x:') : text)
      const book = zipSync({
        'xl/workbook.xml': xml('<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>'),
        'xl/_rels/workbook.xml.rels': utf8(
          '<R><Relationship Id="a" Type="t/worksheet" Target="/xl/s.xml"/></R>',
        ),
        'xl/s.xml': xml(`<worksheet><sheetData>${lines.join('\n')}</sheetData></worksheet>`),
        'xl/sharedStrings.xml': xml(`<sst>${strings.join('')}</sst>`),
      })
      expect(contents(await readTable(book, { headerRow: 1, skipLines: [] }))).toEqual(asColumns(cells))
    },
  )
})

test('a NumPy matrix is read back in either order and byte order', async () => {
  const matrices = fc
    .nat(3)
    .chain((more) =>
      fc.array(fc.array(finite, { minLength: more + 1, maxLength: more + 1 }), { minLength: 1 }),
    )
  await holds(FEW, matrices, fc.boolean(), fc.boolean(), async (matrix, isFortran, isBig) => {
    const columns = matrix[0].map((_, column) => matrix.map((row) => row[column]))
    const order = isFortran ? 'True' : 'False'
    const header = `{'descr': '${isBig ? '>' : '<'}f8', 'fortran_order': ${order}, 'shape': (${matrix.length}L, ${columns.length}), }\n`
    const data = Buffer.from(Float64Array.from((isFortran ? columns : matrix).flat()).buffer)
    const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1')
    expect(
      Object.values(contents(await readTable(Buffer.concat([start, isBig ? data.swap64() : data])))),
    ).toEqual(columns)
  })
})

test('the entries of a zip archive are unpacked as fflate packed them', async () => {
  const file = fc.tuple(fc.uint8Array({ maxLength: 3000, size: 'max', max: 3 }), fc.constantFrom(0, 6))
  await holds(FEW, fc.array(file, { maxLength: 3 }), async (files) => {
    const packed = zipSync(
      Object.fromEntries(files.map(([bytes, level], at) => [`é/${at}`, [bytes, { level }]])),
    )
    const zip = await Zip.open(packed, new ReadJob({}))
    expect(zip.entries.map(({ name }) => name)).toEqual(files.map((_, at) => `é/${at}`))
    for (const [at, entry] of zip.entries.entries())
      expect(Buffer.compare(await zip.unpack(entry), files[at][0])).toBe(0)
  })
})

test('gzip members are unpacked as zlib packed them', async () => {
  const member = fc.tuple(fc.uint8Array({ maxLength: 3000, size: 'max' }), fc.constantFrom(0, 1, 6, 9))
  await holds(FEW, fc.array(member, { minLength: 1, maxLength: 4 }), async (members) => {
    const packed = Buffer.concat(members.map(([bytes, level]) => gzipSync(bytes, { level })))
    const plain = Buffer.concat(members.map(([bytes]) => bytes))
    expect(Buffer.compare(await gunzip(packed, new ReadJob({})), plain)).toBe(0)
  })
})

test('any sequence of LZ4 literals and matches is unpacked', () => {
  const longLength = (length) =>
    length < 15 ? [] : [...Array(Math.floor((length - 15) / 255)).fill(255), (length - 15) % 255]
  const step = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }), fc.nat(), fc.nat(600))
  const property = fc.property(fc.array(step), (steps) => {
    const [block, plain] = [[], []]
    for (const [literals, back, extra] of steps) {
      const distance = 1 + (back % plain.push(...literals))
      for (let count = 0; count < extra + 4; count++) plain.push(plain.at(-distance))
      block.push(
        16 * Math.min(15, literals.length) + Math.min(15, extra),
        ...longLength(literals.length),
        ...literals,
      )
      block.push(distance & 255, distance >> 8, ...longLength(extra))
    }
    expect(unpackRawLz4(Uint8Array.from([...block, 0x10, 7]), plain.length + 1).join()).toBe(
      [...plain, 7].join(),
    )
  })
  fc.assert(property, FEW)
})

test('ZSTD is unpacked without turning its output into text', () => {
  const spell = vi.spyOn(Uint8Array.prototype, 'toString')
  // A frame of one block, which repeats a 7 five times.
  const plain = unpackZstd(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, 5, 0x2b, 0, 0, 7), 5)
  expect(spell).not.toHaveBeenCalled()
  spell.mockRestore()
  expect(plain).toEqual(Uint8Array.of(7, 7, 7, 7, 7))
})

test('a float32 keeps its bits, and six digits come back as written', () => {
  fc.assert(
    fc.property(fc.float(), (value) => Object.is(Math.fround(widenFloat32(value)), value)),
    SEEDED,
  )
  const written = fc
    .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.nat(12))
    .map(([digits, power]) => Number(`${digits}e-${power}`))
  fc.assert(
    fc.property(written, (value) => widenFloat32(Math.fround(value)) === value),
    SEEDED,
  )
})

test.each([
  'kinds.parquet',
  'shop-none.parquet',
  'shop-zstd.parquet',
  'shop-gzip.parquet',
  'shop-pages.parquet',
  'lists-v2.parquet',
  'kinds.feather',
  'shop-zstd.feather',
  'shop-stream.arrows',
  'members.npy',
  'groups.xlsx',
  'shop-split.json',
  'indexed-columns.json',
])('%s with damaged bytes gives a table or a CoppiceError', async (name) => {
  const whole = fixture(name)
  const damage = fc.array(fc.tuple(fc.noBias(fc.nat(whole.length - 1)), fc.nat(255)), {
    minLength: 1,
    maxLength: 3,
  })
  await holds(FEW, damage, async (changes) => {
    const bytes = changes.reduce((damaged, [at, byte]) => damaged.with(at, byte), whole)
    const outcome = await readTable(bytes).catch((error) => error)
    expect(outcome instanceof CoppiceError || outcome.rowCount >= 0, String(outcome)).toBe(true)
  })
})
