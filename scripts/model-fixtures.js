// Stores a small model file for each algorithm that has none in the present format version, with what it gave when it
// was saved. Every later version must open them all, so nothing here is ever replaced. Run `npm run build:lib` first.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { algorithms, fit, saveModel, tableFrom } from '../dist/lib/index.js'
import { MODEL_VERSION } from '../dist/lib/ml/files/save-model.js'
import { smallModel, someResults } from '../tests/support/small-models.js'
import { root } from './commands.js'

const folder = join(root, 'tests/fixtures/stored/models', `v${MODEL_VERSION}`)
mkdirSync(folder, { recursive: true })
for (const declaration of algorithms) {
  const path = join(folder, declaration.name)
  if (existsSync(`${path}.safetensors`)) continue
  const model = await smallModel({ fit, tableFrom }, declaration)
  writeFileSync(`${path}.json`, `${JSON.stringify(await someResults({ tableFrom }, model))}\n`)
  writeFileSync(`${path}.safetensors`, await saveModel(model))
  console.log(`Added ${declaration.name}`)
}
