// Gives inputs to the engine, in a process of its own that can be capped and ended.
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { formatsFor } from '../../src/export/model-formats.ts'
import * as library from '../../src/index.ts'
import { samplesAt } from '../../src/notebook/samples.ts'
import { engineApi } from '../../src/worker/engine-api.ts'
import { Session } from '../../src/worker/session.ts'
import { someResults } from '../support/small-models.js'

const { CoppiceError, exportModel, loadModel, minimize, readTable, runStep, saveModel, writeCsv } = library
const host = { sample: samplesAt(pathToFileURL('public/samples/')), file: () => Promise.resolve(undefined) }
/** Settings may rightly ask for hours of work, which must then stop when told. */
const PATIENCE_MS = 300

globalThis.fetch = () => Promise.reject(new TypeError('This test has no network.'))

const table = await readTable(
  'x,y,kind,note,day\n1.5,0,a,"one, two",2024-02-29\n-2,1e300,b,𠮷 é,1969-12-31\n,3,a,,\n0,-1e-300,,z,9999-12-31\n',
)

// Whatever is accepted is also used, since damage that gets in shows later.
const targets = {
  readers: async ({ bytes, options }) => writeCsv(await readTable(bytes, options)),
  async formulas({ use, text }) {
    if (use === 'objective') return minimize(text, { method: 'newton', start: [1, 2], maxIter: 3 })
    if (use === 'constraint') return minimize('x^2 + y^2', { start: [1, 2], constraints: [text], maxIter: 3 })
    return writeCsv((await runStep(use, { inputs: { table }, params: { expression: text } })).tables.table)
  },
  async links({ link }) {
    const { notebook } = await engineApi.readLink(link)
    await engineApi.catalogue()
    const states = new Map()
    const session = new Session(host, (changes) => changes.forEach((change) => states.set(...change)))
    const isAtWork = ({ id }) => (states.get(id)?.status ?? 'running') === 'running'
    try {
      session.update(notebook)
      const end = performance.now() + PATIENCE_MS
      while (notebook.cells.some(isAtWork) && performance.now() < end) await sleep(1)
      for (const { id } of notebook.cells) session.command(id, 'stop')
      for (const { id, view = {} } of notebook.cells) await session.draw(id, Infinity, view)
      await session.previewCode('python')
    } finally {
      session.close()
    }
    const error = [...states.values()].find((state) => state.error)?.error
    if (error) throw new CoppiceError(error.code, error.message)
  },
  async models({ bytes }) {
    const model = await loadModel(bytes)
    await saveModel(model)
    if (model.warnings.every(({ code }) => code !== 'network-imported')) await someResults(library, model)
    for (const { id } of formatsFor(model)) await exportModel(model, id)
  },
}

/** These two codes wrap errors that nobody foresaw, and no input here is large. */
const isRefusal = (error) =>
  error instanceof CoppiceError && !['internal', 'out-of-memory'].includes(error.code)

process.on('message', async ({ target, input }) => {
  const before = process.cpuUsage()
  const outcome = await targets[target](input).then(
    () => ({ isAccepted: true }),
    (error) => (isRefusal(error) ? {} : { fault: String(error?.stack ?? error).slice(0, 700) }),
  )
  const { user, system } = process.cpuUsage(before)
  process.send({
    ...outcome,
    seconds: (user + system) / 1e6,
    megabytes: process.resourceUsage().maxRSS / 1024,
  })
})
process.on('disconnect', () => process.exit())
