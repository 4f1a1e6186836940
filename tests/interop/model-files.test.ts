import { expect, test } from 'vitest'
import * as library from '../../src/index.ts'
import { plain, tableOfRows } from '../support/data.ts'
import { smallModel } from '../support/small-models.js'
import { inPython } from './programs.ts'

const { algorithms, loadModel, saveModel } = library

test("Python's safetensors opens every algorithm's file, and hashlib agrees with its checksum", async () => {
  const models = {}
  const files = {}
  for (const declaration of algorithms) {
    models[declaration.name] = await smallModel(library, declaration)
    files[declaration.name] = await saveModel(models[declaration.name])
  }
  const opened = await inPython(
    `import hashlib
from safetensors import safe_open
result = {}
for name in given:
    with safe_open(name, "numpy") as file:
        about, tensors = file.metadata(), {key: file.get_tensor(key) for key in file.keys()}
    result[name] = {
        **about,
        "digest": hashlib.sha256(open(name, "rb").read()[99:]).hexdigest(),
        "structure": list(json.loads(tensors["structure"].tobytes())),
        "centres": tensors["state.centres"].tolist() if name == "KMeans" else None,
    }`,
    { given: Object.keys(files), files },
  )
  for (const { name, task } of algorithms) {
    const { digest, params, columns, structure } = opened[name]
    expect(opened[name]).toMatchObject({
      format: 'coppice-model',
      version: '1',
      algorithm: name,
      task,
      sha256: digest,
    })
    expect(JSON.parse(params)).toEqual(models[name].params)
    expect(JSON.parse(columns).length).toBeGreaterThan(0)
    expect(structure).toContain('state')
  }
  expect(opened.KMeans.centres).toEqual(models.KMeans.data.state.centres.map((centre) => [...centre]))
})

test.each([
  { dtype: 'float32', activation: 'relu', sizes: [5, 7, 6, 3] },
  { dtype: 'float16', activation: 'tanh', sizes: [5, 9, 2] },
  { dtype: 'float64', activation: 'logistic', sizes: [4, 4, 4, 4, 4, 4, 4, 1] },
])('a $dtype stack written by safetensors predicts what numpy does', async (given) => {
  const { file, rows, expected } = await inPython(
    `import numpy as np
from safetensors.numpy import save
from scipy.special import expit, softmax
random, sizes, tensors = np.random.default_rng(0), given["sizes"], {}
bend = {"relu": lambda x: np.maximum(x, 0), "tanh": np.tanh, "logistic": expit}[given["activation"]]
rows = values = random.normal(size=(40, sizes[0]))
for index, (inputs, units) in enumerate(zip(sizes, sizes[1:])):
    weight = tensors[f"net.{2 * index}.weight"] = random.normal(size=(units, inputs)).astype(given["dtype"])
    bias = tensors[f"net.{2 * index}.bias"] = random.normal(size=units).astype(given["dtype"])
    values = (bend(values) if index else values) @ weight.T + bias
file = save(tensors, {"format": "pt", "activation": given["activation"]})
result = {"file": list(file), "rows": rows.tolist(), "expected": (softmax(values, 1) if sizes[-1] > 1 else values).T.tolist()}`,
    { given },
  )
  const { prediction, ...chances } = plain(
    await (await loadModel(Uint8Array.from(file))).predict(tableOfRows(rows)),
  )
  const found = expected.length > 1 ? Object.values(chances) : [prediction]
  expect(found).toEqual(expected.map((column) => column.map((value) => expect.closeTo(value, 4))))
})
