import type { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import type { Notebook } from './document.ts'
import { holdFor, overtime, PATIENCE_SECONDS } from './guard.ts'
import type { Guard } from './guard.ts'
import { planNotebook } from './plan.ts'
import type { SoundCell } from './plan.ts'
import { Run } from './run.ts'
import type { RunSetup } from './run.ts'
import { weigh } from './weigh.ts'

// Results that no cell wants any more are kept a while, so that undo is instant.
const MOST_SPARE_RUNS = 32
const MOST_SPARE_BYTES = 256 * 2 ** 20

function sortedKeys(_: string, value: unknown): unknown {
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)))
    : value
}

/** Keeps a run for each cell of a changing notebook. An edit reruns what depends on it, and the newest edit wins. */
export class Evaluator {
  #notebook: Notebook = { version: 1, cells: [] }
  #cells = new Map<string, Run | CoppiceError>()
  /** By everything that a result depends on. The most recently wanted come last. */
  readonly #runs = new Map<string, Run>()
  readonly #setup: RunSetup
  readonly #onChange: () => void
  #guard: Guard | undefined

  /** `onChange` is given the run that has changed, or nothing after an update. */
  constructor(setup: Omit<RunSetup, 'onChange'>, onChange: (run?: Run) => void) {
    this.#onChange = onChange
    this.#setup = {
      ...setup,
      onChange: (run) => {
        if (run.status === 'running' && this.#isOvertime) this.#holdUp(run)
        if (run.status === 'done') this.#startReady()
        onChange(run)
      },
    }
  }

  get notebook(): Notebook {
    return this.#notebook
  }

  /** Each cell's run, or the reason that it cannot have one. */
  get cells(): ReadonlyMap<string, Run | CoppiceError> {
    return this.#cells
  }

  get isBusy(): boolean {
    return [...this.#runs.values()].some((run) => run.status === 'running' || (run.isReady && !run.hold))
  }

  runOf(cellId: string): Run | undefined {
    const found = this.#cells.get(cellId)
    return found instanceof Run ? found : undefined
  }

  /** With a guard, cells that need the reader's consent are held until an update brings it. */
  update(notebook: Notebook, guard?: Guard): void {
    this.#guard = guard
    if (!guard?.isTimed) this.#releaseOvertime()
    this.#notebook = notebook
    this.#cells = new Map()
    for (const planned of planNotebook(notebook, this.#setup.steps)) {
      this.#cells.set(planned.cell.id, 'error' in planned ? planned.error : this.#runFor(planned))
    }
    this.#dropUnwanted()
    this.#startReady()
    this.#onChange()
  }

  /** Makes a fresh attempt at a cell that was stopped or has failed. */
  retry(cellId: string): void {
    const run = this.runOf(cellId)
    if (!run || !(run.stopped || run.status === 'error')) return
    for (const [key, kept] of this.#runs) if (kept === run) this.#runs.delete(key)
    this.update(this.#notebook, this.#guard)
  }

  get #isOvertime(): boolean {
    if (!this.#guard?.isTimed) return false
    return [...this.#runs.values()].reduce((sum, run) => sum + run.seconds, 0) > PATIENCE_SECONDS
  }

  #releaseOvertime(): void {
    for (const [key, run] of this.#runs) {
      if (run.hold !== overtime) continue
      if (run.stopped) this.#runs.delete(key)
      else run.resume()
    }
  }

  #holdUp(run: Run): void {
    run.hold = overtime
    // Only training can rest and go on.
    if (run.plan.step.declaration.model) run.pause()
    else run.stop()
  }

  #runFor(plan: SoundCell): Run {
    const { cell, params, wires } = plan
    const { seed = 0, backend = 'auto' } = this.#notebook
    const sources = wires.map((wire) => this.runOf(wire.cell))
    const inputs = wires.map((wire, index) => [wire, sources[index]?.id])
    const key = JSON.stringify([{ ...cell, view: null, inputs, params }, seed, backend], sortedKeys)
    const run = this.#runs.get(key) ?? new Run(plan, sources, this.#setup)
    this.#runs.delete(key)
    this.#runs.set(key, run)
    return run
  }

  #dropUnwanted(): void {
    const wanted = new Set(this.#cells.values())
    const seen = new Set<unknown>()
    const weighRun = (run: Run) => weigh([run.result, run.timeline.frames], seen)
    const spare = [...this.#runs].filter(([, run]) => !wanted.has(run)).toReversed()
    // What current results hold costs nothing more to keep.
    if (spare.length > 0) for (const run of wanted) if (run instanceof Run) weighRun(run)
    let bytes = 0
    spare.forEach(([key, run], index) => {
      if (run.status === 'done') bytes += weighRun(run)
      if (run.status === 'done' && index < MOST_SPARE_RUNS && bytes <= MOST_SPARE_BYTES) return
      this.#runs.delete(key)
      run.stop()
    })
  }

  #startReady(): void {
    const { seed = 0, backend = 'auto' } = this.#notebook
    for (const run of this.#cells.values()) {
      if (!(run instanceof Run && run.isReady)) continue
      run.hold = this.#guard && holdFor(run, this.#guard)
      if (!run.hold) void run.start(seed, backend)
    }
  }
}
