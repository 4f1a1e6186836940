export const RUNS = 3
/** A contestant that has used this many seconds is not run again. */
export const PATIENCE = 30

/** Times `run`, and gives the best time with the last result, as `describe` turns it into columns of numbers. */
export async function bestOfRuns(
  { run, describe = (result) => result, figures },
  { runs = RUNS, patience = PATIENCE } = {},
) {
  const times = []
  let result
  while (times.length < runs && times.reduce((sum, time) => sum + time, 0) < patience) {
    result = undefined
    // Neither the loading of the data nor the run before should count towards this one's time or memory.
    await globalThis.gc({ type: 'major', execution: 'async' })
    const start = performance.now()
    result = await run()
    times.push((performance.now() - start) / 1000)
  }
  return {
    seconds: Math.min(...times),
    figures: figures?.(result),
    output: () => joinColumns(describe(result)),
  }
}

function joinColumns(columns) {
  const joined = new Float64Array(columns.length * columns[0].length)
  columns.forEach((column, index) => joined.set(column, index * column.length))
  return joined
}
