import { proxy } from 'comlink'
import type { JsonObject } from '../core/json.ts'
import type { Difference } from '../export/code/cells.ts'
import type { Language } from '../export/code/languages.ts'
import type { ExportFormat, FormatInfo } from '../export/model-formats.ts'
import type { Model } from '../ml/model.ts'
import type { Notebook } from '../notebook/document.ts'
import { Evaluator } from '../notebook/evaluator.ts'
import { openNotebook } from '../notebook/gate.ts'
import type { Guard } from '../notebook/guard.ts'
import type { Host } from '../notebook/host.ts'
import { describeRow, draw, formFor, tryRow } from '../notebook/pictures/draw.ts'
import type { Drawing } from '../notebook/pictures/draw.ts'
import type { RowCard } from '../notebook/pictures/row-card.ts'
import type { Answer, RowForm } from '../notebook/pictures/row-form.ts'
import type { Surface } from '../notebook/pictures/surface.ts'
import type { Run } from '../notebook/run.ts'
import type { Explorer } from '../notebook/selection/explorer.ts'
import type { ImportDescription } from '../notebook/sources/describe-import.ts'
import type { Trained } from '../notebook/step.ts'
import { Table } from '../table/table.ts'
import { stampOf, stateOf } from './cell-state.ts'
import type { CellState } from './cell-state.ts'
import { handOver } from './hand-over.ts'
import { knownSteps } from './known-steps.ts'
import { NEWS_MS, noteDrawing, progressMs } from './news-pace.ts'

export interface SessionOptions {
  /** Slows training to this long a frame, for a demonstration. */
  readonly frameMs?: number
  /** Default: true. Without it a model has no frames, and so no picture: the benchmark's baseline. */
  readonly watched?: boolean
}

/** Told of the cells whose state has changed, and of how many updates the states reflect. */
export type Listener = (changes: [cellId: string, state: CellState][], revision: number) => void

export type Command = 'pause' | 'resume' | 'step' | 'stop' | 'retry'

export interface CodePreview {
  readonly code: string
  readonly fileNames: readonly string[]
  readonly differences: readonly Difference[]
}

/** One open notebook, as the page sees it. */
export class Session {
  readonly #evaluator: Evaluator
  readonly #host: Host
  readonly #listener: Listener
  #stamps = new Map<string, string>()
  #explorer: Explorer | undefined
  #revision = 0
  #dueAt = Infinity
  #timer: ReturnType<typeof setTimeout> | undefined

  constructor(host: Host, listener: Listener, options: SessionOptions = {}) {
    this.#listener = listener
    this.#host = host
    this.#evaluator = new Evaluator({ host, steps: knownSteps, watched: true, ...options }, (run) =>
      this.#tellSoon(run),
    )
  }

  update(notebook: Notebook, guard?: Guard): void {
    this.#revision++
    this.#evaluator.update(openNotebook(notebook), guard)
  }

  command(cellId: string, command: Command): void {
    if (command === 'retry') this.#evaluator.retry(cellId)
    else this.#evaluator.runOf(cellId)?.[command]()
    this.#tell()
  }

  async draw(
    cellId: string,
    frame: number,
    view: JsonObject,
  ): Promise<(Drawing & { runId: number }) | undefined> {
    const run = this.#evaluator.runOf(cellId)
    const start = performance.now()
    const drawing = run && (await draw(run, frame, view, (table) => this.#explorer?.selectedIn(table)))
    if (drawing) noteDrawing(run, performance.now() - start)
    return drawing && handOver({ ...drawing, runId: run.id })
  }

  /** What holds the selection, and answers for the tools of a scatter plot. */
  async explorer() {
    const { Explorer } = await import('../notebook/selection/explorer.ts')
    return proxy((this.#explorer ??= new Explorer((cellId) => this.#evaluator.runOf(cellId))))
  }

  async describeRow(cellId: string, row: number): Promise<RowCard | undefined> {
    const run = this.#evaluator.runOf(cellId)
    return run && (run.result || run.timeline.version > 0) ? describeRow(run, row) : undefined
  }

  async rowForm(cellId: string, row?: number): Promise<RowForm | undefined> {
    const run = this.#evaluator.runOf(cellId)
    return run && formFor(run, row)
  }

  async tryRow(cellId: string, frame: number, values: JsonObject): Promise<Answer | undefined> {
    const run = this.#evaluator.runOf(cellId)
    return run && tryRow(run, frame, values)
  }

  async describeImport(cellId: string, search: string): Promise<ImportDescription | undefined> {
    const run = this.#evaluator.runOf(cellId)
    return run && (await import('../notebook/sources/describe-import.ts')).describeImport(run, search)
  }

  /** One of a cell's tables. Nothing, while the cell is at work. */
  async csv(cellId: string, output: string): Promise<Blob | undefined> {
    const table = this.#evaluator.runOf(cellId)?.outputs[output]
    return table instanceof Table ? (await import('../formats/write-csv.ts')).writeCsv(table) : undefined
  }

  /** The ways in which a cell's model can be exported. Nothing, if the cell is not done. */
  async exportFormats(cellId: string): Promise<FormatInfo[] | undefined> {
    const model = this.#modelOf(cellId)
    return model && (await import('../export/model-formats.ts')).formatsFor(model)
  }

  async exportModel(cellId: string, format: ExportFormat): Promise<Blob | undefined> {
    const model = this.#modelOf(cellId)
    return model && new Blob([await (await import('../export/model-formats.ts')).exportModel(model, format)])
  }

  async previewCode(language: Language): Promise<CodePreview> {
    const { code, files, differences } = await this.#draftIn(language)
    return { code, fileNames: Object.keys(files), differences }
  }

  async packCode(language: Language): Promise<{ content: Blob; extension: string }> {
    const { bundle, withDataWritten } = await import('../export/code/languages.ts')
    return bundle(await withDataWritten(await this.#draftIn(language)), language)
  }

  async #draftIn(language: Language) {
    const { languages } = await import('../export/code/languages.ts')
    const { notebook, cells } = this.#evaluator
    return languages[language].write({ notebook, cells }, this.#host)
  }

  #modelOf(cellId: string): Model | undefined {
    return (this.#evaluator.runOf(cellId)?.result?.outputs.model as Trained | undefined)?.model
  }

  /** A model's predictions over the drawing sheet. Null if it is being refitted. */
  async backdrop(cellId: string): Promise<Surface | undefined | null> {
    const run = this.#evaluator.runOf(cellId)
    return run?.result ? (await import('../notebook/pictures/made-up.ts')).backdropOf(run) : null
  }

  close(): void {
    this.#evaluator.update({ version: 1, cells: [] })
    clearTimeout(this.#timer)
  }

  /** At once if the work is over, and otherwise along with whatever happens next. */
  #tellSoon(run?: Run): void {
    let wait = 0
    if (run?.status === 'running') wait = progressMs(run)
    else if (this.#evaluator.isBusy) wait = NEWS_MS
    const dueAt = performance.now() + wait
    if (dueAt >= this.#dueAt) return
    this.#dueAt = dueAt
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.#tell(), wait)
  }

  #tell(): void {
    clearTimeout(this.#timer)
    this.#dueAt = Infinity
    const cells = [...this.#evaluator.cells]
    const stamps = new Map(cells.map(([id, outcome]) => [id, stampOf(outcome)]))
    const changed = cells.filter(([id]) => stamps.get(id) !== this.#stamps.get(id))
    this.#stamps = stamps
    this.#listener(
      changed.map(([id, outcome]) => [id, stateOf(outcome)]),
      this.#revision,
    )
  }
}
