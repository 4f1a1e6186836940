// What the "This device" page asks of the worker.
import { toCoppiceError } from '../core/errors.ts'
import { Pacer } from '../core/pacer.ts'
import type { Backend } from '../compute/backend.ts'
import { describeAdapter } from '../compute/gpu/device.ts'
import { availableThreads } from '../compute/helper-thread.ts'
import { loadSteps } from './known-steps.ts'
import { madeUpRows, races } from './races.ts'

const WARM_UP_ROWS = 100

/** One job on one engine. */
export type Heat = { readonly seconds: number; readonly quality: string } | { readonly problem: string }

let running = new AbortController()

async function time(index: number, backend: Backend, scale: number, signal: AbortSignal): Promise<Heat> {
  const race = races[index]
  const [pacer, options] = [new Pacer(signal), { backend, signal }]
  await loadSteps()
  // This loads the code and compiles the shaders, which a second job would not have to.
  await race.run(await madeUpRows(WARM_UP_ROWS, race.columns, pacer), options)
  const table = await madeUpRows(race.rows * scale, race.columns, pacer)
  const start = performance.now()
  const { warnings, quality } = await race.run(table, options)
  const seconds = (performance.now() - start) / 1000
  const fallback = warnings.find(({ code }) => code.startsWith('gpu-'))
  return fallback ? { problem: fallback.message } : { seconds, quality: await quality() }
}

export const deviceApi = {
  facts: async () => ({
    threads: availableThreads(),
    gpu: await describeAdapter(),
    races: races.map(({ title, rows, columns }) => ({ title, rows, columns })),
  }),

  /** Gives nothing if it is stopped. `scale` multiplies the rows. */
  async heat(race: number, backend: Backend, scale: number): Promise<Heat | undefined> {
    running.abort()
    const { signal } = (running = new AbortController())
    return time(race, backend, scale, signal).catch((error: unknown) =>
      signal.aborted ? undefined : { problem: toCoppiceError(error).message },
    )
  },

  stop: (): void => running.abort(),
}

export type DeviceFacts = Awaited<ReturnType<typeof deviceApi.facts>>
