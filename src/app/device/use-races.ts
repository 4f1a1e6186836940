import { useEffect, useRef, useState } from 'react'
import type { Backend } from '../../compute/backend.ts'
import type { DeviceFacts, Heat } from '../../worker/device-api.ts'
import { engine } from '../engine.ts'
import { attempt } from '../notices.tsx'

export type Heats = Partial<Record<Backend, Heat>>

export const ENGINE_NAMES = { wasm: 'WebAssembly', webgpu: 'WebGPU' }

export const enginesOf = ({ gpu }: DeviceFacts): Backend[] =>
  gpu.kind === 'none' ? ['wasm'] : ['wasm', 'webgpu']

/** Runs each job on each engine, one at a time. Leaving the page stops it. */
export function useRaces(facts: DeviceFacts) {
  const [results, setResults] = useState<readonly Heats[]>([])
  const [current, setCurrent] = useState<{ race: number; backend: Backend }>()
  const latest = useRef<AbortController>(undefined)
  useEffect(() => () => latest.current?.abort(), [])

  async function run(scale: number, signal: AbortSignal): Promise<void> {
    const device = await engine().device()
    signal.addEventListener('abort', () => void device.stop())
    const found: Heats[] = []
    for (const race of facts.races.keys()) {
      for (const backend of enginesOf(facts)) {
        if (signal.aborted) return
        setCurrent({ race, backend })
        found[race] = { ...found[race], [backend]: await device.heat(race, backend, scale) }
        if (!signal.aborted) setResults([...found])
      }
    }
  }

  function stop(): void {
    latest.current?.abort()
    setCurrent(undefined)
  }

  function clear(): void {
    stop()
    setResults([])
  }

  function start(scale: number): void {
    clear()
    const { signal } = (latest.current = new AbortController())
    void attempt(() => run(scale, signal).finally(() => signal.aborted || setCurrent(undefined)))
  }

  return { results, current, start, stop, clear }
}
