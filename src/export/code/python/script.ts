// A Python script as it is being written: its blocks, imports, data files and differences from the notebook.
import { parseReference } from '../../../core/reference.ts'
import type { Wire } from '../../../notebook/plan.ts'
import type { Run } from '../../../notebook/run.ts'
import { Table } from '../../../table/table.ts'
import { commentLines, Names } from '../cells.ts'
import type { Difference } from '../cells.ts'
import { fileNameOf } from '../file-names.ts'
import { helpers } from './helpers.ts'
import type { HelperName } from './helpers.ts'
import type { Fitted } from './models.ts'
import { assignment, call, literal } from './syntax.ts'

const RESERVED = `and as assert async await break class continue def del elif else except finally for from global if
import in is lambda nonlocal not or pass raise return try while with yield float int len list object print range sorted
str enumerate zip argparse joblib np pd re stats options parser here help scheduler client make_pipeline
train_test_split number rows name model folds train test`

/** Thrown for a step, or a part of one, that Python cannot follow. */
export class NoEquivalent extends Error {}

export interface Block {
  readonly kind: 'code' | 'markdown'
  readonly text: string
}

export interface DataFile {
  /** The option that names another file in its place. */
  readonly option: string
  readonly name: string
  readonly table: Table
}

/** A table in the script, and the same in the notebook. */
export interface Frame {
  readonly name: string
  readonly table: Table
}

export class Script {
  readonly notebookSeed: number
  /** The seed as scikit-learn takes it. */
  readonly seed: string
  readonly blocks: Block[] = []
  readonly differences: Difference[] = []
  readonly files: DataFile[] = []
  /** By module. */
  readonly imports = new Map<string, Set<string>>()
  readonly helpers = new Set<HelperName>()
  readonly names = new Names(`${RESERVED} ${Object.keys(helpers).join(' ')}`)
  /** By cell. */
  readonly models = new Map<string, Fitted>()
  /** By `cell.output`. */
  readonly #tables = new Map<string, string>()
  readonly #fileNames = new Set<string>()
  #run: Run | undefined
  #lines: string[] = []

  constructor(notebookSeed: number) {
    this.notebookSeed = notebookSeed
    this.seed = notebookSeed >= 0 && notebookSeed < 2 ** 32 ? 'SEED' : 'SEED % 2**32'
  }

  get run(): Run {
    return this.#run!
  }

  /** Writes one cell's block. If `write` finds no equivalent, the block says so and holds no code. */
  async block(run: Run, write: () => void | Promise<void>): Promise<void> {
    const { cell, step } = run.plan
    this.#run = run
    this.#lines = []
    const earlier = this.differences.length
    try {
      await write()
    } catch (error) {
      if (!(error instanceof NoEquivalent)) throw error
      this.#lines = []
      this.differences.length = earlier
      for (const key of this.#tables.keys())
        if (parseReference(key).cell === cell.id) this.#tables.delete(key)
      this.differ(`Left out. ${error.message}`)
    }
    const notes = this.differences.slice(earlier).filter((note) => note.cell === cell.id)
    const comments = [`${cell.id}: ${step.declaration.title}`, ...notes.map(({ message }) => message)]
    this.blocks.push({
      kind: 'code',
      text: [commentLines('#', comments.join('\n')), ...this.#lines].join('\n'),
    })
  }

  add(...lines: string[]): void {
    this.#lines.push(...lines)
  }

  differ(message: string, cell = this.run.plan.cell.id): void {
    if (!this.differences.some((other) => other.cell === cell && other.message === message))
      this.differences.push({ cell, message })
  }

  /** Imports a name, and gives it back. */
  use(module: string, name: string): string {
    this.imports.set(module, (this.imports.get(module) ?? new Set()).add(name))
    return name
  }

  helper(name: HelperName): string {
    this.helpers.add(name)
    return name
  }

  /** A new variable, named after the current cell. */
  variable(part = ''): string {
    const name = this.names.claim(`${this.run.plan.cell.id} ${part}`)
    // scikit-learn's functions are imported as they are needed, so their names are never given out.
    return /(_score|_error|_curve|_importance|^clone)$/.test(name) ? this.names.claim(`${name} result`) : name
  }

  /** The variable that holds one of the current cell's tables. */
  output(port = 'table', part = port === 'table' ? '' : port): string {
    const name = this.variable(part)
    this.#tables.set(`${this.run.plan.cell.id}.${port}`, name)
    return name
  }

  /** The current cell's own table, as the notebook has it. */
  result(port = 'table'): Table {
    const table = this.run.result?.outputs[port]
    if (table instanceof Table) return table
    throw new NoEquivalent(this.run.error?.message ?? 'It has no result yet.')
  }

  input(port = 'table'): Frame {
    const { wire, source } = this.source(port)
    const table = source.result?.outputs[wire.output]
    if (!(table instanceof Table)) throw new NoEquivalent(`Its input, ${wire.cell}, has no result.`)
    return { name: this.#tables.get(`${wire.cell}.${wire.output}`) ?? this.#standIn(wire, table), table }
  }

  model(): Fitted {
    const { cell } = this.source('model').wire
    const fitted = this.models.get(cell)
    if (!fitted) throw new NoEquivalent(`So is its model, ${cell}.`)
    return fitted
  }

  source(port: string): { wire: Wire; source: Run } {
    const index = this.run.plan.wires.findIndex((wire) => wire.port === port)
    return { wire: this.run.plan.wires[index], source: this.run.sources[index]! }
  }

  /** The statement that reads a table from a file beside the script. */
  reading(name: string, table: Table): string {
    this.files.push({ option: name, name: fileNameOf(`${name}.csv`, this.#fileNames), table })
    const namesOf = (...types: string[]) => {
      const names = table.columns.filter(({ type }) => types.includes(type)).map((column) => column.name)
      return names.length > 0 ? literal(names) : undefined
    }
    const keywords = { labels: namesOf('category', 'text'), dates: namesOf('date') }
    return assignment(name, call(this.helper('read_table'), [`options.${name}`], keywords))
  }

  /** A table that the script cannot make is read as Coppice made it, so that the later steps still run. */
  #standIn({ cell, output }: Wire, table: Table): string {
    const name = this.names.claim(`${cell} ${output}`)
    this.#tables.set(`${cell}.${output}`, name)
    const reading = this.reading(name, table)
    const message = `Its table is read from ${this.files.at(-1)!.name}, as Coppice made it, and will not follow other data.`
    this.differ(message, cell)
    this.blocks.push({ kind: 'code', text: `${commentLines('#', `${cell}: ${message}`)}\n${reading}` })
    return name
  }
}
