// Gives inputs to the built library, in a process of its own that can be capped and ended.
import * as library from '../../dist/lib/index.js'
import { someResults } from '../support/small-models.js'

const { CoppiceError, loadModel, minimize, readTable, runNotebook, runStep, saveModel, writeCsv } = library
const samples = new URL('../../public/samples/', import.meta.url)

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
    // Settings may rightly ask for hours of work, which must then stop when told.
    const { cells } = await runNotebook(link, { samples, threads: 1, signal: AbortSignal.timeout(300) })
    const error = Object.values(cells).find((cell) => cell.error?.code === 'internal')?.error
    if (error) throw new Error(error.message)
  },
  async models({ bytes }) {
    const model = await loadModel(bytes)
    await saveModel(model)
    if (model.warnings.every(({ code }) => code !== 'network-imported')) await someResults(library, model)
  },
}

process.on('message', async ({ target, input }) => {
  const before = process.cpuUsage()
  const outcome = await targets[target](input).then(
    () => ({ isAccepted: true }),
    (error) =>
      error instanceof CoppiceError && error.code !== 'internal'
        ? {}
        : { fault: String(error?.stack ?? error).slice(0, 700) },
  )
  const { user, system } = process.cpuUsage(before)
  process.send({ ...outcome, seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 })
})
process.on('disconnect', () => process.exit())
