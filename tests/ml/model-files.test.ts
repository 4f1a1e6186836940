import { describe, expect, test } from 'vitest'
import { fit, loadModel, saveModel, tableFrom } from '../../src/index.ts'
import { Packer, unpack } from '../../src/ml/files/packing.ts'
import { plain } from '../support/data.ts'
import { forged, weightsFile } from '../support/model-files.ts'
import { refusal } from '../support/refusals.ts'

const table = tableFrom({ x: [1, 2, 3, 4], who: ['Ada', 'Bo', 'Cy', 'Di'], y: ['a', 'b', 'c', 'c'] })
const tree = await fit('DecisionTreeClassifier', table, { target: 'y', features: ['x'] })
const bytes = await saveModel(tree)

async function whyNot(file, network?) {
  const { message } = await refusal(loadModel(file, { name: 'mine.safetensors', network }))
  expect(message).toMatch(/^mine\.safetensors/)
  return message
}

test('bytes can be a Blob, an ArrayBuffer or an unaligned part of a buffer, and may be reused afterwards', async () => {
  const shifted = Buffer.concat([Buffer.of(0), bytes]).subarray(1)
  const models = await Promise.all([new Blob([bytes]), bytes.buffer, shifted].map((file) => loadModel(file)))
  shifted.fill(0)
  for (const model of models) expect(model.data).toEqual({ ...tree.data, backendChoice: undefined })
  expect((await refusal(loadModel('tree.safetensors'))).message).toContain("takes a file's bytes")
})

test('plain data of every kind comes back as it was', () => {
  const data = {
    numbers: [NaN, -0, Infinity, -Infinity, 5e-324, undefined],
    keys: JSON.parse('{"$tensor":["a",1],"$$":1,"__proto__":{"$value":"NaN"}}'),
    mixed: [Float32Array.of(1), Int16Array.of(-2, 3), Float32Array.of(), Float32Array.of(4, 5)],
    lookups: [new Map([['a', Uint8Array.of(1)]]), new Set(['\ud800'])],
  }
  const packer = new Packer()
  const json = JSON.stringify(packer.pack(data, ''))
  const joined = [...packer.tensors].map(([name, tensor]) => [
    name,
    { ...tensor, pieces: [new Uint8Array(Buffer.concat(tensor.pieces))] },
  ])
  expect(unpack(JSON.parse(json), new Map(joined))).toStrictEqual(data)
})

test("a transformer's file does not carry the training table, and PCA's still turns components back", async () => {
  expect(Buffer.from(await saveModel(await fit('StandardScaler', table))).includes('Ada')).toBe(false)
  const pca = await fit('PCA', table, { features: ['x', 'y'] })
  const loaded = await loadModel(await saveModel(pca))
  expect(loaded.output.rowCount).toBe(0)
  expect(plain(await loaded.inverseTransform(pca.output))).toEqual(
    plain(await pca.inverseTransform(pca.output)),
  )
})

test.each(['LogisticRegression', 'MultinomialNB', 'DecisionTreeClassifier'])(
  '%s on text keeps its vocabulary',
  async (name) => {
    const note = Array.from(
      { length: 40 },
      (_, row) => `the ${row % 2 ? 'kind length' : 'grim 猫猫'} film, number ${row} of them`,
    )
    const notes = tableFrom({ note, mood: note.map((_, row) => ['bad', 'good'][row % 2]) })
    const model = await fit(name, notes, { target: 'mood', features: ['note'] })
    expect(model.data.preparation.recipes[0].kind).toBe('text')
    expect(plain(await (await loadModel(await saveModel(model))).predict(notes))).toEqual(
      plain(await model.predict(notes)),
    )
  },
)

test.each(['CountVectorizer', 'TfidfVectorizer'])('%s transforms alike after loading', async (name) => {
  const model = await fit(name, table, { features: ['who'] })
  expect((await (await loadModel(await saveModel(model))).transform(table)).data).toEqual(
    (await model.transform(table)).data,
  )
})

describe('a file is refused by name', () => {
  test('cut off at any byte', async () => {
    for (let length = 0; length < bytes.length; length++)
      expect(await whyNot(bytes.slice(0, length))).toContain('is cut off')
  })

  test('with any one byte changed, or one added', async () => {
    for (let at = 0; at < bytes.length; at++) await whyNot(bytes.with(at, bytes[at] ^ 1))
    expect(await whyNot(bytes.with(-1, 0))).toContain('checksum does not match')
    expect(await whyNot(Uint8Array.of(...bytes, 0))).toContain('goes on after its last tensor')
  })

  test('too large, before it is read', async () => {
    const huge = Object.defineProperty(new Blob([]), 'size', { value: 2 ** 30 + 1 })
    expect(await whyNot(huge)).toContain('more than 1 GB')
    expect(await whyNot(bytes.with(3, 100))).toContain('header of more than 100 MB')
  })

  test('of another kind', async () => {
    expect(await whyNot(Buffer.from('name,size\nAda,3\n'))).toContain('is not a model file')
  })

  test.each([
    [({ metadata }) => (metadata.version = '2'), /newer Coppice: its format version is 2/],
    [({ metadata }) => (metadata.algorithm = 'constructor'), /holds a "constructor" model/],
    [({ metadata }) => (metadata.params = '{"maxDepth":-4}'), /maxDepth must be/],
    [({ contents }) => contents.state.left.fill(0, 0, 1), /its tree does not fit together/],
    [({ contents }) => contents.state.feature.fill(9, 0, 1), /its tree does not fit together/],
    [({ contents }) => delete contents.state.missingGoLeft, /sound DecisionTreeClassifier/],
    [({ contents }) => delete contents.target, /its target does not suit its task/],
    [
      () => (json) => json.replace('"state.left",5', '"state.left",4000000000'),
      /"state.left" is absent or too short/,
    ],
    [() => () => `${'['.repeat(100_000)}${']'.repeat(100_000)}`, /nested more than 64 deep/],
  ])('though its checksum is valid (%#)', async (edit, message) => {
    expect(await whyNot(await forged(bytes, edit))).toMatch(message)
  })
})

describe('a stack of linear layers', () => {
  // |a − b|, less 1.
  const layers = {
    'fc1.weight': [
      [1, -1],
      [-1, 1],
    ],
    'fc2.weight': [[1, 1]],
    'fc2.bias': [-1],
  }
  const rows = tableFrom({ x1: [5, 2, null], x2: [2, 2, 4] })

  test('predicts, says what it assumed, and can be saved', async () => {
    const model = await loadModel(weightsFile(layers))
    expect(model.warnings[0].message).toMatch(/ReLU.*x1 and x2.*an amount/)
    for (const one of [model, await loadModel(await saveModel(model))])
      expect(plain(await one.predict(rows))).toEqual({ prediction: [2, -1, 3] })
  })

  test('takes names from the options, and then from the metadata', async () => {
    const file = weightsFile(layers, { activation: 'relu', classes: '["near","far"]', features: '["p","q"]' })
    const model = await loadModel(file, { network: { features: ['x2', 'x1'] } })
    const result = plain(await model.predict(rows))
    expect(model.warnings.map(({ code }) => code)).toEqual(['network-imported'])
    expect(result.prediction).toEqual(['far', 'near', 'far'])
    expect(result['probability:far'][0]).toBeCloseTo(1 / (1 + Math.exp(-2)), 6)
  })

  test('is ordered by shape where names do not tell', async () => {
    const file = weightsFile({
      'hidden.weight': [
        [0, 0, 2],
        [1, 0, 0],
        [0, 0, 0],
      ],
      'input.weight': [
        [1, 0],
        [0, 0],
        [0, 1],
      ],
      'output.weight': [[1, 0, 0]],
    })
    expect(plain(await (await loadModel(file)).predict(rows)).prediction).toEqual([4, 4, 8])
  })

  test('is read from bfloat16', async () => {
    const file = Buffer.from(weightsFile({ weight: [[0]] }))
    const header = file
      .toString('latin1', 8, file.length - 4)
      .replace('"F32"', '"BF16"')
      .replace('[1,1]', '[1,2]')
    const length = Buffer.from(BigUint64Array.of(BigInt(header.length)).buffer)
    // 1.5 and −2.
    const model = await loadModel(
      Buffer.concat([length, Buffer.from(header), Buffer.of(0xc0, 0x3f, 0, 0xc0)]),
    )
    expect(plain(await model.predict(rows)).prediction).toEqual([3.5, -1, -8])
  })

  test.each([
    [{ ...layers, 'norm.running_mean': [0] }, {}, /"norm.running_mean" is not a layer's weight or bias/],
    [{ ...layers, 'norm.weight': [1, 1] }, {}, /"norm.weight" is of shape \[2\], not a matrix/],
    [{ ...layers, 'fc2.weight': [[1, 1, 1]] }, {}, /"fc1" \(2 to 2\) and "fc2" \(3 to 1\) do not join up/],
    [{ ...layers, 'fc2.bias': [NaN] }, {}, /not finite/],
    [{}, {}, /0 layers/],
    [layers, { features: ['a'] }, /features to be 2 different names/],
    [layers, { classes: ['a', 'b', 'c'] }, /classes to be 2 different names/],
    [layers, { activation: 'swish' }, /activation must be/],
  ])('is refused with the cause (%#)', async (tensors, network, message) => {
    expect(await whyNot(weightsFile(tensors), network)).toMatch(message)
  })
})
