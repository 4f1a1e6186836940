// For each way in, an input that is nearly right. Wrappers and checksums are made afresh, so that the damage gets past them.
import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { unzipSync, zipSync } from 'fflate'
import { formulaFunctions } from '../../src/core/formula-terms.ts'
import { prepareSchema } from '../../src/ml/prepare/options.ts'
import { steps } from '../../src/notebook/steps/registry.ts'
import { fixture, FIXTURES, utf8 } from '../formats/support.ts'
import { forged, weightsFile } from '../support/model-files.ts'
import { inlineCell, linkTo, notebookOf } from '../support/notebooks.ts'
import { randomSetting } from '../support/random-settings.ts'
import { damagedBytes, damagedText, damagedValue, oddValue } from './damage.ts'

const FILES = [
  ...readdirSync(FIXTURES)
    .toSorted()
    .map((name) => [name, fixture(name)]),
  [
    'a.arff',
    utf8(
      "@relation r\n@attribute x numeric\n@attribute k {a,'b c'}\n@attribute d date yyyy-MM-dd\n@data\n1,a,2024-01-02\n?,'b c',?\n{0 3, 1 a}\n",
    ),
  ],
  [
    'wide.csv',
    Buffer.from('\uFEFFTitle\r\n\r\na;b;c\r\n1,5;"x\r\ny";31.01.2024\r\n2;z;01.02.2024\r\n', 'utf16le'),
  ],
  [
    'texts.zip',
    zipSync({ 'good/1.txt': utf8('Very good.'), 'good/2.txt': utf8('Fine'), 'bad/1.txt': utf8('Poor.') }),
  ],
].filter(([, bytes]) => bytes.length < 100_000)

const READ_OPTIONS = [
  { headerRow: 0 },
  { headerRow: 3, skipLines: [4] },
  { shortRows: 'fill', separator: ' ' },
  { decimal: ',', dateOrder: 'mdy', missing: ['1'] },
  { encoding: 'utf-16le' },
  { sheet: 2, orient: 'index', archive: 'documents' },
]

function readers(chance) {
  const [name, whole] = chance.pick(FILES)
  let bytes = damagedBytes(chance, whole)
  if (/\.(xlsx|npz|zip)$/.test(name) && !chance.oneIn(4)) {
    const entries = unzipSync(whole)
    const entry = chance.pick(Object.keys(entries).filter((path) => !/theme|docProps/.test(path)))
    bytes = zipSync({ ...entries, [entry]: damagedBytes(chance, entries[entry]) }, { mtime: '2024-01-01' })
  } else if (name.endsWith('.json') && chance.oneIn(2)) {
    bytes = utf8(JSON.stringify(damagedValue(chance, JSON.parse(Buffer.from(whole).toString()))))
  }
  if (chance.oneIn(20)) bytes = chance.oneIn(2) ? gzipSync(bytes) : damagedBytes(chance, gzipSync(whole))
  return { bytes, options: { name, ...(chance.oneIn(4) && chance.pick(READ_OPTIONS)) } }
}

const NUMBERS = 'x y x y 0 1 2 -1 0.5 1e9 1e308 -1e18 1e999 null'.split(' ')
const TEXTS = ['kind', 'note', '""', '"a"', '"$&"', '"2024-01-31"', '"𠮷"', 'null']
const DATES = ['day', 'day + 1e9', 'day - 1e300', 'makeDate(1e6, 1, 1)']
const OPERATORS = '+ - * / % ^ + - * / < >= == != and or'.split(' ')

function term(chance, depth, leaves = NUMBERS) {
  if (depth === 0 || chance.oneIn(4))
    return chance.pick(chance.oneIn(10) ? [...TEXTS, ...DATES, 'true'] : leaves)
  if (leaves === NUMBERS && chance.oneIn(3))
    return `(${term(chance, depth - 1)} ${chance.pick(OPERATORS)} ${term(chance, depth - 1)})`
  const [name, [parameters]] = chance.pick(Object.entries(formulaFunctions))
  const args = (parameters.match(/[\w…]+/g) ?? []).map((parameter) => {
    if (parameter === 'test') return `${term(chance, depth - 1)} > 0`
    const fitting = /text|part|old|new|separator/.test(parameter) ? TEXTS : NUMBERS
    return term(chance, chance.below(depth), parameter === 'date' ? DATES : fitting)
  })
  return `${name}(${args.join(', ')})`
}

function formulas(chance) {
  const use = chance.pick(['Formula', 'Formula', 'Formula', 'Filter', 'objective', 'constraint'])
  let text = term(chance, 3)
  if (chance.oneIn(10)) {
    const [before, after] = chance
      .pick(['(@)', '-@', '@+x', 'abs(@)', 'x>0?1:@', 'replace(@,"a","aaaaaaaa")'])
      .split('@')
    const times = chance.pick([9, 30, 300, 3000])
    text = before.repeat(times) + chance.pick([text, 'kind']) + after.repeat(times)
  }
  if (use === 'Filter' || use === 'constraint') text += ` >= ${term(chance, 1)}`
  return { use, text: chance.oneIn(4) ? damagedText(chance, text) : text }
}

const COLUMNS = ['x', 'y', 'same', 'kind', 'note', 'day']
const ROWS = Array.from({ length: 24 }, (_, row) =>
  [
    row === 5 ? '' : (row * 7) % 11,
    row / 4,
    1,
    'abc'[row % 3],
    `a stone of size${row % 5} and number ${row}`,
    `2024-01-${row + 1}`,
  ].join(),
)

/** Whatever the pictures read of a cell's view. */
const VIEW_KEYS = readdirSync('src/notebook/pictures', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .toSorted()
  .flatMap((path) => readFileSync(`src/notebook/pictures/${path}`, 'utf8').match(/(?<=\bview\.)\w+/g) ?? [])

function viewFor(chance) {
  const keys = VIEW_KEYS.filter(() => chance.oneIn(4))
  return Object.fromEntries(
    keys.map((key) => [key, chance.oneIn(3) ? chance.pick(COLUMNS) : oddValue(chance)]),
  )
}

function links(chance) {
  const isModel = chance.oneIn(2)
  const { declaration } = chance.pick(steps.filter((step) => Boolean(step.declaration.model) === isModel))
  const { op, inputs, params: schema, starter, model } = declaration
  const settings = (specs) =>
    Object.fromEntries(
      Object.entries(specs)
        .filter(() => chance.oneIn(4))
        .map(([name, spec]) => [name, randomSetting(chance, name, spec, COLUMNS)]),
    )
  const params = { ...starter, ...settings(schema) }
  const name = chance.pick(Object.keys(schema))
  if (name && 'max' in schema[name] && chance.oneIn(2))
    params[name] = schema[name][chance.pick(['min', 'max'])]
  else if (name && chance.oneIn(3))
    params[name] = chance.oneIn(2)
      ? oddValue(chance)
      : damagedValue(chance, params[name] ?? schema[name].default)
  const target = model?.task === 'regression' || chance.oneIn(4) ? 'y' : 'kind'
  const rows = ROWS.slice(0, chance.pick([0, 1, 2, 3, 24, 24, 24, 24]))
  const notebook = notebookOf([
    inlineCell([COLUMNS.join(), ...rows].join('\n'), { target }),
    ...(inputs.some(({ kind }) => kind === 'model')
      ? [
          {
            id: 'model',
            op: chance.pick(['DecisionTreeClassifier', 'Ridge', 'KMeans', 'PCA']),
            inputs: { table: 'data' },
          },
        ]
      : []),
    {
      id: 'step',
      op,
      params,
      ...(chance.oneIn(2) && { view: viewFor(chance) }),
      inputs: Object.fromEntries(inputs.map((port) => [port.name, port.kind === 'model' ? 'model' : 'data'])),
      ...(model && chance.oneIn(3) && { prepare: settings(prepareSchema) }),
    },
  ])
  const json = JSON.stringify(chance.oneIn(10) ? damagedValue(chance, notebook) : notebook)
  const link = linkTo(chance.oneIn(25) ? damagedBytes(chance, json) : json)
  return { link: chance.oneIn(25) ? damagedText(chance, link) : link, json }
}

const STORED = 'tests/fixtures/stored/models/v1'
const MODELS = readdirSync(STORED)
  .filter((name) => name.endsWith('.safetensors'))
  .toSorted()
const LAYERS = {
  '0.weight': [
    [1, 2],
    [3, 4],
  ],
  '0.bias': [0, 1],
  '2.weight': [[1, -1]],
}
const NOTES = { activation: 'relu', classes: '["near","far"]', features: '["p","q"]' }

async function models(chance) {
  if (chance.oneIn(6)) {
    const notes = chance.oneIn(2)
      ? NOTES
      : { ...NOTES, [chance.pick(Object.keys(NOTES))]: JSON.stringify(oddValue(chance)) }
    const bytes = weightsFile(LAYERS, notes)
    return { name: 'layers', bytes: notes === NOTES ? damagedBytes(chance, bytes) : bytes }
  }
  const name = chance.pick(MODELS)
  const whole = new Uint8Array(readFileSync(`${STORED}/${name}`))
  if (chance.oneIn(6)) return { name, bytes: damagedBytes(chance, whole) }
  const bytes = await forged(whole, ({ contents, metadata }) => {
    if (chance.oneIn(10)) return (json) => damagedText(chance, json)
    const part = chance.pick([...Object.keys(contents), 'state', 'preparation'])
    if (chance.oneIn(8)) metadata.params = JSON.stringify(damagedValue(chance, JSON.parse(metadata.params)))
    else contents[part] = damagedValue(chance, contents[part])
    return undefined
  })
  return { name, bytes }
}

export const inputs = { readers, formulas, links, models }
