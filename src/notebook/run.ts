import { CoppiceError, toCoppiceError } from '../core/errors.ts'
import { Pacer } from '../core/pacer.ts'
import type { BackendChoice } from '../compute/backend.ts'
import { SnapshotBudget } from '../ml/snapshot-budget.ts'
import type { Table } from '../table/table.ts'
import type { Hold } from './guard.ts'
import type { SoundCell } from './plan.ts'
import type { Environment, Inputs, Step, StepProgress, StepResult, Trained } from './step.ts'
import { Timeline } from './timeline.ts'

export type Status = 'waiting' | 'running' | 'paused' | 'done' | 'error'

export interface RunSetup extends Environment {
  readonly steps: readonly Step[]
  /** Whether to keep frames for live pictures and replay. */
  readonly watched?: boolean
  /** Slows training to this long a frame, for a demonstration. */
  readonly frameMs?: number
  readonly onChange: (run: Run) => void
}

let runsMade = 0

/** One attempt at one cell, with fixed settings and inputs. */
export class Run {
  readonly id = ++runsMade
  readonly plan: SoundCell
  /** The run behind each of the plan's wires, or nothing where that cell cannot run. */
  readonly sources: readonly (Run | undefined)[]
  readonly timeline = new Timeline()
  status: Status = 'waiting'
  progress = 0
  label = ''
  result?: StepResult
  interim?: StepResult
  /** How many interim results there have been. */
  interimCount = 0
  error?: CoppiceError
  /** Set while it waits for the reader's consent. */
  hold?: Hold
  readonly #setup: RunSetup
  readonly #controller = new AbortController()
  #workedMs = 0
  #workingSince = 0
  #wake?: () => void
  #framesOwed = 0

  constructor(plan: SoundCell, sources: readonly (Run | undefined)[], setup: RunSetup) {
    this.plan = plan
    this.sources = sources
    this.#setup = setup
  }

  /** A stopped run shows as paused, but has given up its memory and can only be made afresh. */
  get stopped(): boolean {
    return this.#controller.signal.aborted
  }

  /** Those of its result, or what it had when it was stopped. Only a result's feed other cells. */
  get outputs(): StepResult['outputs'] {
    return (this.result ?? (this.stopped ? this.interim : undefined))?.outputs ?? {}
  }

  get isReady(): boolean {
    return this.status === 'waiting' && this.sources.every((source) => source?.status === 'done')
  }

  get seconds(): number {
    return (this.#workedMs + (this.status === 'running' ? performance.now() - this.#workingSince : 0)) / 1000
  }

  get inputs(): Inputs {
    const output = (port: string) => {
      const index = this.plan.wires.findIndex((wire) => wire.port === port)
      return this.sources[index]?.result?.outputs[this.plan.wires[index].output]
    }
    return {
      table: (port = 'table') => output(port) as Table,
      model: (port = 'model') => {
        const trained = output(port) as Trained
        // A step that is given a model and no table works on the model's training rows.
        if (trained.table.rowCount > 0 || this.plan.wires.length > 1) return trained
        throw new CoppiceError(
          'unsupported',
          'This needs the training rows, which a model file does not have.',
        )
      },
    }
  }

  async start(seed: number, backend: BackendChoice): Promise<void> {
    const { cell, step, params } = this.plan
    const { host, threads, watched } = this.#setup
    const { signal } = this.#controller
    const budget = new SnapshotBudget()
    const report = (progress: StepProgress) => this.#report(progress, budget)
    this.#become('running')
    try {
      await new Pacer(signal).checkpoint()
      const result = await step.run({
        cell,
        params,
        inputs: this.inputs,
        seed,
        backend,
        host,
        threads,
        signal,
        report,
      })
      if (this.stopped) return
      const trained = result.outputs.model as Trained | undefined
      if (trained && watched) this.timeline.finish(trained.model)
      this.result = result
      this.#become('done')
    } catch (error) {
      if (this.stopped) return
      this.error = toCoppiceError(error)
      this.#become('error')
    }
  }

  pause(): void {
    if (this.status === 'running') this.#become('paused')
  }

  resume(): void {
    if (this.status !== 'paused' || this.stopped) return
    this.#become('running')
    this.#wake?.()
  }

  /** While paused, goes on by one frame. */
  step(): void {
    if (this.status !== 'paused') return
    this.#framesOwed++
    this.#wake?.()
  }

  stop(): void {
    if (this.status === 'done' || this.status === 'error') return
    this.#controller.abort()
    this.#wake?.()
    this.#become('paused')
  }

  async #report({ progress, label, capture, interim }: StepProgress, budget: SnapshotBudget): Promise<void> {
    if (this.stopped) return
    const { watched, frameMs, onChange } = this.#setup
    this.progress = progress
    this.label = label
    if (interim) [this.interim, this.interimCount] = [interim, this.interimCount + 1]
    const isPaused = this.status === 'paused'
    const isWanted = watched && (isPaused || frameMs !== undefined || budget.allows)
    if (capture && isWanted) this.timeline.add({ label, model: await budget.spend(capture) })
    onChange(this)
    if (!capture) return
    if (frameMs !== undefined) await new Promise((resolve) => setTimeout(resolve, frameMs))
    // A pause that came after the capture waits for the next step, so that the picture shows where it rests.
    while (isPaused && this.status === 'paused' && !this.stopped && this.#framesOwed === 0) {
      await new Promise<void>((resolve) => (this.#wake = resolve))
    }
    if (isPaused) this.#framesOwed = this.status === 'paused' ? Math.max(this.#framesOwed - 1, 0) : 0
  }

  #become(status: Status): void {
    this.#workedMs = this.seconds * 1000
    this.#workingSince = performance.now()
    this.status = status
    if (status !== 'paused') this.hold = undefined
    this.#setup.onChange(this)
  }
}
