// Looks for cliffs: each workload on data of other shapes, against its peer, and on more rows.
import { parseArgs } from 'node:util'
import { limits } from '../dist/lib/core/limits.js'
import { canRun, race, timeCoppice, withData } from './race.js'
import { figure, markdownTable, megabytes, whole } from './tables.js'
import { workloads } from './workloads.js'

// The peers are slow, so shapes are tried on this share of a workload's rows.
const SHARE = 0.3
const SHAPES = {
  usual: () => ({}),
  wide: ({ rows, columns }) => ({
    rows: Math.max(rows / 20, 1000),
    columns: Math.min(20 * columns, 4000),
    testRows: 1000,
  }),
  tall: ({ rows }) => ({ rows: 2 * rows, columns: 8 }),
  'many classes': () => ({ classes: 30 }),
  duplicates: () => ({ arrangement: 'duplicates' }),
  sorted: () => ({ arrangement: 'sorted' }),
}

const changed = (workload, change) => ({ ...workload, data: { ...workload.data, ...change } })

async function shapesRow(workload) {
  const row = { Workload: workload.name }
  const small = changed(workload, { rows: SHARE * workload.data.rows })
  for (const [shape, changeOf] of Object.entries(SHAPES)) {
    const shaped = changed(small, { ...changeOf(small.data), ...(!small.data.testRows && { testRows: 0 }) })
    // PCA cannot find more components than there are columns.
    if (shaped.params.nComponents > shaped.data.columns) shaped.params = { nComponents: 2 }
    const { ours, peers } = await withData(shaped, (task) => race({ ...task, patience: 3 }))
    const [fastest] = peers.toSorted((a, b) => a.seconds - b.seconds)
    const doubt =
      fastest?.verdict === 'no' ? ` (${figure(ours.quality)} against ${figure(fastest.quality)})` : ''
    row[shape] = fastest ? `${figure(fastest.seconds / ours.seconds)}×${doubt}` : `${figure(ours.seconds)} s`
    console.error(`${workload.name}, ${shape}: ${figure(ours.seconds)} s, ${row[shape]}`)
  }
  return row
}

async function growthRow(workload) {
  const fitting = Math.floor(limits.tableCells / (workload.data.rows * workload.data.columns))
  const times = Math.min(workload.estimator === 'SVC' ? 3 : 10, fitting)
  const measure = (rows) =>
    withData(changed(workload, { rows }), (task) => timeCoppice({ ...task, patience: 5 }))
  const [before, after] = [await measure(workload.data.rows), await measure(times * workload.data.rows)]
  return {
    Workload: workload.name,
    Rows: `${times} × ${whole(workload.data.rows)}`,
    Seconds: `${figure(before.seconds)} to ${figure(after.seconds)}`,
    'Time grows': `${figure(after.seconds / before.seconds)}×`,
    'Peak memory': `${megabytes(before.peakBytes)} to ${megabytes(after.peakBytes)}`,
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { growth: { type: 'boolean' } },
})
const kinds = ['tabular', 'clusters', ...(values.growth ? ['csv', 'text'] : [])]
const chosen = Object.entries(workloads)
  .map(([name, workload]) => ({ name, ...workload }))
  .filter(
    ({ name, data }) => kinds.includes(data.kind) && (positionals.length === 0 || positionals.includes(name)),
  )
  .filter(canRun)
const rows = []
for (const workload of chosen) {
  try {
    rows.push(await (values.growth ? growthRow : shapesRow)(workload))
  } catch (error) {
    console.error(`${workload.name} failed${error.status ? '.' : `: ${error.message}`}`)
    process.exitCode = 1
  }
}
if (rows.length > 0) console.log(markdownTable(rows))
